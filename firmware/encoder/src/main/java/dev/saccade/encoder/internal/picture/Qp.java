package dev.saccade.encoder.internal.picture;

import java.util.Arrays;

/** What follows from a QP: the step size, and the price of a bit in units of distortion. */
public final class Qp {
  public static final int MAX = 51;

  /** The highest QP that rate control uses, by which no coefficient is worth its bits. */
  public static final int STARVED = 81;

  /** chroma_qp_index_offset: a little finer than luma, against blotches of colour. */
  public static final int CHROMA_OFFSET = -1;

  /** A fine QP is in quarters: the price of a bit can change by less than the step can. */
  public static final int FINE = 4;

  /** FilterOffsetA and FilterOffsetB: deblocking a little harder than the default saves bits. */
  public static final int FILTER_OFFSET = 2;

  /** Table 8-15, from QP 30. */
  private static final int[] HIGH_CHROMA = {
    29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36, 36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39
  };

  private static final int[] FIRST_STEPS = {10, 11, 13, 14, 16, 18};

  /** By QP. A length of 64 lets a mask stand in for the bounds check. */
  private static final int[] CHROMA = new int[64];

  private static final int[] STEPS = new int[STARVED + 1];

  /** By fine QP: the step in 1024ths, without the rounding of the standard's table. */
  private static final int[] SMOOTH_STEPS = new int[FINE * STARVED + 1];

  static {
    Arrays.setAll(STEPS, qp -> FIRST_STEPS[qp % 6] << (qp / 6));
    for (int qp = 0; qp < CHROMA.length; qp++) {
      int index = Math.clamp(qp + CHROMA_OFFSET, 0, MAX);
      CHROMA[qp] = index < 30 ? index : HIGH_CHROMA[index - 30];
    }
    Arrays.setAll(
        SMOOTH_STEPS, qp -> (int) (FixedPoint.exp2(10 * 256 + qp * 256 / (6 * FINE)) * 5 / 8));
  }

  private Qp() {}

  public static int chroma(int qp) {
    return CHROMA[qp & 63];
  }

  /** The quantiser's step, in sixteenths. */
  public static int step16(int qp) {
    return STEPS[qp];
  }

  /** The price of a bit in squared error, in 256ths. */
  public static long lambda256(int fineQp, Tuning tuning) {
    long step = SMOOTH_STEPS[fineQp];
    return Math.max(1, step * step * tuning.bitPrice / (1000 * 4096));
  }

  /** The price of a bit in SAD or SATD: about the root of the other. */
  public static int sadLambda(int fineQp) {
    return (int) Math.max(1, (SMOOTH_STEPS[fineQp] * 80L + (1 << 17)) >> 18);
  }

  /** The nearest whole QP. */
  public static int whole(int fineQp) {
    return (fineQp + FINE / 2) / FINE;
  }
}
