package dev.saccade.hal;

import java.math.BigInteger;

/**
 * The size, nominal rate, colour and pixel shape of a camera's 8-bit 4:2:0 frames.
 *
 * @param matrix what {@link ColorTags#namedMatrix} gives for {@code color}
 */
public record VideoFormat(
    int width,
    int height,
    int rateNumerator,
    int rateDenominator,
    boolean fullRange,
    Matrix matrix,
    ColorTags color,
    PixelAspect pixelAspect) {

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
    if (matrix != color.namedMatrix()) {
      throw new IllegalArgumentException("the matrix " + matrix + " contradicts " + color);
    }
  }

  /** Square pixels, and the colours that usually go with the matrix. */
  public VideoFormat(
      int width,
      int height,
      int rateNumerator,
      int rateDenominator,
      boolean fullRange,
      Matrix matrix) {
    this(
        width,
        height,
        rateNumerator,
        rateDenominator,
        fullRange,
        matrix,
        ColorTags.of(matrix),
        PixelAspect.SQUARE);
  }

  /** Limited range, with no matrix named. */
  public static VideoFormat of(int width, int height, int framesPerSecond) {
    return new VideoFormat(width, height, framesPerSecond, 1, false, Matrix.UNSPECIFIED);
  }

  /** The same pixels, cropped or scaled alike in both directions. */
  public VideoFormat withSize(int newWidth, int newHeight) {
    return new VideoFormat(
        newWidth, newHeight, rateNumerator, rateDenominator, fullRange, matrix, color, pixelAspect);
  }

  /** After a turn by 90 or 270 degrees, which swaps the sides of the picture and of each pixel. */
  public VideoFormat quarterTurned() {
    int across = pixelAspect.height();
    int down = pixelAspect.width();
    return withSize(height, width).withPixelAspect(new PixelAspect(across, down));
  }

  /** At {@code frames} every {@code seconds}, in lowest terms. */
  public VideoFormat withRate(int frames, int seconds) {
    int common =
        Math.max(1, BigInteger.valueOf(frames).gcd(BigInteger.valueOf(seconds)).intValue());
    return new VideoFormat(
        width, height, frames / common, seconds / common, fullRange, matrix, color, pixelAspect);
  }

  public VideoFormat withColor(ColorTags tags) {
    return new VideoFormat(
        width,
        height,
        rateNumerator,
        rateDenominator,
        fullRange,
        tags.namedMatrix(),
        tags,
        pixelAspect);
  }

  public VideoFormat withPixelAspect(PixelAspect aspect) {
    return new VideoFormat(
        width, height, rateNumerator, rateDenominator, fullRange, matrix, color, aspect);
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
