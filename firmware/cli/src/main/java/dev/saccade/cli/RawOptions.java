package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import dev.saccade.hal.video.RawLayout;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe an input of raw I420 frames. */
final class RawOptions {
  private static final int DEFAULT_FPS = 30;

  @Option(names = "--size", paramLabel = "WxH", description = "The input is raw I420 of this size.")
  @Nullable String size;

  @Option(
      names = "--stride",
      paramLabel = "BYTES",
      description = "The length of its luma rows, with padding (default: the width).")
  @Nullable Integer stride;

  @Option(names = "--full-range", description = "It is full-range BT.601, as rpicam-vid's is.")
  boolean fullRange;

  /** Null when the input describes itself. */
  @Nullable RawLayout layout() {
    if (size == null) {
      if (stride != null || fullRange) {
        throw new InputException(
            "--stride and --full-range describe raw frames: give their --size too");
      }
      return null;
    }
    if (!size.matches("\\d{1,9}[xX]\\d{1,9}")) {
      throw new InputException("--size must be as in 1280x720, not " + Messages.quote(size));
    }
    String[] sides = size.split("[xX]", 2);
    try {
      VideoFormat format =
          new VideoFormat(
              Integer.parseInt(sides[0]),
              Integer.parseInt(sides[1]),
              DEFAULT_FPS,
              1,
              fullRange,
              fullRange ? Matrix.BT601 : Matrix.UNSPECIFIED);
      return new RawLayout(format, stride == null ? format.width() : stride);
    } catch (IllegalArgumentException e) {
      throw new InputException("--size: " + Messages.reason(e), e);
    }
  }
}
