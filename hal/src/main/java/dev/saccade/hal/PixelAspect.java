package dev.saccade.hal;

import java.math.BigInteger;

/** The shape of one pixel, in lowest terms that fit H.264's 16 bits. */
public record PixelAspect(int width, int height) {
  /** Also stands for a shape that is not known. */
  public static final PixelAspect SQUARE = new PixelAspect(1, 1);

  private static final int MAX_TERM = 0xffff;

  /** Throws an {@link IllegalArgumentException} whose message is fit to show to a user. */
  public PixelAspect {
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException(
          "the pixel aspect is " + width + ":" + height + ": both terms must be above zero");
    }
    int common = gcd(width, height);
    double divisor = Math.max(common, (double) Math.max(width, height) / MAX_TERM);
    width = Math.clamp(Math.round(width / divisor), 1, MAX_TERM);
    height = Math.clamp(Math.round(height / divisor), 1, MAX_TERM);
    common = gcd(width, height);
    width /= common;
    height /= common;
  }

  public boolean isSquare() {
    return width == height;
  }

  private static int gcd(int a, int b) {
    return BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).intValue();
  }
}
