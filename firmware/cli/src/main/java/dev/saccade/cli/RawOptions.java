package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import dev.saccade.hal.video.RawLayout;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe an input of raw I420 frames. */
final class RawOptions {
  private static final int DEFAULT_FPS = 30;
  private static final double MAX_FPS = 1000;
  private static final int THOUSANDTHS = 1000;

  @Option(names = "--size", paramLabel = "WxH", description = "The input is raw I420 of this size.")
  @Nullable String size;

  @Option(
      names = "--stride",
      paramLabel = "BYTES",
      description = "The length of its luma rows, with padding (default: the width).")
  @Nullable Integer stride;

  @Option(names = "--fps", paramLabel = "RATE", description = "Its frame rate (default: 30).")
  @Nullable Double fps;

  @Option(names = "--full-range", description = "It is full-range BT.601, as rpicam-vid's is.")
  boolean fullRange;

  /** Null when the input describes itself. */
  @Nullable RawLayout layout() {
    if (size == null) {
      if (stride != null || fps != null || fullRange) {
        throw new InputException(
            "--stride, --fps and --full-range describe raw frames: give their --size too");
      }
      return null;
    }
    if (!size.matches("\\d{1,9}[xX]\\d{1,9}")) {
      throw new InputException("--size must be as in 1280x720, not " + Messages.quote(size));
    }
    double rate = fps == null ? DEFAULT_FPS : fps;
    if (!(rate >= 1.0 / THOUSANDTHS && rate <= MAX_FPS)) {
      throw new InputException("--fps must be from 0.001 to 1000, not " + rate);
    }
    int frames = (int) Math.round(rate * THOUSANDTHS);
    int common = BigInteger.valueOf(frames).gcd(BigInteger.valueOf(THOUSANDTHS)).intValue();
    String[] sides = size.split("[xX]", 2);
    try {
      VideoFormat format =
          new VideoFormat(
              Integer.parseInt(sides[0]),
              Integer.parseInt(sides[1]),
              frames / common,
              THOUSANDTHS / common,
              fullRange,
              fullRange ? Matrix.BT601 : Matrix.UNSPECIFIED);
      return new RawLayout(format, stride == null ? format.width() : stride);
    } catch (IllegalArgumentException e) {
      throw new InputException("--size: " + Messages.reason(e), e);
    }
  }
}
