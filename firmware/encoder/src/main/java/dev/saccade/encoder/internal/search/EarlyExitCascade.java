package dev.saccade.encoder.internal.search;

/**
 * The early-exit cascade of US 6,876,703: before each step of the search, a match that is already
 * under that step's threshold ends it. Thresholds are a macroblock's SAD in quantiser steps.
 */
final class EarlyExitCascade {
  static final int LOW_RESOLUTION = 0;
  static final int FULL_PIXEL = 1;
  static final int HALF_PIXEL = 2;

  /** By depth and step. */
  private static final int[][] THRESHOLDS = {{28, 28, 40}, {16, 16, 20}, {12, 14, 16}, {6, 8, 10}};

  private EarlyExitCascade() {}

  static boolean endsBefore(int step, int depth, BlockMatcher matcher) {
    return matcher.bestCost() < matcher.steps(THRESHOLDS[depth][step]);
  }
}
