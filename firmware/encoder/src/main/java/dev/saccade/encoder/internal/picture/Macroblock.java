package dev.saccade.encoder.internal.picture;

/**
 * How one macroblock is coded, less its coefficients. Motion is kept for each 8x8 quadrant in
 * raster order, as no partition is smaller.
 */
public final class Macroblock {
  /** Intra 4x4, or Intra 8x8 with {@link #transform8x8}. */
  public static final int INTRA_NXN = 0;

  public static final int INTRA_16X16 = 1;
  public static final int PCM = 2;
  public static final int INTER_16X16 = 3;
  public static final int INTER_16X8 = 4;
  public static final int INTER_8X16 = 5;
  public static final int INTER_8X8 = 6;

  /** B_Direct_16x16. */
  public static final int DIRECT = 7;

  /** P_Skip or B_Skip. */
  public static final int SKIP = 8;

  /** In {@link #coded}: the first of four bits for Cb's AC blocks, then four for Cr's. */
  public static final int CHROMA_AC_BIT = 16;

  /** In {@link #coded}: luma DC, then Cb DC and Cr DC. */
  public static final int DC_BIT = 24;

  /** DC prediction for all 16 blocks: what a neighbour that is not Intra NxN counts as. */
  public static final long ALL_DC = 0x2222222222222222L;

  /** In {@link #pattern}: a bit for each luma quadrant, and above them what chroma holds. */
  public static final int LUMA_PATTERN = 0b1111;

  public static final int CHROMA_DC_PATTERN = 1 << 4;
  public static final int CHROMA_AC_PATTERN = 2 << 4;

  /** From {@link #lists}. */
  public static final int BOTH_LISTS = 0b11;

  /** In {@link #references}: no quadrant uses either list. */
  public static final long NO_REFERENCES = -1L;

  /** For each inter type from 16x16, the quadrants that start a partition, as bits. */
  private static final int[] PARTITION_STARTS = {0b0001, 0b0101, 0b0011, 0b1111};

  /**
   * By list, the vectors of the upper and the lower two quadrants, and their differences from the
   * prediction. As fields they need no second object, no bounds checks and no loop to copy.
   */
  private long upper0;

  private long lower0;
  private long upper1;
  private long lower1;
  private long upperDifference0;
  private long lowerDifference0;
  private long upperDifference1;
  private long lowerDifference1;

  /** A reference index, or -1, in each byte, by list and quadrant. */
  public long references = NO_REFERENCES;

  /** Four bits for each 4x4 block in raster order. */
  public long intraModes = ALL_DC;

  /** Which blocks hold a coefficient: the 16 luma blocks in raster order, then as named above. */
  public int coded;

  /** The best single vector into the nearest older reference, whatever the mode became. */
  public int searchVector;

  /** The SAD at {@link #searchVector}. */
  public int searchSad;

  /** Its source's weights, as adaptive quantisation measured them. */
  public long texture;

  /** The error that was left when its place was last judged at rest, or 0; and the fine QP then. */
  public int settledError;

  public short settledQp;

  /** The share of its errors that recent pictures passed on. */
  public short lasting;

  /** How lately something moved here against the rest of the picture. */
  public short activity;

  public byte type;
  public byte qp;

  /** coded_block_pattern. */
  public byte pattern;

  public byte intra16x16Mode;
  public byte chromaMode;
  public boolean transform8x8;

  public boolean isIntra() {
    return type <= PCM;
  }

  /** 1 if it is skipped, otherwise 0, with no branch: no other type is as high. */
  public int skipFlag() {
    return type / SKIP;
  }

  public boolean hasLumaLevels() {
    return (pattern & LUMA_PATTERN) != 0;
  }

  /** Whether reference indexes and vector differences are written for it. */
  public boolean sendsVectors() {
    return type >= INTER_16X16 && type <= INTER_8X8;
  }

  /** The quadrants at which the partitions of an inter type start, as bits. */
  public static int partitionStarts(int type) {
    return PARTITION_STARTS[type - INTER_16X16];
  }

  public static int partitionWidth(int type) {
    return type == INTER_16X16 || type == INTER_16X8 ? 16 : 8;
  }

  public static int partitionHeight(int type) {
    return type == INTER_16X16 || type == INTER_8X16 ? 16 : 8;
  }

  public int reference(int list, int quadrant) {
    return (byte) (references >> (list * 32 + quadrant * 8));
  }

  /** The lists that a quadrant is predicted from, as bits. */
  public int lists(int quadrant) {
    return (reference(0, quadrant) >= 0 ? 1 : 0) + (reference(1, quadrant) >= 0 ? 2 : 0);
  }

  public int vector(int list, int quadrant) {
    return list == 0 ? pick(upper0, lower0, quadrant) : pick(upper1, lower1, quadrant);
  }

