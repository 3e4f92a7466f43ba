package dev.saccade.encoder.internal.residual;

import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Weights;

/** One way to code the current macroblock. */
public final class Candidate {
  /** The cost of a candidate that cannot be used. */
  public static final long UNUSABLE = Long.MAX_VALUE / 4;

  public final Macroblock mode = new Macroblock();

  /** The prediction; after reconstruction, what the decoder will have. */
  public final byte[] tile = new byte[Tile.SIZE];

  /** The tile's squared error when it was last measured, two entries for each quadrant. */
  private final int[] errors = new int[12];

  /** From the same time: its whole squared error, weighted and plain, and its luma's SAD. */
  public int error;

  public int plainError;
  private int chromaError;

  public int sad;

  public Levels levels = new Levels();

  /** The squared error that its levels remove, and their cost in bits, both in 256ths. */
  public long errorRemoved;

  public int bits;

  /** {@link #errorRemoved} with no weights. */
  public long plainRemoved;

  /** Squared error plus lambda times bits, in 256ths. */
  public long cost;

  public int error(int quadrant) {
    return errors[2 * quadrant] + errors[2 * quadrant + 1];
  }

  public int lumaError() {
    return error - chromaError;
  }

  public int chromaError() {
    return chromaError;
  }

  /** The plain squared error that is left once its levels are added. */
  public long errorLeft() {
    return Math.max(0, plainError - (plainRemoved >> 8));
  }

  /** Compares the tile, as it stands, with the source's. */
  public void measure(Metrics metrics, byte[] source, int at) {
    sad = metrics.squaredErrors(source, at, tile, errors);
    plainError = error(5) + error(4) + error(3) + error(2) + error(1) + error(0);
  }

  /** Sets the weighted errors from those that were measured. */
  public void weigh(Weights weights) {
    int[] of = weights.byQuadrant;
    long luma =
        (long) of[0] * error(0)
            + (long) of[1] * error(1)
            + (long) of[2] * error(2)
            + (long) of[3] * error(3);
    chromaError = (int) (((long) of[Weights.CHROMA] * (error(4) + error(5))) >> Weights.SHIFT);
    error = (int) (luma >> Weights.SHIFT) + chromaError;
  }

  /** Forgets all levels, and keeps the prediction. */
  public void clearResidual() {
    mode.coded = 0;
    mode.pattern = 0;
    mode.transform8x8 = false;
    errorRemoved = 0;
    plainRemoved = 0;
    bits = 0;
  }

  /** Exchanges luma levels with another candidate that has the same prediction and no chroma. */
  public void takeResidual(Candidate other) {
    Levels own = levels;
    levels = other.levels;
    other.levels = own;
    mode.coded = other.mode.coded;
    mode.pattern = other.mode.pattern;
    mode.transform8x8 = other.mode.transform8x8;
    errorRemoved = other.errorRemoved;
    plainRemoved = other.plainRemoved;
    bits = other.bits;
  }
}
