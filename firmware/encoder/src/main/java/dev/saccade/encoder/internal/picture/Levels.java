package dev.saccade.encoder.internal.picture;

/**
 * One macroblock's quantised coefficients, in groups of 64 in scan order. Groups 0 to 5 are the
 * tile's quadrants, each one 8x8 block or four 4x4 blocks of 16; {@link #DC} holds luma, Cb and Cr
 * DC, 16 apart. A level is valid only where its bit in {@link #present} is set, so nothing is ever
 * cleared. For a PCM macroblock, {@link #values} holds the tile's samples instead.
 */
public final class Levels {
  public static final int DC = 6;

  public final short[] values = new short[7 * 64];
  public final long[] present = new long[7];

  /** The raster index of a luma 4x4 block, from its quadrant and its place in that. */
  public static int lumaBlock(int quadrant, int block) {
    return (quadrant >> 1) * 8 + (quadrant & 1) * 2 + (block >> 1) * 4 + (block & 1);
  }

  /** The bits of {@link #present} for one of a group's four blocks. */
  public int presentIn(int group, int block) {
    return (int) (present[group] >>> (16 * block)) & 0xFFFF;
  }
}
