package dev.saccade.hal.playback;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Samples;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.hal.source.SensorFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlaybackTest {
  private static final long MS = 1_000_000;
  private static final VideoFormat FORMAT = VideoFormat.of(16, 16, 100);

  private final Simulator footage = new Simulator(FORMAT, Settings.of().sim());
  private final AtomicLong clock = new AtomicLong();
  private final Frame frame = new Frame(FORMAT);
  private final List<Long> times = new ArrayList<>();
  private final Samples samples = new Samples();

  @Test
  void noPacedFrameComesBeforeItsTime() throws IOException {
    Settings settings = Settings.of("camera.width=16", "camera.height=16", "camera.fps=100");
    try (Camera camera = SensorFactory.open(settings).openCamera()) {
      long start = System.nanoTime();
      for (int i = 0; i < 10; i++) {
        assertTrue(camera.read(frame));
        assertTrue(frame.timestamp() >= start + i * 10L * MS);
        assertTrue(frame.timestamp() <= System.nanoTime());
      }
    }
  }

  @Test
  void aLateReaderOfTheSimulatorMissesFramesAndTheyAreCounted() throws IOException {
    try (Camera camera = sensors(true).openCamera()) {
      camera.read(frame);
      clock.set(1000 * MS);
      camera.read(frame);

      assertEquals(960 * MS, frame.timestamp());
      assertEquals(95, camera.framesLost());
    }
  }

  @Test
  void aCameraThatIsOpenedAgainGoesOnFromNow() throws IOException {
    Sensors sensors = sensors(true);
    for (long now : new long[] {0, 3000 * MS}) {
      clock.set(now);
      try (Camera camera = sensors.openCamera()) {
        camera.read(frame);
        assertEquals(now, frame.timestamp());
      }
    }
  }

  @Test
  void closingEndsAReadThatWaits() throws Exception {
    Camera camera = sensors(true, "camera_stall 0 9999").openCamera();
    FutureTask<Boolean> read = new FutureTask<>(() -> camera.read(frame));
    Thread reader = Thread.ofPlatform().daemon().start(read);
    while (reader.isAlive() && reader.getState() != Thread.State.TIMED_WAITING) {
      reader.join(1);
    }
    camera.close();

    assertFalse(read.get(30, TimeUnit.SECONDS));
  }

  @Test
  void aStallLeavesOutItsFrames() throws IOException {
    play(sensors(false, "camera_stall 0.02 0.5"), 4);

    assertEquals(List.of(0L, 10 * MS, 520 * MS, 530 * MS), times);
  }

  @Test
  void gyroFaultsStrikeInTheirWindowsAndAreMarked() throws IOException {
    play(
        sensors(false, "gyro_gap 0.1 0.2", "gyro_saturation 0.4 0.02", "gyro_drift 1 1 1000"), 251);

    assertTrue(samples.riseStrictly());
    assertTrue(samples.all.stream().noneMatch(s -> s.time() >= 100 * MS && s.time() < 300 * MS));
    assertEquals(1, samples.flagged(Gyro.GAP_BEFORE).size());
    assertEquals(300 * MS, samples.flagged(Gyro.GAP_BEFORE).getFirst().time());
    assertEquals(10, samples.flagged(Gyro.SATURATED).size());
    assertEquals(3001 * MS, samples.all.getLast().time());
  }

  @Test
  void aPacedGyroHandsOverNoSampleBeforeItWasTaken() throws IOException {
    play(sensors(true), 1);

    assertEquals(0, samples.all.getLast().time());
  }

  @Test
  void lateSamplesComeThatLateAndNoneIsLost() throws IOException {
    play(sensors(false, "gyro_late 0 9 26"), 11);

    assertEquals(74 * MS, samples.all.getLast().time());
    assertEquals((500 + 74) / 2 + 1, samples.all.size());
  }

  @Test
  void aGyroWhoseClockIsAheadIsNotLateForThat() throws IOException {
    Settings settings = Settings.of("gyro.time_offset_ms=300");
    play(Playback.live(footage, clock::get, true, List.of(), settings.gyro()), 1);

    assertEquals(300 * MS, samples.all.getLast().time());
  }

  @Test
  void aFaultThatIsMiswrittenIsRefused() {
    for (String text :
        List.of(
            "camera_stall 3",
            "gyro_drift 1 2",
            "fire 1 2",
            "gyro_gap -1 2",
            "gyro_late 0 9",
            "gyro_late 0 9 -5")) {
      assertThrows(InputException.class, () -> SensorFault.parse(text));
    }
  }

  private Sensors sensors(boolean paced, String... faults) {
    return Playback.live(
        footage, clock::get, paced, Stream.of(faults).map(SensorFault::parse).toList());
  }

  private void play(Sensors sensors, int frames) throws IOException {
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElseThrow()) {
      while (times.size() < frames && camera.read(frame)) {
        times.add(frame.timestamp());
        gyro.drain(samples);
      }
    }
  }
}
