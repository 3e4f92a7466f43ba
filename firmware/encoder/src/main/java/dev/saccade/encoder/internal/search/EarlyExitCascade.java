package dev.saccade.encoder.internal.search;

/**
 * The early-exit cascade of US 6,876,703: before each step of the search, a match that is already
 * under that step's threshold ends it. Thresholds are a macroblock's SAD in quantiser steps.
 */
final class EarlyExitCascade {
  static final int LOW_RESOLUTION = 0;
  static final int FULL_PIXEL = 1;
  static final int HALF_PIXEL = 2;

  private static final int BEFORE_LOW_RESOLUTION = 16;
  private static final int BEFORE_FULL_PIXEL = 16;
  private static final int BEFORE_HALF_PIXEL = 20;

  private EarlyExitCascade() {}

  static boolean endsBefore(int step, BlockMatcher matcher) {
    int steps =
        step == LOW_RESOLUTION
            ? BEFORE_LOW_RESOLUTION
            : step == FULL_PIXEL ? BEFORE_FULL_PIXEL : BEFORE_HALF_PIXEL;
    return Math.min(matcher.cost, matcher.wholeCost) < matcher.steps(steps);
  }
}
