package dev.saccade.encoder;

/** A coding tool or search method that each preset turns on or off, unless told otherwise. */
public enum Tool {
  /** Arithmetic coding in place of CAVLC. */
  CABAC,
  /** The 8x8 transform, with Intra 8x8. */
  TRANSFORM_8X8,
  /** Intra 4x4 prediction. */
  INTRA_4X4,
  /** 16x8, 8x16 and 8x8 motion partitions. */
  PARTITIONS,
  /** B-frames, which delay the output. */
  B_FRAMES,
  /** A second reference picture for P-frames. */
  SECOND_REFERENCE,
  /** The deblocking filter. */
  DEBLOCK,
  /** The early-exit cascade: a good enough match skips the search's later steps. */
  EARLY_EXIT,
  /** The low-resolution pre-pass (US 10,187,655), and with it everything that it feeds. */
  PREPASS,
  /** Temporal direct without a search, where the co-located block vouches for it. */
  FAST_DIRECT,
  /** Partitions are tried in the order that the neighbours' modes suggest. */
  FAST_MODE_DECISION,
  /** Intra is tried only when 16x16 wins, in place of the rule based on cost. */
  INTRA_AFTER_16X16,
  /** The search's published bias of 5 a pixel, in place of lambda times the vector's bits. */
  CONSTANT_BIAS,
  /** SATD in place of SAD for sub-pixel and mode decisions. */
  SATD,
  /** The closest modes are coded on trial and chosen by rate and distortion. */
  RD_DECISION,
  /** Coefficient levels are chosen by rate and distortion. */
  TRELLIS,
  /** Lone small coefficients are dropped. */
  DECIMATE,
  /** A key frame at each scene cut. Needs the pre-pass. */
  SCENE_CUT,
  /** A QP cascade across P-frames. */
  QP_CASCADE,
  /** A lower QP where the picture lasts. */
  LASTING_BACKGROUND,
  /** Bits go where errors show: flat areas and colour, before busy texture. */
  ADAPTIVE_QUANTISATION,
  /** In a calm scene every other P-frame is no reference, which saves CPU time. */
  DISPOSABLE_FRAMES
}