  public int difference(int list, int quadrant) {
    return list == 0
        ? pick(upperDifference0, lowerDifference0, quadrant)
        : pick(upperDifference1, lowerDifference1, quadrant);
  }

  private static int pick(long upper, long lower, int quadrant) {
    return (int) ((quadrant < 2 ? upper : lower) >> (32 * (quadrant & 1)));
  }

  public int intraMode(int block) {
    return (int) (intraModes >> (4 * block)) & 15;
  }

  /** Starts a mode afresh, with no motion and no coefficients. */
  public void reset(int newType) {
    type = (byte) newType;
    references = NO_REFERENCES;
    intraModes = ALL_DC;
    coded = 0;
    pattern = 0;
    chromaMode = 0;
    transform8x8 = false;
    upper0 = lower0 = upperDifference0 = lowerDifference0 = 0;
    upper1 = lower1 = upperDifference1 = lowerDifference1 = 0;
  }

  /** Sets one list's motion for the whole macroblock. */
  public void setMotion(int list, int reference, int vector, int difference) {
    setReferences(0xFFFFFFFFL << (list * 32), reference);
    if (list == 0) {
      upper0 = lower0 = twice(vector);
      upperDifference0 = lowerDifference0 = twice(difference);
    } else {
      upper1 = lower1 = twice(vector);
      upperDifference1 = lowerDifference1 = twice(difference);
    }
  }

  /** Sets one list's motion for one quadrant. */
  public void setMotion(int list, int quadrant, int reference, int vector, int difference) {
    setReferences(255L << (list * 32 + quadrant * 8), reference);
    long half = 0xFFFFFFFFL << (32 * (quadrant & 1));
    long upper = quadrant < 2 ? half : 0;
    long lower = half ^ upper;
    if (list == 0) {
      upper0 = blend(upper0, twice(vector), upper);
      lower0 = blend(lower0, twice(vector), lower);
      upperDifference0 = blend(upperDifference0, twice(difference), upper);
      lowerDifference0 = blend(lowerDifference0, twice(difference), lower);
    } else {
      upper1 = blend(upper1, twice(vector), upper);
      lower1 = blend(lower1, twice(vector), lower);
      upperDifference1 = blend(upperDifference1, twice(difference), upper);
      lowerDifference1 = blend(lowerDifference1, twice(difference), lower);
    }
  }

  private void setReferences(long mask, int reference) {
    references = blend(references, (reference & 255) * 0x0101010101010101L, mask);
  }

  private static long twice(int vector) {
    return Integer.toUnsignedLong(vector) * 0x100000001L;
  }

  private static long blend(long kept, long taken, long mask) {
    return kept ^ ((kept ^ taken) & mask);
  }

  /** 0 if another has the same motion in every quadrant. */
  public long motionAgainst(Macroblock other) {
    long first = (upper0 ^ other.upper0) | (lower0 ^ other.lower0);
    long second = (upper1 ^ other.upper1) | (lower1 ^ other.lower1);
    return first | second | (references ^ other.references);
  }

  /** Whether all quadrants are predicted alike. */
  public boolean isUniform() {
    long first = (upper0 ^ lower0) | (upper0 ^ Long.rotateLeft(upper0, 32));
    long second = (upper1 ^ lower1) | (upper1 ^ Long.rotateLeft(upper1, 32));
    return (first | second | ((references ^ (references >> 8)) & 0x00FFFFFF00FFFFFFL)) == 0;
  }

  /** Whether the lower quadrants are predicted as the upper ones are. */
  public boolean rowsAlike() {
    long lists = (references ^ (references >> 16)) & 0xFFFF0000FFFFL;
    return (lists | (upper0 ^ lower0) | (upper1 ^ lower1)) == 0;
  }

  /** Whether the right quadrant of a row is predicted as its left one is. */
  public boolean sidesAlike(int leftQuadrant) {
    long first = leftQuadrant == 0 ? upper0 : lower0;
    long second = leftQuadrant == 0 ? upper1 : lower1;
    long lists = ((references ^ (references >> 8)) >> (8 * leftQuadrant)) & 0xFF000000FFL;
    return (lists | (((first ^ (first << 32)) | (second ^ (second << 32))) >>> 32)) == 0;
  }

  /** Takes another's mode, and keeps its own QP and search result. */
  public void copyMode(Macroblock other) {
    type = other.type;
    references = other.references;
    intraModes = other.intraModes;
    coded = other.coded;
    pattern = other.pattern;
    intra16x16Mode = other.intra16x16Mode;
    chromaMode = other.chromaMode;
    transform8x8 = other.transform8x8;
    upper0 = other.upper0;
    lower0 = other.lower0;
    upper1 = other.upper1;
    lower1 = other.lower1;
    upperDifference0 = other.upperDifference0;
    lowerDifference0 = other.lowerDifference0;
    upperDifference1 = other.upperDifference1;
    lowerDifference1 = other.lowerDifference1;
  }
}
