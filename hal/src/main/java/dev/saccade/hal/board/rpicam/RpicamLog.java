package dev.saccade.hal.board.rpicam;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What {@code rpicam-vid --verbose=2} says on standard error: its faults, and the facts that the
 * metadata lacks. One thread drains it; any may ask.
 */
final class RpicamLog {
  /** A sensor mode. At its top rate the sensor reads out almost without pause. */
  record Mode(int width, int height, double topRate, double score) {
    long readoutNanos() {
      return topRate < 1 ? 0 : Math.round(1e9 / topRate);
    }
  }

  private static final Pattern BUFFER =
      Pattern.compile("FileOutput: output buffer \\S+ size (\\d{1,9})");
  private static final Pattern MODE =
      Pattern.compile(
          "\\s+\\w+,(\\d{1,5})x(\\d{1,5})/(\\d+(?:\\.\\d+)?) - Score: (\\d+(?:\\.\\d+)?(?:e\\+\\d+)?)");

  /** In sensor pixels, for modules with a fixed lens. A longer name stands before its prefix. */
  private static final List<Map.Entry<String, Integer>> FOCAL_LENGTHS =
      List.of(Map.entry("imx708_wide", 1964), Map.entry("imx708", 3386), Map.entry("imx219", 2714));

  private static final String CHECK_CABLE =
      "switch the board off and seat the ribbon cable at both ends";
  private static final Map<String, String> FIXES =
      Map.of(
          "no cameras available", CHECK_CABLE + "; 'rpicam-hello --list-cameras' should list it",
          "failed to acquire camera",
              "another program has it; if that is the service, 'sudo systemctl stop saccade'",
          "legacy camera stack", "set camera_auto_detect=1 in /boot/firmware/config.txt",
          "Device timeout", CHECK_CABLE,
          "failed to allocate", "choose a smaller camera.width and camera.height",
          "option", "check camera.rpicam_args");

  private final CountDownLatch firstFrame = new CountDownLatch(1);
  private volatile int frameBytes;
  private volatile @Nullable Mode mode;
  private volatile int lens = FOCAL_LENGTHS.size();
  private volatile String lastError = "";

  /** Reads to the end, and calls {@code sensorTimedOut} whenever the child says that it has. */
  void drain(InputStream errors, Runnable sensorTimedOut) throws IOException {
    LineReader lines = new LineReader(errors);
    while (lines.next()) {
      if (lines.contains("ERROR") || lines.contains("error while loading")) {
        lastError =
            lines.text().replaceAll("^.*ERROR:? ?|\\*{3}|\\p{Cntrl}(\\[[\\d;]*m)?", "").strip();
        if (lines.contains("Device timeout")) {
          sensorTimedOut.run();
        }
      } else if (firstFrame.getCount() > 0) {
        readStartUp(lines.text());
      }
    }
  }

  private void readStartUp(String line) {
    if (line.contains("FileOutput: output buffer")) {
      // Two of the child's threads share the stream, so the line may be garbled.
      Matcher buffer = BUFFER.matcher(line);
      frameBytes = buffer.matches() ? Integer.parseInt(buffer.group(1)) : 0;
      firstFrame.countDown();
    }
    Matcher offer = MODE.matcher(line);
    if (offer.matches()) {
      Mode best = mode;
      double score = Double.parseDouble(offer.group(4));
      if (best == null || score <= best.score()) {
        mode =
            new Mode(
                Integer.parseInt(offer.group(1)),
                Integer.parseInt(offer.group(2)),
                Double.parseDouble(offer.group(3)),
                score);
      }
    }
    if (line.contains("Acquired camera") || line.contains("tuning file")) {
      for (int i = 0; i < lens; i++) {
        if (line.contains(FOCAL_LENGTHS.get(i).getKey())) {
          lens = i;
        }
      }
    }
  }

  /** The size of a padded frame, which is logged just before the first is written; 0 if not. */
  int awaitFrameBytes() throws InterruptedException {
    return firstFrame.await(1, TimeUnit.SECONDS) ? frameBytes : 0;
  }

  /** The mode with the lowest score, which the child takes. */
  Optional<Mode> mode() {
    return Optional.ofNullable(mode);
  }

  /** The lens's focal length in sensor pixels; 0 if unknown. */
  int focalLength() {
    int known = lens;
    return known < FOCAL_LENGTHS.size() ? FOCAL_LENGTHS.get(known).getValue() : 0;
  }

  /** {@code what} happened, then the child's last error and its fix. */
  String explain(String what) {
    String error = lastError;
    String fix =
        FIXES.entrySet().stream()
            .filter(known -> error.contains(known.getKey()))
            .map(Map.Entry::getValue)
            .findAny()
            .orElse("see what 'rpicam-hello -n' says");
    return what + (error.isEmpty() ? "" : " (" + error + ")") + ": " + fix;
  }
}
