package dev.saccade.encoder.internal.picture;

/**
 * How hard each decision tries. {@link Presets} sets every field, and nothing changes one later.
 */
public final class Tuning {
  /** More bits than any macroblock takes. */
  static final int NEVER = 1 << 20;

  /** A bit's price in squared error, in thousandths of the squared step. */
  public int bitPrice;

  /** A quadrant's errors count for less by its variance, to the power of so many sixteenths. */
  public int masking;

  /**
   * Chroma's part in a macroblock's QP, in sixteenths. It is mostly flat, so this lowers the QP.
   */
  public int chromaShare;

  /** How many sixteenths of that masking are taken back in an object that moves. */
  public int movingFloor;

  /** How many 128ths of an error last from one frame to the next in a block that moves. */
  public int movingShare;

  /** A block gets a lower QP when more frames inherit it than this: 256 x log2. */
  public int usualHeirs;

  /** Nothing is tried when the free motion's whole error is worth fewer bits. */
  public int sureSkipBits;

  /** The same where the neighbours were skipped, and this place in the last picture too. */
  public int calmSkipBits;

  /** No search runs when it is worth fewer than this and leaves no level to code. */
  public int emptySkipBits;

  /** The same where nothing moves or moved before, so that a search would find little. */
  public int stillSkipBits;

  /** The early-exit cascade's thresholds, as a macroblock's SAD in quantiser steps. */
  public int exitBeforeLowResolution;

  public int exitBeforeFullPixel;
  public int exitBeforeHalfPixel;

  /** Whether whole pixels are ranked by half of their rows. */
  public boolean roughSad;

  /** Whether a pattern is searched around each predictor, or around the best alone. */
  public boolean searchesEachPredictor;

  /**
   * The search ends when every predictor costs so many sixteenths of a fractional vector that is
   * already known: no whole pixel near them is likely to win.
   */
  public int fractionLead;

  /** Rounds of quarter-pixel refinement, for a macroblock and for a partition. */
  public int quarterRounds;

  public int partitionRounds;

  /**
   * Whether a partition is refined by SAD, and only then measured by SATD; and searched by whole
   * pixels only if one comes near the vector that it started with.
   */
  public boolean briefPartitions;

  /** 8x8 partitions follow halves that have won by so many 64ths. */
  public int quartersLead;

  /** The second reference is searched when the first leaves more quantiser steps than this. */
  public int secondReferenceSteps;

  /** Whether only three vectors are tried there, and refined if they come near the first's. */
  public boolean briefSecondReference;

  /** Partitions are searched when one vector leaves more quantiser steps than this. */
  public int partitionSteps;

  /** Whether 8x8 partitions are searched among others like them, or only after halves have won. */
  public boolean quartersFirst;

  /** Whether the two vectors of a B macroblock are improved together. */
  public boolean refinesPairs;

  /** The free vector is coded too when its SAD is within so many sixteenths of the best. */
  public int freeClose;

  /** Whether a P macroblock with one vector is priced by its real syntax, or by a guess. */
  public boolean exactHeaderBits;

  /** Intra is tried when the inter mode's levels take so many bits. */
  public int intraBits;

  /** The same, next to an intra macroblock. */
  public int intraBesideBits;

  /** Intra is coded when within so many sixteenths of the inter estimate. */
  public int intraClose;

  /**
   * Intra 16x16 is tried in any case where the source's roughness is under so many sixteenths of
   * the inter estimate. On a flat area it needs no levels and no vector.
   */
  public int flatShare;

  /** Smaller intra blocks are tried when 16x16 is within so many sixteenths of the limit. */
  public int intraHope;

  /** It is then coded when within so many sixteenths of the inter estimate. */
  public int flatClose;

  /** Intra 16x16 is coded too when its estimate is within so many sixteenths of smaller blocks'. */
  public int wholeClose;

  /** Intra 4x4 is tried after Intra 8x8 when that needed more bits than this. */
  public int intra4x4Bits;

  /** Whether a key frame tries the plane mode, which is the dearest. */
  public boolean planeMode;

  /** Whether a key frame tries all nine directions, or walks toward the best. */
  public boolean allIntraModes;

  /** The 4x4 transform is tried too when the 8x8 leaves more coefficients outside the dead zone. */
  public int inter4x4Coefficients;

  /** The two are both quantised when their counts are within so many sixteenths of each other. */
  public int transformsClose;

  /**
   * An inter quadrant is not transformed when its squared error is under this many sixteenths of
   * the squared step: one level needs nearly a whole step, and errors are seldom in one place.
   */
  public int quietLuma;

  public int quietChroma;

  /** The trellis is shown the coefficients that could pay for so many quarters of a bit. */
  public int interZoneBits;

  public int intraZoneBits;

  /** An inter level's bits are priced at so many sixteenths of lambda. */
  public int interLevelPrice;

  Tuning() {}
}
