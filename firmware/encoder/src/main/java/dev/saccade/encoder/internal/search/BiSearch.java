package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.InterPredictor;

/** Weighs the mean of a forward and a backward prediction, for the matcher's current block. */
public final class BiSearch {
  private static final int TYPE_BITS = 2;

  /** A pair is refined when it is within so many sixteenths of the best single vector's cost. */
  private static final int HOPEFUL = 18;

  private static final int[] STEPS = {1, 0, -1, 0, 0, 1, 0, -1};

  private final Slice slice;
  private final InterPredictor inter;
  private final BlockMatcher matcher;
  private final byte[][] halves = new byte[2][Tile.SIZE];
  private final byte[] mean = new byte[Tile.SIZE];

  public BiSearch(Slice slice, InterPredictor inter, BlockMatcher matcher) {
    this.slice = slice;
    this.inter = inter;
    this.matcher = matcher;
  }

  /** The cost of a pair of vectors, for the block that starts at a quadrant. */
  public int compare(int[] pair, int[] predicted, int quadrant, int height) {
    int top = (quadrant >> 1) * 8;
    predict(0, pair[0], top, height);
    predict(1, pair[1], top, height);
    return cost(pair, predicted, top, height);
  }

  /**
   * Improves a whole macroblock's pair together, and returns its cost. Two vectors that are each
   * best alone seldom are as a pair, whose errors should cancel.
   */
  public int refine(int[] pair, int[] predicted, int rival) {
    int best = compare(pair, predicted, 0, 16);
    if (best > rival * HOPEFUL / 16) {
      return best;
    }
    for (int list = 0; list < 2; list++) {
      best = tryInstead(pair, predicted, list, predicted[list], best);
      int centre = pair[list];
      for (int i = 0; i < STEPS.length; i += 2) {
        int vector = Mv.of(Mv.x(centre) + STEPS[i], Mv.y(centre) + STEPS[i + 1]);
        best = tryInstead(pair, predicted, list, vector, best);
      }
      if (list == 0) {
        predict(0, pair[0], 0, 16);
      }
    }
    return best;
  }

  private int tryInstead(int[] pair, int[] predicted, int list, int vector, int best) {
    int kept = pair[list];
    if (vector == kept || !inter.reaches(vector)) {
      return best;
    }
    pair[list] = vector;
    predict(list, vector, 0, 16);
    int cost = cost(pair, predicted, 0, 16);
    pair[list] = cost < best ? vector : kept;
    return Math.min(cost, best);
  }

  private void predict(int list, int vector, int top, int height) {
    inter.predictLuma(slice.reference(list, 0).picture, vector, top, height, halves[list]);
  }

  private int cost(int[] pair, int[] predicted, int top, int height) {
    int at = top * Tile.STRIDE;
    slice.kernels.interpolation().mean(halves[0], at, halves[1], at, Tile.STRIDE, mean, at, height);
    int quarterBits =
        BlockMatcher.quarterBits(Mv.minus(pair[0], predicted[0]))
            + BlockMatcher.quarterBits(Mv.minus(pair[1], predicted[1]));
    return matcher.compareBlock(mean, slice.tools.has(Tool.SATD))
        + matcher.lambda() * (quarterBits + 4 * TYPE_BITS) / 4;
  }
}
