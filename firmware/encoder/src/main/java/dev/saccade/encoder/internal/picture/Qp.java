package dev.saccade.encoder.internal.picture;

/** What follows from a QP: the step size, and the price of a bit in units of distortion. */
public final class Qp {
  public static final int MAX = 51;

  /** The highest QP that rate control uses, by which no coefficient is worth its bits. */
  public static final int STARVED = 81;

  /** chroma_qp_index_offset. */
  public static final int CHROMA_OFFSET = 0;

  /** FilterOffsetA and FilterOffsetB: deblocking a little harder than the default saves bits. */
  public static final int FILTER_OFFSET = 2;

  /** Table 8-15, from QP 30. */
  private static final int[] CHROMA = {
    29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36, 36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39
  };

  private static final int[] STEPS = {10, 11, 13, 14, 16, 18};

  /** 1024 x 2^(i/6). */
  private static final int[] SIXTHS = {1024, 1149, 1290, 1448, 1625, 1825};

  private Qp() {}

  public static int chroma(int qp) {
    int index = Math.clamp(qp + CHROMA_OFFSET, 0, MAX);
    return index < 30 ? index : CHROMA[index - 30];
  }

  /** The quantiser's step, in sixteenths. */
  public static int step16(int qp) {
    return STEPS[qp % 6] << (qp / 6);
  }

  /** The price of a bit in squared error, in 256ths. */
  public static long lambda256(int qp, Tuning tuning) {
    long step = smoothStep1024(qp);
    return Math.max(1, step * step * tuning.bitPrice / (1000 * 4096));
  }

  /** The price of a bit in SAD or SATD: the root of the other. */
  public static int sadLambda(int qp) {
    return (int) Math.max(1, (smoothStep1024(qp) * 94 + (1 << 17)) >> 18);
  }

  private static long smoothStep1024(int qp) {
    return ((long) SIXTHS[qp % 6] << (qp / 6)) * 5 / 8;
  }
}
