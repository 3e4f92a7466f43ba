package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Preset;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.TestData;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.Recording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DetectionTest {
  private static final long MS = 1_000_000;

  @TempDir Path folder;

  private static Shoot filmed(Path scene, String profile, boolean gyro) {
    return Shoot.simulated(
            640, 480, 30, "sim.scene=" + scene, "sim.profile=" + profile, "sim.readout_ms=15")
        .calibrated()
        .with("gyro.enabled=" + gyro);
  }

  private Path campusStandingStill() throws IOException {
    Path still = folder.resolve("still.y4m");
    Ffmpeg.run("-i", campus().toString(), "-frames:v", "1", "-pix_fmt", "yuv420p", "" + still);
    return still;
  }

  private static Path campus() {
    return TestData.path("clips/campus.avi");
  }

  @Test
  @EnabledIf(TestData.WANTED)
  void firesOnCampussWalkers() throws IOException {
    Shoot shoot = new Shoot(Recording.open(campus()).sensors(), Settings.of()).run(40);
    assertTrue(shoot.shareWithBoxes() > 0.85, "" + shoot.shareWithBoxes());
    for (Detection detection : shoot.detections) {
      // In these seconds everyone is on the road; the lawn in front is empty.
      assertTrue(detection.boxes().stream().allMatch(box -> box.y() + box.height() < 420));
    }
  }

  @ParameterizedTest
  @CsvSource({"vibration,true", "vibration,false", "handheld,false"})
  @EnabledIf(TestData.WANTED)
  void underShakeItFiresOnTheWalkersButNotOnTheSameSceneStandingStill(String profile, boolean gyro)
      throws IOException {
    Shoot walkers = filmed(campus(), profile, gyro).run(45);
    assertTrue(walkers.shareWithBoxes() > 0.6, "" + walkers.shareWithBoxes());
    assertEquals(List.of(), filmed(campusStandingStill(), profile, gyro).run(60).detections);
  }

  @ParameterizedTest
  @CsvSource({"still,0.5", "still,1.8", "vibration,0.6"})
  @EnabledIf(TestData.WANTED)
  void staysSilentUnderALightingStepEvenWithNoDebounce(String profile, double gain)
      throws IOException {
    // The step falls on a frame that is looked at.
    Shoot shoot =
        Shoot.simulated(
                640,
                480,
                10,
                "sim.scene=" + campusStandingStill(),
                "sim.profile=" + profile,
                "sim.light_step_s=0.55",
                "sim.light_gain=" + gain,
                "detection.on_after_ms=0")
            .calibrated();
    assertEquals(List.of(), shoot.run(12).detections);
  }

  @ParameterizedTest
  @CsvSource({"still,8", "pan,1", "handheld,3", "vibration,1"})
  void anEmptyStreetIsQuietUnderSwayAndNoise(String profile, int noise) throws IOException {
    Shoot shoot =
        Shoot.simulated(
            320, 240, 30, "sim.objects=0", "sim.profile=" + profile, "sim.noise=" + noise);
    assertEquals(List.of(), shoot.run(75).detections);
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void boxesAnObjectAfterTheDelayAndHoldsTheAlarmAfterItStops(Preset preset) throws IOException {
    Shoot shoot = square("detection.on_after_ms=300", "detection.off_after_ms=500");
    shoot.preset = preset;
    List<Detection> events = shoot.run(60).detections;
    assertTrue(events.getFirst().moving());
    assertEquals(Square.STARTS_MS + 450, events.getFirst().timestamp() / 1e6, 150);
    assertFalse(events.getLast().moving());
    assertEquals(Square.STOPS_MS + 550, events.getLast().timestamp() / 1e6, 200);
    assertEquals(1, events.stream().filter(event -> !event.moving()).count());
    for (int i = 0; i < events.size() - 1; i++) {
      Detection event = events.get(i);
      assertTrue(i == 0 || event.timestamp() - events.get(i - 1).timestamp() >= 200 * MS);
      for (Box box : event.boxes()) {
        assertEquals(Square.left(event.timestamp()) + 24, box.x() + box.width() / 2.0, 20);
        assertEquals(Square.TOP + 24, box.y() + box.height() / 2.0, 16);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "detection.ignore_zones=[[0,0.3,1,0.5]];false",
        "detection.ignore_zones=[[0,0,1,0.2],[0,0.8,1,0.2]];true",
        "detection.min_size_percent=10;false",
        "detection.min_size_percent=1.5;true",
        "detection.on_after_ms=1500;false",
        "detection.enabled=false;false"
      })
  void zonesSizeAndDebounceDecideWhatCounts(String setting, boolean fires) throws IOException {
    assertEquals(fires, !square(setting).run(45).detections.isEmpty());
  }

  @Test
  void turningDetectionOffEndsTheAlarmAtOnce() throws IOException {
    Shoot shoot = square();
    shoot.hook =
        model ->
            frame -> {
              if (frame.displayIndex() == 20) {
                model.setDetection(Settings.of("detection.enabled=false").detection());
              }
            };
    Detection last = shoot.run(30).detections.getLast();
    assertEquals(new Detection(21 * 40 * MS, false, List.of()), last);
  }

  private static Shoot square(String... assignments) {
    return new Shoot(new Square(), Settings.of(assignments));
  }

  /** A patterned square that crosses a patterned wall, then stops. */
  private static final class Square implements Sensors, Camera {
    static final int STARTS_MS = 200;
    static final int STOPS_MS = 1200;
    static final int TOP = 96;
    private static final int SIDE = 48;

    private long time;

    static int left(long time) {
      return 20 + Math.clamp(time / MS, STARTS_MS, STOPS_MS) / 10;
    }

    @Override
    public VideoFormat format() {
      return VideoFormat.of(320, 240, 25);
    }

    @Override
    public boolean read(Frame frame) {
      for (int at = 0; at < 320 * 240; at++) {
        int x = at % 320 - left(time);
        int y = at / 320 - TOP;
        boolean inside = x >= 0 && x < SIDE && y >= 0 && y < SIDE;
        frame.data()[at] = inside ? pattern(x, y, 170) : pattern(at / 320, at % 320, 80);
      }
      frame.stamp(time, 0);
      time += 40 * MS;
      return true;
    }

    private static byte pattern(int x, int y, int level) {
      return (byte) (level + 25 * Math.sin(x / 3.0 + Math.sin(y / 7.0)) + 25 * Math.sin(y / 4.3));
    }

    @Override
    public Camera openCamera() {
      return this;
    }

    @Override
    public Optional<Gyro> openGyro() {
      return Optional.empty();
    }

    @Override
    public void close() {}
  }
}
