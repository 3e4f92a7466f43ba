package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Tuning;

/**
 * The early-exit cascade of US 6,876,703: before each step of the search, a match that is already
 * under that step's threshold ends it. Thresholds are a macroblock's SAD in quantiser steps.
 */
final class EarlyExitCascade {
  enum Step {
    LOW_RESOLUTION,
    FULL_PIXEL,
    HALF_PIXEL
  }

  private EarlyExitCascade() {}

  static boolean endsBefore(Step step, Tuning tuning, BlockMatcher matcher) {
    int threshold =
        switch (step) {
          case LOW_RESOLUTION -> tuning.exitBeforeLowResolution;
          case FULL_PIXEL -> tuning.exitBeforeFullPixel;
          case HALF_PIXEL -> tuning.exitBeforeHalfPixel;
        };
    return matcher.bestCost() < matcher.steps(threshold);
  }
}
