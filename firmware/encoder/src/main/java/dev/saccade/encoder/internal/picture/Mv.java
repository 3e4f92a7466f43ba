package dev.saccade.encoder.internal.picture;

/** A motion vector in quarter pixels, packed in an int: x in the low half, y in the high. */
public final class Mv {
  public static final int ZERO = 0;

  /** The two lowest bits of each component. */
  private static final int FRACTIONS = 3 << 16 | 3;

  private Mv() {}

  /** Whether it points to a whole pixel. */
  public static boolean isWhole(int vector) {
    return (vector & FRACTIONS) == 0;
  }

  public static int of(int x, int y) {
    return y << 16 | (x & 0xFFFF);
  }

  public static int x(int vector) {
    return (short) vector;
  }

  public static int y(int vector) {
    return vector >> 16;
  }

  public static int minus(int a, int b) {
    return of(x(a) - x(b), y(a) - y(b));
  }

  /** Times {@code factor} / 256, rounded as temporal direct prediction does (8.4.1.2.3). */
  public static int scaled(int vector, int factor) {
    return of((factor * x(vector) + 128) >> 8, (factor * y(vector) + 128) >> 8);
  }

  /** The factor, in 256ths, from a vector over so many frames to one over the wanted number. */
  public static int scale(int wanted, int frames) {
    return frames == 0 ? 0 : Math.clamp(256L * wanted / frames, -2048, 2048);
  }

  /** The larger of the two components' distances. */
  public static int distance(int a, int b) {
    return Math.max(Math.abs(x(a) - x(b)), Math.abs(y(a) - y(b)));
  }

  public static int median(int a, int b, int c) {
    return of(middle(x(a), x(b), x(c)), middle(y(a), y(b), y(c)));
  }

  private static int middle(int a, int b, int c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }
}
