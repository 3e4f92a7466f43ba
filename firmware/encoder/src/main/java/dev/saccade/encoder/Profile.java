package dev.saccade.encoder;

/** The most that the stream may ask of a decoder. Tools outside the profile stay off. */
public enum Profile {
  /** Constrained Baseline: no CABAC, B-frames or 8x8 transform. */
  BASELINE,
  /** No 8x8 transform. */
  MAIN,
  HIGH
}
