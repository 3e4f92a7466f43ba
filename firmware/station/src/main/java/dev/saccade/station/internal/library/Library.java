package dev.saccade.station.internal.library;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.internal.WriteFailure;
import dev.saccade.station.internal.live.CameraPattern;
import dev.saccade.station.internal.mp4.Header;
import dev.saccade.station.internal.recording.FileNames;
import dev.saccade.station.internal.recording.Retention;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tinylog.Logger;

/**
 * The station's folder. Its own files are {@code ID/DAY/ID-TIME.mp4}, their gyro logs, and {@code
 * ID/DAY/events.jsonl}. What {@code receive} recorded into the folder, or into {@code ID/}, is
 * played but never deleted.
 */
public final class Library implements Retention.Store {
  private static final String EVENTS = "events.jsonl";
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w .-]{0,200}");

  private final Path root;
  private final CameraPattern pattern;

  private Library(Path root, CameraPattern pattern) {
    this.root = root;
    this.pattern = pattern;
  }

  /** Makes the folder. Throws {@link InputException} if it cannot be written to. */
  public static Library open(Path folder, CameraPattern pattern) {
    Path root = folder.toAbsolutePath().normalize();
    try {
      Files.createDirectories(root);
      AtomicFile.create(root.resolve(EVENTS)).close();
    } catch (IOException e) {
      if (!WriteFailure.isDiskFull(e)) {
        throw InputException.cannotWrite(folder, e);
      }
    } catch (UncheckedIOException _) {
      // The disk is full, and retention is about to make room.
    }
    return new Library(root, pattern);
  }

  public FileNames namesOf(String camera) {
    return FileNames.byDay(root.resolve(camera), camera);
  }

  Path eventsAt(String camera, long wallMillis) {
    return namesOf(camera).folderAt(wallMillis).resolve(EVENTS);
  }

  /** The cameras that have something here. */
  public Set<String> cameras() throws IOException {
    Set<String> ids = new TreeSet<>();
    for (Path entry : FileNames.list(root)) {
      if (isVideo(entry) && (FileNames.stampOf(entry).isPresent() || isRecording(entry))) {
        ids.add(FileNames.outputOf(entry));
      } else if (holdsVideo(entry)) {
        ids.add(nameOf(entry));
      }
    }
    ids.removeIf(id -> !DeviceSettings.isValidId(id) || !pattern.matches(id));
    return ids;
  }

  private static boolean holdsVideo(Path folder) throws IOException {
    return Files.isDirectory(folder)
        && Files.isReadable(folder)
        && FileNames.list(folder).stream().anyMatch(entry -> isDay(entry) || isVideo(entry));
  }

  /** A camera's folders for days, from the first. */
  List<Path> days(String camera) throws IOException {
    return FileNames.list(root.resolve(camera)).stream().filter(Library::isDay).sorted().toList();
  }

  /** A camera's videos that the station did not make. */
  List<Path> looseVideos(String camera) throws IOException {
    return Stream.concat(
            FileNames.list(root.resolve(camera)).stream().filter(Library::isVideo),
            FileNames.list(root).stream().filter(file -> isVideoOf(camera, file)))
        .toList();
  }

  /** The file of this name, which can never lie outside the folder. */
  public Optional<Path> find(String camera, String name) {
    if (!DeviceSettings.isValidId(camera)
        || !pattern.matches(camera)
        || !PLAIN_NAME.matcher(name).matches()) {
      return Optional.empty();
    }
    Path day = namesOf(camera).folderAt(FileNames.stampOf(Path.of(name)).orElse(0));
    return Stream.of(
            Optional.of(day.resolve(name)).filter(_ -> isDay(day)),
            Optional.of(root.resolve(camera).resolve(name)),
            Optional.of(root.resolve(name)).filter(file -> isVideoOf(camera, file)))
        .flatMap(Optional::stream)
        .filter(Library::isVideo)
        .findFirst();
  }

  private static boolean isVideoOf(String camera, Path file) {
    return FileNames.isVideo(file) && FileNames.outputOf(file).equals(camera) && isVideo(file);
  }

  private static boolean isVideo(Path file) {
    return FileNames.isVideo(file)
        && PLAIN_NAME.matcher(nameOf(file)).matches()
        && Files.isRegularFile(file, NOFOLLOW_LINKS);
  }

  private static boolean isDay(Path folder) {
    return DAY.matcher(nameOf(folder)).matches() && Files.isDirectory(folder, NOFOLLOW_LINKS);
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static boolean isRecording(Path video) {
    try (FileChannel file = FileChannel.open(video)) {
      return Header.read(file).length() > 0;
    } catch (IOException _) {
      return false;
    }
  }

  @Override
  public Path folder() {
    return root;
  }

  @Override
  public List<Path> files() throws IOException {
    List<Path> files = new ArrayList<>();
    for (String camera : cameras()) {
      for (Path day : days(camera)) {
        files.addAll(namesOf(camera).in(day));
        if (Files.isRegularFile(day.resolve(EVENTS), NOFOLLOW_LINKS)) {
          files.add(day.resolve(EVENTS));
        }
      }
    }
    return files;
  }

  @Override
  public boolean delete(Path file, Predicate<Path> folderInUse) throws IOException {
    if (!(FileNames.isVideo(file) ? isRecording(file) : EventLog.isLog(file))) {
      return false;
    }
    FileNames.deleteWithGyro(file);
    Logger.debug("Deleted {}", file);
    Path day = Objects.requireNonNull(file.getParent());
    try {
      if (!folderInUse.test(day)) {
        Files.deleteIfExists(day);
      }
    } catch (DirectoryNotEmptyException _) {
      // It goes with its last file.
    }
    return true;
  }
}
