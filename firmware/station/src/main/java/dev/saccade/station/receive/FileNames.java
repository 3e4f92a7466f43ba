package dev.saccade.station.receive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names files after the output and a capture time: {@code gate-20261220T013000.250Z.mp4}. */
final class FileNames {
  private static final int ENDING_CHARS = ".mp4".length();
  private static final long LAST_MILLIS_OF_9999 = 253_402_300_799_999L;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Path output;
  private final Pattern stamped;

  FileNames(Path output) {
    this.output = output;
    stamped =
        Pattern.compile(Pattern.quote(stemOf(output)) + "-\\d{8}T\\d{6}\\.\\d{3}Z(_\\d+)?\\.mp4");
  }

  static String stemOf(Path video) {
    String name = String.valueOf(video.getFileName());
    return name.substring(0, name.length() - ENDING_CHARS);
  }

  /** A name that is neither on disk nor reserved. */
  Path next(long wallMillis, Predicate<Path> reserved) {
    Instant time = Instant.ofEpochMilli(Math.clamp(wallMillis, 0, LAST_MILLIS_OF_9999));
    String stem = stemOf(output) + "-" + STAMP.format(time);
    Path path = output.resolveSibling(stem + ".mp4");
    for (int copy = 2;
        reserved.test(path) || Files.exists(path, LinkOption.NOFOLLOW_LINKS);
        copy++) {
      path = output.resolveSibling(stem + "_" + copy + ".mp4");
    }
    return path;
  }

  /** The files so named, from this run or an earlier one, in the form that {@link #next} gives. */
  List<Path> existing() throws IOException {
    try (Stream<Path> files =
        Files.list(Objects.requireNonNull(output.toAbsolutePath().getParent()))) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(stamped.asMatchPredicate())
          .map(output::resolveSibling)
          .toList();
    }
  }
}
