package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.Mosquitto;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code saccade station} against the real firmware, with its spool on. */
class StationScenarioTest {
  private static final int ENOUGH_BYTES = 50_000;

  @TempDir Path folder;

  @Test
  void servesRtspAndLosesNoFrameToItsOwnKill() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        Program _ = Program.camera(folder, broker.url(), " --set spool.enabled=true")) {
      Files.writeString(
          folder.resolve("station.toml"),
          "[station]\ndir = 'video'\nport = 0\nrtsp_port = 0\n[mqtt]\nurl = '"
              + broker.url()
              + "'");
      long recordedBefore;
      try (Program killed = new Program(folder, "station --config station.toml")) {
        String url = killed.awaitUrl("rtsp").replace("/ID", "/gate");
        Await.until("it records", () -> videos().stream().anyMatch(this::isLong));
        byte[] pictures =
            Ffmpeg.run(
                "-i", url, "-frames:v", "3", "-fps_mode", "passthrough", "-f", "rawvideo", "-");
        assertEquals(3 * 160 * 96 * 3 / 2, pictures.length);
        recordedBefore = sequences().getLast();
      }
      List<Path> before = videos();

      try (Program station = new Program(folder, "station --config station.toml")) {
        Await.until(
            "it records again",
            () -> videos().stream().anyMatch(video -> !before.contains(video) && isLong(video)));
        Await.until("the gap is filled and joined", () -> isUnbrokenFrom(recordedBefore));
        assertEquals(0, station.stop(), station.log());
      }
      assertTrue(isUnbrokenFrom(recordedBefore), sequences().toString());
      for (Path video : videos()) {
        assertTrue(Mp4File.probe(video).duration() > 0);
      }
    }
  }

  private boolean isLong(Path video) {
    return video.toFile().length() > ENOUGH_BYTES;
  }

  /** True if, from this frame to the last, the files hold each just once. */
  private boolean isUnbrokenFrom(long first) {
    try {
      List<Long> numbers = sequences().stream().filter(number -> number >= first).toList();
      long expected = numbers.getLast() - first + 1;
      return numbers.size() == expected && numbers.stream().distinct().count() == expected;
    } catch (UncheckedIOException _) {
      return false; // A join has just deleted a part.
    }
  }

  private List<Long> sequences() {
    return videos().stream().flatMap(video -> Mp4File.sequences(video).stream()).sorted().toList();
  }

  private List<Path> videos() {
    return in(folder.resolve("video/gate").toFile())
        .flatMap(StationScenarioTest::in)
        .map(File::toPath)
        .filter(file -> file.toString().endsWith(".mp4"))
        .toList();
  }

  // Unlike Files.walk, it does not mind a draft that is renamed meanwhile.
  private static Stream<File> in(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }
}
