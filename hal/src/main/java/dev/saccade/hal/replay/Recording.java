package dev.saccade.hal.replay;

import dev.saccade.config.GyroLogSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.playback.Playback;
import dev.saccade.hal.video.FrameRate;
import dev.saccade.hal.video.RawLayout;
import dev.saccade.hal.video.VideoFiles;
import dev.saccade.hal.video.VideoReader;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * A recording's folder, or a lone video. Its files are read when its camera and gyro are opened;
 * what is wrong with them is an {@link InputException}.
 */
public final class Recording {
  static final String VIDEO = "video.y4m";
  static final String FRAME_TIMES = "frames.csv";
  static final String GYRO_LOG = "gyro.csv";
  static final String CAMERA_TOML = "camera.toml";

  /** Notes may be saved beside the video without becoming a second one. */
  private static final String PARTS =
      "video\\.(?!json$|csv$|txt$)\\w+|frames\\.csv|gyro\\.g?csv|camera\\.toml";

  /** Opens the frames from their start. */
  @FunctionalInterface
  interface Video {
    VideoReader open(Consumer<String> warnings) throws IOException;
  }

  private final Video video;
  private final List<Path> files;
  private final @Nullable Path gyroLog;
  private final @Nullable FrameRate rate;

  private Recording(
      Video video, List<Path> files, @Nullable Path gyroLog, @Nullable FrameRate rate) {
    this.rate = rate;
    this.video = video;
    this.files = files;
    this.gyroLog = gyroLog;
  }

  public static Recording open(Path folderOrVideo) {
    return open(folderOrVideo, null);
  }

  /** With a layout, the video is raw frames. */
  public static Recording open(Path folderOrVideo, @Nullable RawLayout raw) {
    if (!Files.exists(folderOrVideo)) {
      throw new InputException(folderOrVideo + " does not exist: check the path");
    }
    if (!Files.isDirectory(folderOrVideo)) {
      return new Recording(
          warnings -> VideoFiles.open(folderOrVideo, raw, warnings), List.of(), null, null);
    }
    List<Path> files = partsIn(folderOrVideo);
    Path video = findVideo(folderOrVideo, files);
    Path gyroLog = find(files, GYRO_LOG).or(() -> find(files, "gyro.gcsv")).orElse(null);
    return new Recording(warnings -> VideoFiles.open(video, raw, warnings), files, gyroLog, null);
  }

  /** A stream of y4m or, with a layout, of raw frames. It can be played once. */
  public static Recording of(ReadableByteChannel stream, String name, @Nullable RawLayout raw) {
    return new Recording(
        warnings -> VideoFiles.open(stream, name, raw, warnings), List.of(), null, null);
  }

  /** The same frames with this gyro log, in place of their own if they have one. */
  public Recording withGyroLog(Path log) {
    return new Recording(video, files, log, rate);
  }

  /** The same frames at this rate, whatever the video says. A list of frame times still stands. */
  public Recording withRate(FrameRate given) {
    return new Recording(video, files, gyroLog, given);
  }

  /** The file of settings that came with the recording. */
  public Optional<Path> cameraToml() {
    return find(files, CAMERA_TOML);
  }

  /** The settings, with the calibration that they leave unset taken from the recording. */
  public Settings calibrate(Settings settings) {
    return cameraToml().map(file -> CameraToml.fill(settings, file)).orElse(settings);
  }

  /** The parts in the recording's folder, and its gyro log wherever that is. */
  public List<Path> files() {
    return Stream.concat(files.stream(), Stream.ofNullable(gyroLog)).toList();
  }

  /** As {@link #sensors(GyroLogSettings, Consumer)}, with the defaults and warnings logged. */
  public Sensors sensors() {
    return sensors(Settings.of().gyroLog(), Recording::log);
  }

  /** Unpaced, with the recording's own timestamps: the same every time. */
  public Sensors sensors(GyroLogSettings settings, Consumer<String> warnings) {
    return Playback.direct(footage(settings, false, warnings));
  }

  /** For a {@link Playback}, with warnings logged. A loop goes on with rising times. */
  public Footage footage(GyroLogSettings settings, boolean loop) {
    return footage(settings, loop, Recording::log);
  }

  private Footage footage(GyroLogSettings settings, boolean loop, Consumer<String> warnings) {
    Path frameTimes = find(files, FRAME_TIMES).orElse(null);
    return new RecordedFootage(video, frameTimes, gyroLog, rate, settings, loop, warnings);
  }

  private static void log(String warning) {
    Logger.warn("{}", Messages.oneLine(warning));
  }

  static List<Path> partsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> nameOf(file).matches(PARTS)).sorted().toList();
    } catch (IOException e) {
      throw InputException.cannotRead(folder, e);
    }
  }

  private static Path findVideo(Path folder, List<Path> files) {
    List<Path> videos =
        find(files, VIDEO)
            .map(List::of)
            .orElse(files.stream().filter(file -> nameOf(file).matches("video\\.\\w+")).toList());
    if (videos.isEmpty()) {
      throw new InputException(
          folder + " is not a recording: it needs a video.y4m, a video.mp4 or the like");
    }
    if (videos.size() > 1) {
      throw new InputException(
          (folder + " holds both " + nameOf(videos.get(0)) + " and " + nameOf(videos.get(1)))
              + ": keep one video.* in it");
    }
    return videos.getFirst();
  }

  private static Optional<Path> find(List<Path> files, String name) {
    return files.stream().filter(file -> nameOf(file).equals(name)).findFirst();
  }

  /** Memory cards and Windows change the case of names. */
  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }
}
