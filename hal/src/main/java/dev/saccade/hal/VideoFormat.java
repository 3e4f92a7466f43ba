package dev.saccade.hal;

/** The size, nominal rate and colour of a camera's 8-bit 4:2:0 frames. */
public record VideoFormat(
    int width,
    int height,
    int rateNumerator,
    int rateDenominator,
    boolean fullRange,
    Matrix matrix) {

  private static final int MAX_SIDE = 8192;
  private static final int MAX_PIXELS = 4096 * 4096;
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** The YCbCr matrix of the samples. */
  public enum Matrix {
    UNSPECIFIED,
    BT601,
    BT709
  }

  /** Throws an {@link IllegalArgumentException} whose message is fit to show to a user. */
  public VideoFormat {
    String size = "the picture is " + width + "x" + height;
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException(size + ": both sides must be above zero");
    }
    if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
      throw new IllegalArgumentException(
          size + ", past the limit of 8192 a side and 4096x4096 in area: scale it down");
    }
    if (width % 2 != 0 || height % 2 != 0) {
      throw new IllegalArgumentException(size + ", but 4:2:0 needs even sides: crop the odd one");
    }
    if (rateNumerator <= 0 || rateDenominator <= 0) {
      throw new IllegalArgumentException(
          "the frame rate is " + rateNumerator + "/" + rateDenominator + ": it must be above zero");
    }
  }

  /** Limited range, with no matrix named. */
  public static VideoFormat of(int width, int height, int framesPerSecond) {
    return new VideoFormat(width, height, framesPerSecond, 1, false, Matrix.UNSPECIFIED);
  }

  /** The size of one packed I420 frame. */
  public int frameBytes() {
    return width * height / 2 * 3;
  }

  /** The nominal time from one frame to the next. */
  public long frameNanos() {
    return nanosAt(1);
  }

  /** The time from frame 0 to frame {@code index} at the nominal rate; no rounding builds up. */
  public long nanosAt(long index) {
    long ticks = index * rateDenominator;
    return ticks / rateNumerator * NANOS_PER_SECOND
        + ticks % rateNumerator * NANOS_PER_SECOND / rateNumerator;
  }
}
