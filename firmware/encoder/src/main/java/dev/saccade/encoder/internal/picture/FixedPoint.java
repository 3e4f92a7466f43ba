package dev.saccade.encoder.internal.picture;

/** Logarithms and powers in integers, so that every machine gets the same bits. */
public final class FixedPoint {
  private FixedPoint() {}

  /** 256 x log2 of a value, within one; values under 1 count as 1. */
  public static int log2(long value) {
    long positive = Math.max(1, value);
    int zeros = Long.numberOfLeadingZeros(positive);
    long x = positive << zeros << 1 >>> 48;
    // log2(1 + x) is close to x + x (1 - x) (0.4209 - 0.1564 x), here in 65536ths.
    long bow = (((x * (65536 - x)) >> 16) * (27584 - ((10250 * x) >> 16))) >> 16;
    return (63 - zeros) * 256 + (int) ((x + bow + 128) >> 8);
  }

  /** The inverse of {@link #log2}, rounded down, for exponents up to 46. */
  public static long exp2(int log) {
    long x = (log & 255L) << 8;
    // 2^x is close to 1 + x - x (1 - x) (0.3043 + 0.0782 x).
    long mantissa = 65536 + x - ((((x * (65536 - x)) >> 16) * (19943 + ((5125 * x) >> 16))) >> 16);
    return log < 0 ? 0 : mantissa << Math.min(log >> 8, 46) >> 16;
  }
}
