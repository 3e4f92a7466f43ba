package dev.saccade.encoder;

/**
 * The motion that the encoder found in one frame, by macroblock in raster order. Vectors are in
 * quarter pixels and point from the frame into the picture at {@link #referenceTimestamp}.
 */
public interface MotionField {
  /** Where a macroblock's vector came from. */
  enum Kind {
    /** Coded without a reference: there is no vector. */
    INTRA,
    /** The free vector was good enough. On flat ground that says little of the true motion. */
    SKIP,
    /** The search chose it. */
    INTER
  }

  int widthInMacroblocks();

  int heightInMacroblocks();

  /** The nearest older reference picture's timestamp; the frame's own for a key frame. */
  long referenceTimestamp();

  Kind kind(int macroblock);

  int x(int macroblock);

  int y(int macroblock);

  /** The sum of absolute luma differences that is left at the vector, over 256 pixels. */
  int sad(int macroblock);

  /** The x of the frame's global vector: the mean of the vectors that matched well. */
  int globalX();

  /** The y of the frame's global vector. */
  int globalY();
}
