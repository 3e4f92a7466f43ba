package dev.saccade.encoder.internal.picture;

/** What squared error counts for in each quadrant of the current macroblock, in 256ths. */
public final class Weights {
  public static final int ONE = 256;

  /** The four of luma, then one for both chroma planes. */
  public static final int CHROMA = 4;

  public final int[] byQuadrant = {ONE, ONE, ONE, ONE, ONE};
}
