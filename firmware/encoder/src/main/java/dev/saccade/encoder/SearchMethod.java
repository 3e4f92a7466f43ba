package dev.saccade.encoder;

/** How the full-pixel motion vector of a macroblock is found. */
public enum SearchMethod {
  /** Seven predictors, capture mode and a spiral, under a metric biased toward cheap vectors. */
  PREDICTIVE,
  /** A pattern that follows the best point and changes with its distance from the start. */
  ADAPTIVE,
  /** Every position within 16 pixels, by plain SAD: the baseline for the others. */
  FULL
}
