package dev.saccade.encoder.internal.picture;

/** Sums over a picture's macroblocks. Each thread keeps its own, so no pass is needed for them. */
public final class Tally {
  /** The squared error that is left, before deblocking. */
  public long error;

  /** At the vectors that the search found. */
  public long sad;

  public int intraBlocks;

  /** Those whose best vector was zero. */
  public int stillBlocks;

  public void clear() {
    error = 0;
    sad = 0;
    intraBlocks = 0;
    stillBlocks = 0;
  }

  /** Adds another's sums, and clears those. */
  public void take(Tally other) {
    error += other.error;
    sad += other.sad;
    intraBlocks += other.intraBlocks;
    stillBlocks += other.stillBlocks;
    other.clear();
  }
}
