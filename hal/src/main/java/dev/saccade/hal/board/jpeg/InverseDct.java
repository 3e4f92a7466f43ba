package dev.saccade.hal.board.jpeg;

import java.util.Arrays;

/** The 8x8 inverse DCT of T.81 A.3.3 in fixed point: columns, then rows. */
final class InverseDct {
  private static final int SCALE_BITS = 13;

  /** The fraction that is kept between the two passes. */
  private static final int KEPT_BITS = 3;

  private static final int C1 = cosine(1);
  private static final int C2 = cosine(2);
  private static final int C3 = cosine(3);
  private static final int C4 = cosine(4);
  private static final int C5 = cosine(5);
  private static final int C6 = cosine(6);
  private static final int C7 = cosine(7);

  private InverseDct() {}

  /** Writes the samples of {@code block}, which it leaves all zero. */
  static void apply(int[] block, byte[] plane, int offset, int stride) {
    for (int column = 0; column < 8; column++) {
      transform(block, column, 8, SCALE_BITS - KEPT_BITS);
    }
    for (int row = 0; row < 8; row++) {
      transform(block, 8 * row, 1, SCALE_BITS + KEPT_BITS);
      for (int x = 0; x < 8; x++) {
        plane[offset + row * stride + x] =
            (byte) Math.min(255, Math.max(0, block[8 * row + x] + 128));
      }
    }
    Arrays.fill(block, 0);
  }

  // Even frequencies are symmetric about the middle and odd ones are mirrored, so four sums of each
  // give all eight samples.
  private static void transform(int[] v, int at, int step, int shift) {
    int f0 = v[at];
    int f1 = v[at + step];
    int f2 = v[at + 2 * step];
    int f3 = v[at + 3 * step];
    int f4 = v[at + 4 * step];
    int f5 = v[at + 5 * step];
    int f6 = v[at + 6 * step];
    int f7 = v[at + 7 * step];
    if ((f0 | f1 | f2 | f3 | f4 | f5 | f6 | f7) == 0) {
      return;
    }
    int sum = C4 * (f0 + f4) + (1 << (shift - 1));
    int difference = C4 * (f0 - f4) + (1 << (shift - 1));
    int outer = C2 * f2 + C6 * f6;
    int inner = C6 * f2 - C2 * f6;
    store(v, at, 7 * step, sum + outer, C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7, shift);
    store(v, at + step, 5 * step, difference + inner, C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7, shift);
    store(
        v,
        at + 2 * step,
        3 * step,
        difference - inner,
        C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7,
        shift);
    store(v, at + 3 * step, step, sum - outer, C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7, shift);
  }

  private static void store(int[] v, int at, int toMirror, int even, int odd, int shift) {
    v[at] = (even + odd) >> shift;
    v[at + toMirror] = (even - odd) >> shift;
  }

  private static int cosine(int sixteenths) {
    return (int) Math.round(Math.cos(sixteenths * Math.PI / 16) / 2 * (1 << SCALE_BITS));
  }
}
