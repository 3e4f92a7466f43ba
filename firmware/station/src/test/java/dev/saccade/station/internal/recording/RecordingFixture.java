package dev.saccade.station.internal.recording;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** A folder to record into, and the rules that tests use. */
abstract class RecordingFixture {
  static final long SECOND = 1_000_000_000L;

  @TempDir Path folder;

  Path output() {
    return folder.resolve("gate.mp4");
  }

  /** The file that starts this many seconds into the test video. */
  Path fileAt(int second) {
    return folder.resolve("gate-20261220T0000%02d.000Z.mp4".formatted(second));
  }

  List<Path> videos() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".mp4")).sorted().toList();
    }
  }

  /** The rows of the gyro log beside a video. */
  static List<String> gyroRows(Path video) throws IOException {
    List<String> lines = Files.readAllLines(GyroLog.pathBeside(video));
    return lines.subList(lines.indexOf("t,gx,gy,gz") + 1, lines.size());
  }

  static void write(Recording recording, List<VideoUnit> units) throws IOException {
    for (VideoUnit unit : units) {
      recording.write(unit);
    }
  }

  static RecordingRules.Cap seconds(long seconds) {
    return new RecordingRules.Cap(Duration.ofSeconds(seconds), Long.MAX_VALUE);
  }

  static RecordingRules.Cap bytes(long bytes) {
    return new RecordingRules.Cap(RecordingRules.Cap.NONE.time(), bytes);
  }

  static RecordingRules segments(RecordingRules.Cap cap) {
    return new RecordingRules(cap, RecordingRules.Cap.NONE, Optional.empty());
  }

  static RecordingRules onMotion(int before, int after) {
    var margins = new RecordingRules.Margins(Duration.ofSeconds(before), Duration.ofSeconds(after));
    return new RecordingRules(
        RecordingRules.Cap.NONE, RecordingRules.Cap.NONE, Optional.of(margins));
  }
}
