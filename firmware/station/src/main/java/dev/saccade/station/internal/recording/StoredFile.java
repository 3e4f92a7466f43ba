package dev.saccade.station.internal.recording;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;

/**
 * A file as retention sees it. It bears two dates, the recorder's and the camera's, and either
 * clock may have been behind: a board with no battery starts in 1970, or at its last shutdown.
 *
 * @param bytes with its gyro log
 * @param written the last write, on the recorder's clock
 * @param named the time in its name, on the camera's clock; else as {@code written}
 */
record StoredFile(Path path, long bytes, long written, long named) {
  private static final long FIRST_REAL_MILLIS =
      Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();
  private static final long SLACK_MILLIS = Duration.ofMinutes(1).toMillis();
  private static final long MOST_CAMERA_LEAD_MILLIS = Duration.ofDays(1).toMillis();

  // File's methods give zero for a file that has gone meanwhile, which suits.
  static StoredFile at(Path path) {
    long bytes = path.toFile().length();
    if (FileNames.isVideo(path)) {
      bytes += GyroLog.pathBeside(path).toFile().length();
    }
    long written = path.toFile().lastModified();
    return new StoredFile(path, bytes, written, FileNames.stampOf(path).orElse(written));
  }

  /** A file that is dated in the future was written before the clock fell behind. */
  static Comparator<StoredFile> oldestFirst(long now) {
    return Comparator.comparing((StoredFile file) -> file.written - now <= SLACK_MILLIS)
        .thenComparingLong(file -> file.laterDate(now))
        .thenComparing(StoredFile::path);
  }

  private long laterDate(long now) {
    return named - now > MOST_CAMERA_LEAD_MILLIS ? written : Math.max(written, named);
  }

  /** Since its last write, unless the recorder's clock was not set then. */
  long ageMillis(long now) {
    return now - (written < FIRST_REAL_MILLIS ? laterDate(now) : written);
  }
}
