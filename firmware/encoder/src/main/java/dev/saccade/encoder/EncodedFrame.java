package dev.saccade.encoder;

/** One coded frame. It and all that it returns are reused: copy what must outlive the callback. */
public interface EncodedFrame {
  /** How a frame was coded. */
  enum Type {
    /** A key frame, with SPS and PPS before it. */
    IDR,
    P,
    /** May be a reference for other B-frames. */
    B,
    /** Left out to keep within the buffer limit: it has no bytes, and decoders show nothing. */
    SKIPPED
  }

  Type type();

  /** The access unit in Annex B form, from index 0 to {@link #length}. */
  byte[] data();

  int length();

  /** The timestamp that came with the picture. */
  long timestamp();

  /** The picture's place in the input, from 0. With B-frames, frames come out of this order. */
  long displayIndex();

  /** False when no other frame is predicted from this one. */
  boolean isReference();

  /** The mean QP of the macroblocks. */
  int qp();

  /**
   * True for a key frame that had to be coded so coarsely, to fit the buffer, that the picture fell
   * visibly. {@link KeyFrames#ADAPTIVE}, a longer buffer or a higher bitrate avoids that.
   */
  default boolean starved() {
    return false;
  }

  /** Block comparisons at every resolution and precision; one of 16x16 counts 1. */
  long searchPoints();

  /** How far the search relied on the hints for the nearest older reference. */
  MotionHints.Trust hintTrust();

  /** The final vectors. All macroblocks are intra in a key frame or a skipped one. */
  MotionField motion();

  /** Writes what a decoder will show, as packed I420. Not for a skipped frame. */
  void copyReconstruction(byte[] i420);
}
