package dev.saccade.hal.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.playback.Playback;
import dev.saccade.hal.video.FrameRate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of a list, a given rate, the container and the header tells when frames were taken. */
class FrameTimingTest {
  private static final long MS = 1_000_000;
  private static final String SLOWING =
      "-vf settb=1/1000,setpts=2000+40*N+20*max(N-2\\,0) -fps_mode passthrough -enc_time_base 1/1000";
  private static final String MILLION_FPS = "-bsf:v h264_metadata=tick_rate=2000000";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final List<Long> times = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.mkv", "a.ts"})
  void aContainersOwnTimesStand(String name) throws IOException {
    play(Recording.open(video(name, SLOWING + " -c:v libx264")));

    assertEquals(millis(0, 40, 80, 140, 200), times);
    assertEquals(List.of(), warnings);
  }

  @Test
  void aLoopOfUnevenFramesRepeatsTheirTimes() throws IOException {
    Recording recording = Recording.open(video("a.mkv", SLOWING));
    long period =
        play(Playback.direct(recording.footage(Settings.of().gyroLog(), true))).frameNanos();

    assertEquals(
        millis(0, 40, 80, 140, 200),
        times.subList(5, 10).stream().map(time -> time - 200 * MS - period).toList());
  }

  @Test
  void timesThatAreOnlyRoundedGiveWayToTheRateAndBadOnesStillRise() {
    VideoFormat format = VideoFormat.of(16, 16, 30);
    ContainerClock clock = new ContainerClock(format);
    long[] stated = {9000, 9033, 9067, 9067, 9133, 0, 33};
    for (int i = 0; i < stated.length; i++) {
      long expected = i == 3 ? format.nanosAt(2) + format.frameNanos() / 2 : format.nanosAt(i);
      assertEquals(expected, clock.time(i, stated[i] * MS), "frame " + i);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.mjpeg", "a.h264", "a.y4m"})
  void aGivenRateOverrulesAnyVideo(String name) throws IOException {
    Path file = video(name, name.endsWith("h264") ? MILLION_FPS : SLOWING);
    VideoFormat format = play(Recording.open(file).withRate(new FrameRate(10, 1)));

    assertEquals(100 * MS, format.frameNanos());
    assertEquals(millis(0, 100, 200, 300, 400), times);
    assertEquals(List.of(), warnings);
  }

  @Test
  void anAbsurdRateIsNamedAndNotBelieved() throws IOException {
    VideoFormat format = play(Recording.open(video("a.h264", MILLION_FPS)));

    assertEquals(30, format.rateNumerator());
    assertEquals(format.nanosAt(4), times.getLast());
    assertTrue(
        warnings.getFirst().matches(".* 1000000 frames a second.*--fps"), warnings.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"video.h264", "video.mjpeg"})
  void aBareStreamTakesItsTimesAndRateFromSavedTimecodes(String name) throws IOException {
    video(name, name.endsWith("h264") ? MILLION_FPS : "-an");
    Files.writeString(
        folder.resolve("frames.csv"),
        "# timecode format v2\n0.000\n500.000\n1000.000\n1510.000\n2000.000\n");

    assertEquals(500 * MS, play(Recording.open(folder)).frameNanos());
    assertEquals(millis(0, 500, 1000, 1510, 2000), times);
    assertEquals(List.of(), warnings);
  }

  private Path video(String name, String options) throws IOException {
    Path file = folder.resolve(name);
    String source = "-f lavfi -i testsrc=s=32x32:r=25:d=0.2,format=yuvj420p ";
    Ffmpeg.run((source + options + " " + file).split(" "));
    return file;
  }

  private VideoFormat play(Recording recording) throws IOException {
    return play(recording.sensors(Settings.of().gyroLog(), warnings::add));
  }

  private VideoFormat play(Sensors sensors) throws IOException {
    try (Camera camera = sensors.openCamera()) {
      Frame frame = new Frame(camera.format());
      while (times.size() < 10 && camera.read(frame)) {
        times.add(frame.timestamp());
      }
      return camera.format();
    }
  }

  private static List<Long> millis(long... values) {
    return LongStream.of(values).map(value -> value * MS).boxed().toList();
  }
}
