package dev.saccade.motion.internal.flow;

import dev.saccade.encoder.MotionField;

/** A copy of one frame's final vectors, in plain arrays. Fixed point. */
public final class FrameVectors {
  private static final int MAX_WEIGHT = 2048;
  private static final int SKIP_DISCOUNT = 16;

  /** x and y for each macroblock, in quarter pixels. */
  public final int[] xy;

  /** False for an intra macroblock, whose vector means nothing. */
  public final boolean[] known;

  /** How much each vector says of the true motion; 0 for an intra macroblock. */
  public final int[] weight;

  public long time;
  public long referenceTime;

  public FrameVectors(Grid grid) {
    xy = new int[2 * grid.blocks()];
    known = new boolean[grid.blocks()];
    weight = new int[grid.blocks()];
  }

  public void read(MotionField field, long timestamp) {
    time = timestamp;
    referenceTime = field.referenceTimestamp();
    for (int block = 0; block < known.length; block++) {
      MotionField.Kind kind = field.kind(block);
      known[block] = kind != MotionField.Kind.INTRA;
      // A low SAD marks flat ground, where any vector will do and the search takes the cheapest.
      int texture = Math.clamp(field.sad(block), SKIP_DISCOUNT, MAX_WEIGHT);
      weight[block] =
          switch (kind) {
            case INTRA -> 0;
            case SKIP -> texture / SKIP_DISCOUNT;
            case INTER -> texture;
          };
      xy[2 * block] = field.x(block);
      xy[2 * block + 1] = field.y(block);
    }
  }

  public long interval() {
    return time - referenceTime;
  }
}
