package dev.saccade.encoder;

/** How much CPU time and delay the encoder may spend to save bits. */
public enum Preset {
  /** The least CPU time. A frame in, a frame out. */
  FAST,
  /** The fewest bits that still run live. A frame in, a frame out. */
  BALANCED,
  /** For recording and thin links. B-frames delay the output by a few frames. */
  QUALITY
}
