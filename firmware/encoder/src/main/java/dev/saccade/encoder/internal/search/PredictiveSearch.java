package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Tuning;

/** The predictive search of US 7,023,921: predictors, capture mode, then a moving spiral. */
final class PredictiveSearch {
  /** A predictor is given up when it is this much worse than the best: the published figure. */
  private static final int GIVE_UP_MARGIN = 768;

  /** In place of {@link Tuning#fractionLead}, after a trusted hint. */
  private static final int HINTED_FRACTION_LEAD = 19;

  private static final int CAPTURE_FACTOR = 4;
  private static final int GOOD_ENOUGH_STEPS = 8;

  /** Offsets as x, y. All three shapes are wider than tall, as most motion is. */
  private static final int[] PATTERN = {1, 0, -1, 0, 0, 1, 0, -1, 3, 0, -3, 0};

  private static final int[] FAR_POINTS = {
    12, 0, -24, 0, 0, 10, -12, -8, -12, 0, 24, 0, 0, -10, 12, 8
  };
  private static final int[] SPIRAL = {
    1, 0, -1, 0, 0, 1, 0, -1, 1, 1, -1, -1, -1, 1, 1, -1, 2, 0, -2, 0, 2, 1, -2, -1, -2, 1, 2, -1,
    0, 2, 0, -2, 3, 0, -3, 0
  };

  /** How many candidates in a row may bring no gain, by how many have been tried. */
  private static final int[] PATIENCE = {
    4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9, 9
  };

  private final BlockMatcher matcher;
  private final int[] costs = new int[Predictors.COUNT];

  PredictiveSearch(BlockMatcher matcher) {
    this.matcher = matcher;
  }

  /** Finds the full-pixel vector for one macroblock; leaves it in the matcher. */
  void search(Predictors predictors, int macroblock, Tuning tuning, boolean hinted) {
    tryPredictors(predictors);
    long lead = hinted ? HINTED_FRACTION_LEAD : tuning.fractionLead;
    if (16L * matcher.wholeCost > lead * matcher.cost) {
      return;
    }
    if (tuning.searchesEachPredictor && !hinted) {
      tryPatterns(predictors);
    }
    if (matcher.wholeCost > CAPTURE_FACTOR * predictors.lastMeanSad) {
      tryFarPoints(macroblock);
    }
    spiralFromBest();
  }

  private void tryPredictors(Predictors predictors) {
    for (int i = 0; i < Predictors.COUNT; i++) {
      int vector = predictors.vectors[i];
      // Most predictors repeat the median or the one before.
      costs[i] =
          i > 0 && (vector == predictors.vectors[0] || vector == predictors.vectors[i - 1])
              ? BlockMatcher.REJECTED
              : matcher.tryNear(vector);
    }
  }

  /** Without this only the best is searched around: the spiral's first turn is the pattern. */
  private void tryPatterns(Predictors predictors) {
    for (int i = 0; i < Predictors.COUNT; i++) {
      if (costs[i] <= matcher.wholeCost + GIVE_UP_MARGIN) {
        int x = matcher.wholeNearX(predictors.vectors[i]);
        int y = matcher.wholeNearY(predictors.vectors[i]);
        for (int j = 0; j < PATTERN.length; j += 2) {
          matcher.tryWhole(x + PATTERN[j], y + PATTERN[j + 1]);
        }
      }
    }
  }

  /** Neighbouring macroblocks share the eight points, and pass on a find as a predictor. */
  private void tryFarPoints(int macroblock) {
    int x = matcher.wholeX;
    int y = matcher.wholeY;
    int first = (macroblock & 1) * 8;
    for (int i = first; i < first + 8; i += 2) {
      matcher.tryWhole(x + FAR_POINTS[i], y + FAR_POINTS[i + 1]);
    }
  }

  /** A place that was tried before is passed over: it is no candidate, and no miss. */
  private void spiralFromBest() {
    int goodEnough = matcher.steps(GOOD_ENOUGH_STEPS);
    int tried = 0;
    int misses = 0;
    int place = 0;
    while (place < SPIRAL.length
        && tried < PATIENCE.length
        && misses < PATIENCE[tried]
        && matcher.wholeCost >= goodEnough) {
      int x = matcher.wholeX + SPIRAL[place];
      int y = matcher.wholeY + SPIRAL[place + 1];
      place += 2;
      if (!matcher.hasTried(x, y)) {
        int best = matcher.wholeCost;
        boolean gains = matcher.tryWhole(x, y) < best;
        tried++;
        misses = gains ? 0 : misses + 1;
        place = gains ? 0 : place;
      }
    }
  }
}
