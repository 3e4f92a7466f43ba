package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Mv;

/**
 * What a trusted hint puts in place of the predictors and the spiral. Its tolerances are sixteenths
 * of the SAD that the neighbours settled for. Wider ones save more points, but then cost bits.
 */
final class HintedSearch {
  /** For the hint as it is: alone, and where the neighbours' vectors agree within a pixel. */
  private static final int TOLERANCE = 10;

  private static final int TOLERANCE_IN_AGREEMENT = 18;

  /** For the best place after a short descent from it. */
  private static final int TOLERANCE_AFTER_DESCENT = 18;

  private static final int NOISE_STEPS = 8;
  private static final int MOST_MOVES = 4;

  private final BlockMatcher matcher;

  HintedSearch(BlockMatcher matcher) {
    this.matcher = matcher;
  }

  /** Tries the hint, and returns whether the match is good enough to go straight to refinement. */
  boolean stands(Predictors predictors) {
    matcher.tryExact(predictors.corrected);
    matcher.tryExact(predictors.global());
    boolean agreed = Mv.distance(predictors.global(), matcher.predicted()) <= 4;
    if (within(agreed ? TOLERANCE_IN_AGREEMENT : TOLERANCE, predictors)) {
      return true;
    }
    matcher.offerWhole();
    matcher.tryNear(matcher.vector);
    AdaptiveSearch.descend(matcher, MOST_MOVES);
    return within(TOLERANCE_AFTER_DESCENT, predictors);
  }

  private boolean within(int tolerance, Predictors predictors) {
    return matcher.bestCost()
        < matcher.steps(NOISE_STEPS) + predictors.expectedSad * tolerance / 16;
  }
}
