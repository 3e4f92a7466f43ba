package dev.saccade.encoder.internal.picture;

/** What squared error counts for in each quadrant of the current macroblock, in 256ths. */
public final class Weights {
  public static final int SHIFT = 8;
  public static final int ONE = 1 << SHIFT;
  public static final int INVERSE_SHIFT = 12;

  /** No quadrant weighs sixteen times its macroblock's mean. */
  private static final char[] INVERSES = new char[16 * ONE];

  static {
    for (int weight = ONE / 8; weight < INVERSES.length; weight++) {
      INVERSES[weight] = (char) (((ONE << INVERSE_SHIFT) + weight / 2) / weight);
    }
  }

  /** The four of luma, then one for both chroma planes. */
  public static final int CHROMA = 4;

  public final int[] byQuadrant = {ONE, ONE, ONE, ONE, ONE};

  /** {@link #ONE} over a weight of at least an eighth, shifted left by {@link #INVERSE_SHIFT}. */
  public static int inverse(int weight) {
    return INVERSES[weight];
  }
}
