package dev.saccade.station.internal.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tinylog.Logger;

/**
 * Names files after the output and a capture time: {@code gate-20261220T013000.250Z.mp4}. They lie
 * beside the output, or in a folder for each UTC day there.
 */
public final class FileNames implements Retention.Store {
  private static final String ENDING = ".mp4";
  private static final long LAST_MILLIS_OF_9999 = 253_402_300_799_999L;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Pattern STAMPED =
      Pattern.compile("(.*)-(\\d{8}T\\d{6}\\.\\d{3}Z)(_\\d+)?\\.mp4", Pattern.DOTALL);

  private final Path output;
  private final boolean byDay;

  private FileNames(Path output, boolean byDay) {
    this.output = output;
    this.byDay = byDay;
  }

  static FileNames beside(Path output) {
    return new FileNames(output, false);
  }

  public static FileNames byDay(Path folder, String stem) {
    return new FileNames(folder.resolve(stem + ENDING), true);
  }

  public static boolean isVideo(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(ENDING);
  }

  static String stemOf(Path video) {
    String name = String.valueOf(video.getFileName());
    return name.substring(0, name.length() - ENDING.length());
  }

  /** A video's name without its time and its ending. */
  public static String outputOf(Path video) {
    Matcher name = STAMPED.matcher(String.valueOf(video.getFileName()));
    return name.matches() ? name.group(1) : stemOf(video);
  }

  /** The time in a file's name, in milliseconds since 1970. */
  public static OptionalLong stampOf(Path file) {
    Matcher name = STAMPED.matcher(String.valueOf(file.getFileName()));
    try {
      return name.matches()
          ? OptionalLong.of(STAMP.parse(name.group(2), Instant::from).toEpochMilli())
          : OptionalLong.empty();
    } catch (DateTimeParseException _) {
      return OptionalLong.empty();
    }
  }

  /** What a folder holds; nothing if it is not there. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    } catch (NoSuchFileException | NotDirectoryException _) {
      return List.of();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Deletes a file, and a video's gyro log with it. */
  public static void deleteWithGyro(Path file) throws IOException {
    if (isVideo(file)) {
      Files.deleteIfExists(GyroLog.pathBeside(file));
    }
    Files.deleteIfExists(file);
  }

  private static Instant timeOf(long wallMillis) {
    return Instant.ofEpochMilli(Math.clamp(wallMillis, 0, LAST_MILLIS_OF_9999));
  }

  /** Where a file that starts at this time belongs. */
  public Path folderAt(long wallMillis) {
    return output.resolveSibling(
        byDay ? LocalDate.ofInstant(timeOf(wallMillis), ZoneOffset.UTC).toString() : "");
  }

  /** A name that is neither on disk nor reserved. */
  Path next(long wallMillis, Predicate<Path> reserved) {
    String stem = stemOf(output) + "-" + STAMP.format(timeOf(wallMillis));
    Path path = folderAt(wallMillis).resolve(stem + ENDING);
    for (int copy = 2;
        reserved.test(path) || Files.exists(path, LinkOption.NOFOLLOW_LINKS);
        copy++) {
      path = path.resolveSibling(stem + "_" + copy + ENDING);
    }
    return path;
  }

  void makeFolderAt(long wallMillis) throws IOException {
    if (byDay) {
      Files.createDirectories(folderAt(wallMillis));
    }
  }

  /** The files so named in one folder, from this run or an earlier one. */
  public List<Path> in(Path folder) throws IOException {
    return list(folder).stream()
        .filter(file -> stampOf(file).isPresent() && outputOf(file).equals(stemOf(output)))
        .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
        .toList();
  }

  /** The files that may hold frames of this span: those that start in it, and the one before. */
  List<Path> around(long fromMillis, long toMillis) throws IOException {
    long dayBefore = timeOf(fromMillis).minusSeconds(24 * 3600).toEpochMilli();
    List<Path> files = new ArrayList<>();
    for (Path folder :
        Stream.of(dayBefore, fromMillis, toMillis).map(this::folderAt).distinct().toList()) {
      files.addAll(in(folder));
    }
    long first =
        files.stream()
            .mapToLong(file -> stampOf(file).orElseThrow())
            .filter(stamp -> stamp <= fromMillis)
            .max()
            .orElse(fromMillis);
    files.removeIf(file -> stampOf(file).stream().anyMatch(at -> at < first || at > toMillis));
    return files;
  }

  @Override
  public Path folder() {
    return output.resolveSibling("").toAbsolutePath();
  }

  @Override
  public List<Path> files() throws IOException {
    return in(output.resolveSibling(""));
  }

  @Override
  public boolean delete(Path file, Predicate<Path> folderInUse) throws IOException {
    deleteWithGyro(file);
    Logger.info("Deleted {}", file);
    return true;
  }
}
