package dev.saccade.encoder;

/** Outside knowledge of how the scene moves, such as a gyro's. It only ever steers the search. */
@FunctionalInterface
public interface MotionHints {
  /** Knows nothing: the search relies on the pictures alone. */
  MotionHints NONE = (timestamp, referenceTimestamp, vectors) -> Trust.NONE;

  /** How far the search may rely on a set of hints. */
  enum Trust {
    /** The hints are ignored. */
    NONE,
    /** Each hint is one more predictor, in place of the image-based global vector. */
    CANDIDATE,
    /** A hint that matches well ends the search, and the pre-pass search does not run. */
    TRUSTED
  }

  /**
   * Says where each macroblock of one picture lies in a reference picture, which may be older or
   * newer. Called once for each reference, on the thread inside {@link Encoder#encode}; it must not
   * block.
   *
   * @param vectors receives x and y for each macroblock in raster order, in quarter pixels
   */
  Trust predict(long timestamp, long referenceTimestamp, int[] vectors);
}
