package dev.saccade.station.receive;

import dev.saccade.config.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.tinylog.Logger;

/** Deletes the oldest files past a cap. Age is since the last write: a camera's clock may lie. */
final class Retention {
  private record Stored(Path path, Instant written, long bytes) {}

  private final FileNames names;
  private final RecordingRules.Cap cap;
  private String lastProblem = "";

  Retention(FileNames names, RecordingRules.Cap cap) {
    this.names = names;
    this.cap = cap;
  }

  /** A failure is reported, and the recording goes on. */
  void enforce(Predicate<Path> inUse) {
    if (cap.equals(RecordingRules.Cap.NONE)) {
      return;
    }
    try {
      deleteOldest(inUse);
    } catch (IOException e) {
      if (!Messages.reason(e).equals(lastProblem)) {
        lastProblem = Messages.reason(e);
        Logger.warn("Old recordings cannot be deleted: {}", lastProblem);
      }
    }
  }

  private void deleteOldest(Predicate<Path> inUse) throws IOException {
    List<Stored> oldestFirst =
        names.existing().stream()
            .filter(Files::isRegularFile)
            .map(Retention::describe)
            .sorted(Comparator.comparing(Stored::written).thenComparing(Stored::path))
            .toList();
    long total = oldestFirst.stream().mapToLong(Stored::bytes).sum();
    Instant now = Instant.now();
    for (Stored file : oldestFirst) {
      boolean tooOld = Duration.between(file.written(), now).compareTo(cap.time()) > 0;
      if ((tooOld || total > cap.bytes()) && !inUse.test(file.path())) {
        Segment.delete(file.path());
        total -= file.bytes();
        Logger.info("Deleted {}", file.path());
      }
    }
  }

  // File's methods give zero for a file that has gone meanwhile, which suits.
  private static Stored describe(Path video) {
    long bytes = video.toFile().length() + GyroLog.pathBeside(video).toFile().length();
    return new Stored(video, Instant.ofEpochMilli(video.toFile().lastModified()), bytes);
  }
}
