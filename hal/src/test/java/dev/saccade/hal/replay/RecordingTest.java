package dev.saccade.hal.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.TestData;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Samples;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Playback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

class RecordingTest {
  private static final long MS = 1_000_000;
  private static final VideoFormat FORMAT = VideoFormat.of(16, 16, 10);

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final List<Long> times = new ArrayList<>();
  private final List<Integer> marks = new ArrayList<>();
  private final Samples samples = new Samples();

  /** Frames 0, 1 and 2 at 0, 90 and 200 ms, and a gyro whose x is its time in ms. */
  @BeforeEach
  void write() throws IOException {
    try (RecordingWriter writer = RecordingWriter.create(folder, FORMAT)) {
      Frame frame = new Frame(FORMAT);
      for (long ms : new long[] {7000, 7090, 7200}) {
        frame.stamp(ms * MS, 0);
        writer.write(frame);
        frame.data()[0]++;
      }
      for (int ms = -50; ms < 400; ms += 10) {
        writer.sample((7000 + ms) * MS, ms, 2, -3, 0);
      }
      writer.writeCalibration(Settings.of("gyro.axes=y,-x,z", "gyro.bias=0,1e-5,2").gyro(), frame);
    }
  }

  @Test
  void whatWasWrittenIsPlayedBackAndThenEnds() throws IOException {
    play(sensors(), 10);

    assertEquals(List.of(0L, 90 * MS, 200 * MS), times);
    assertEquals(List.of(0, 1, 2), marks);
    assertEquals(45, samples.all.size());
    assertEquals(new Samples.Sample(-50 * MS, -50, 2, -3, 0), samples.all.getFirst());
    assertEquals(List.of(), warnings);
  }

  @Test
  void theUsersCalibrationWinsOverTheRecordings() {
    GyroSettings gyro = Recording.open(folder).calibrate(Settings.of("gyro.axes=x,y,z")).gyro();

    assertEquals(Optional.of("x,y,z"), gyro.axes());
    assertEquals(Optional.of(List.of(0.0, 1e-5, 2.0)), gyro.bias());
  }

  @Test
  void aLoopGoesOnInTimeWithItsGyroInStepAndEachSeamMarked() throws IOException {
    play(Playback.direct(Recording.open(folder).footage(Settings.of().gyroLog(), true)), 7);

    assertEquals(List.of(0, 1, 2, 0, 1, 2, 0), marks);
    assertEquals(List.of(300 * MS, 390 * MS, 500 * MS, 600 * MS), times.subList(3, 7));
    assertTrue(samples.riseStrictly());
    samples.all.forEach(sample -> assertEquals(sample.time() / MS % 300, sample.x()));
    assertEquals(
        List.of(300 * MS, 600 * MS, 900 * MS),
        samples.flagged(Gyro.GAP_BEFORE).stream().map(Samples.Sample::time).toList());
  }

  @Test
  void withoutFrameTimesTheVideosRateStands() throws IOException {
    Files.delete(folder.resolve("frames.csv"));
    play(sensors(), 10);

    assertEquals(List.of(0L, 100 * MS, 200 * MS), times);
  }

  @Test
  void tooFewFrameTimesAreNamed() throws IOException {
    Files.writeString(folder.resolve("frames.csv"), "t\n0\n0.05\n");
    play(sensors(), 10);

    assertEquals(List.of(0L, 50 * MS, 150 * MS), times);
    assertTrue(warnings.getFirst().contains("2 times for 3 frames"), warnings.toString());
  }

  @Test
  void aLogOnAnotherClockIsStartedWithTheFramesAndTheDoubtIsNamed() throws IOException {
    Files.writeString(folder.resolve("gyro.csv"), "t,gx,gy,gz\n5000,0,0,0\n5000.01,0,0,0\n");
    play(sensors(), 1);
    assertEquals(0, samples.all.getFirst().time());
    assertTrue(warnings.removeFirst().contains("gyro_log.start_s"));

    play(sensors("gyro_log.start_s=-0.25"), 1);
    assertEquals(-240 * MS, samples.all.getLast().time());
    assertEquals(List.of(), warnings);
  }

  @Test
  void timesOfDayFindTheirDayAndAFlightLogStartsWithTheFrames() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("gyro.csv"), "time,gx,gy,gz\n10:00:00.1,0,0,0\n10:00:00.11,0,0,0\n");
    Files.writeString(
        folder.resolve("frames.csv"), "t\n2025-03-04 10:00:00\n2025-03-04 10:00:00.1\n");
    play(sensors(), 1);
    assertEquals(times.getFirst() + 100 * MS, samples.all.getFirst().time());
    assertEquals(List.of(), warnings);

    Files.writeString(
        log, "time (us),gyroADC[0],gyroADC[1],gyroADC[2]\n5000000,0,0,0\n5001000,0,0,0\n");
    Files.writeString(folder.resolve("frames.csv"), "t\n0\n10\n20\n");
    play(sensors(), 1);
    assertEquals(MS, samples.all.getLast().time());
  }

  @Test
  void aRecordingIsNeverOverwritten() throws IOException {
    long size = Files.size(folder.resolve("video.y4m"));

    assertThrows(InputException.class, () -> RecordingWriter.create(folder, FORMAT));
    assertEquals(size, Files.size(folder.resolve("video.y4m")));
  }

  @Test
  void aWriteThatFailsNamesTheRecording() throws IOException {
    Path other = folder.resolve("other");
    RecordingWriter writer = RecordingWriter.create(other, FORMAT);
    writer.close();

    IOException failure = assertThrows(IOException.class, () -> writer.write(new Frame(FORMAT)));

    assertTrue(failure.getMessage().startsWith("cannot write " + other), failure.getMessage());
  }

  @Test
  void aFolderNeedsExactlyOneVideo() throws IOException {
    Files.delete(folder.resolve("video.y4m"));
    assertThrows(InputException.class, () -> Recording.open(folder));
    Files.createFile(folder.resolve("video.mp4"));
    Files.createFile(folder.resolve("VIDEO.MKV"));
    assertThrows(InputException.class, () -> Recording.open(folder));
  }

  @Test
  @EnabledIf(TestData.WANTED)
  void aRealRecordingPlaysEveryFrameInFullRange() throws IOException {
    Recording recording = Recording.open(TestData.path("recordings/phone-car"));
    VideoFormat format = play(recording.sensors(Settings.of().gyroLog(), warnings::add), 1000);

    assertEquals(new VideoFormat(800, 600, 30, 1, true, VideoFormat.Matrix.BT601), format);
    assertEquals(103, times.size());
    assertEquals(3_397_902_000L, times.getLast());
    assertFalse(samples.all.isEmpty());
    assertEquals(List.of(), samples.flagged(Gyro.GAP_BEFORE | Gyro.SATURATED));
    assertEquals(List.of(), warnings);
  }

  private Sensors sensors(String... settings) {
    return Recording.open(folder).sensors(Settings.of(settings).gyroLog(), warnings::add);
  }

  private VideoFormat play(Sensors sensors, int mostFrames) throws IOException {
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElseThrow()) {
      Frame frame = new Frame(camera.format());
      for (int i = 0; i < mostFrames && camera.read(frame); i++) {
        times.add(frame.timestamp());
        marks.add((int) frame.data()[0]);
        gyro.drain(samples);
      }
      return camera.format();
    }
  }
}
