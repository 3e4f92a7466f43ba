package dev.saccade.hal.board.rpicam;

import dev.saccade.config.CameraSettings;
import dev.saccade.config.InputException;
import dev.saccade.hal.internal.Turn;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tinylog.Logger;

/** How rpicam-vid is started. It refuses an option given twice, so the user's own stand alone. */
final class RpicamCommand {
  static final long EXIT_WAIT_MILLIS = 500;

  private static final int MAX_LISTING_BYTES = 64 * 1024;
  private static final Pattern CAMERA_NUMBER = Pattern.compile("--camera[ =](\\d{1,3})\\b");

  private final CameraSettings settings;
  private final Turn flips;
  private final List<SensorMode> modes;

  /** Asks the program for the sensor's modes. */
  RpicamCommand(CameraSettings settings, Turn wanted) throws InterruptedIOException {
    this.settings = settings;
    flips = wanted.swapsSides() || userGave("hflip|vflip|rotation") ? Turn.NONE : wanted;
    Matcher number = CAMERA_NUMBER.matcher(String.join(" ", settings.rpicamArgs()));
    modes = SensorMode.parse(listCameras(), number.find() ? Integer.parseInt(number.group(1)) : 0);
  }

  /** What the sensor is asked to do of the turn. */
  Turn flips() {
    return flips;
  }

  /** The most sensor pixels that any mode sees; 0 if unknown. */
  long sensorArea() {
    return modes.stream()
        .mapToLong(mode -> (long) mode.cropWidth() * mode.cropHeight())
        .max()
        .orElse(0);
  }

  Process stream(Path video, Path metadata) {
    List<String> options = new ArrayList<>(List.of("--verbose=2", "-t", "0", "-n"));
    options.addAll(List.of("--codec", "yuv420", "--framerate", "" + settings.fps()));
    options.addAll(List.of("--width", "" + settings.width(), "--height", "" + settings.height()));
    mode().ifPresent(mode -> options.addAll(List.of("--mode", mode.argument())));
    if (flips.reversesColumns()) {
      options.add("--hflip");
    }
    if (flips.reversesRows()) {
      options.add("--vflip");
    }
    // JSON would come a frame late.
    options.addAll(List.of("--metadata", metadata.toString(), "--metadata-format", "txt"));
    options.addAll(List.of("--flush", "-o", "-"));
    return start(builder(options).redirectOutput(video.toFile()));
  }

  private Optional<SensorMode> mode() {
    return userGave("mode|no-raw")
        ? Optional.empty()
        : SensorMode.widest(modes, settings.width(), settings.height(), settings.fps());
  }

  private boolean userGave(String names) {
    return settings.rpicamArgs().stream().anyMatch(word -> word.matches("--(" + names + ")(=.*)?"));
  }

  /** Nothing if the program does not tell; it then picks a mode itself, or says what is wrong. */
  private String listCameras() throws InterruptedIOException {
    Process lister =
        start(builder(List.of("--list-cameras")).redirectError(ProcessBuilder.Redirect.DISCARD));
    FutureTask<byte[]> listing =
        new FutureTask<>(() -> {
          try (InputStream out = lister.getInputStream()) {
            return out.readNBytes(MAX_LISTING_BYTES);
          }
        });
    Thread.ofPlatform().daemon().name("rpicam-modes").start(listing);
    try {
      return new String(
          listing.get(settings.timeoutMs(), TimeUnit.MILLISECONDS), StandardCharsets.UTF_8);
    } catch (ExecutionException | TimeoutException _) {
      Logger.warn(
          "The camera did not list its modes, so its view may be narrow: name a --mode in camera.rpicam_args");
      return "";
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while the camera was starting");
    } finally {
      end(lister);
    }
  }

  private ProcessBuilder builder(List<String> options) {
    List<String> command = new ArrayList<>(List.of(settings.rpicamProgram()));
    command.addAll(options);
    command.addAll(settings.rpicamArgs());
    return new ProcessBuilder(command);
  }

  private Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw new InputException(
          "cannot run "
              + settings.rpicamProgram()
              + ": install it with 'sudo apt install rpicam-apps-lite', or choose another camera.source",
          e);
    }
  }

  /** Returns when the child has gone, so that the camera can be opened again at once. */
  static void end(Process child) {
    // The program may be a script around the real one.
    List<ProcessHandle> family = new ArrayList<>(child.descendants().toList());
    family.add(child.toHandle());
    family.forEach(ProcessHandle::destroy);
    awaitExit(child);
    family.forEach(ProcessHandle::destroyForcibly);
    awaitExit(child);
  }

  /** Waits briefly; true if the child has ended. */
  static boolean awaitExit(Process child) {
    try {
      return child.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
