package dev.saccade.encoder.internal.residual;

import dev.saccade.encoder.internal.kernel.Butterflies;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Slice;

/** Adds a candidate's levels to its prediction, exactly as a decoder will (8.5). */
public final class Reconstructor {
  private static final short[] ZEROS = new short[64];

  private final Slice slice;
  private final short[] coefficients = new short[64];
  private final int[] dc = new int[16];
  private final short[] chromaDc = new short[4];
  private int qp;

  public Reconstructor(Slice slice) {
    this.slice = slice;
  }

  public void setQp(int newQp) {
    qp = newQp;
  }

  public void addInterLuma(Candidate candidate) {
    for (int rest = candidate.mode.pattern & Macroblock.LUMA_PATTERN; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      if (candidate.mode.transform8x8) {
        add8x8(candidate, quadrant);
      } else {
        addFour(
            candidate,
            quadrant,
            rescale(candidate, quadrant, candidate.levels.present[quadrant], qp));
      }
    }
  }

  public void add8x8(Candidate candidate, int quadrant) {
    clear();
    int[] factors = Scaling.of(qp, true).inverse;
    int rows = 0;
    for (long rest = candidate.levels.present[quadrant]; rest != 0; rest &= rest - 1) {
      int position = Long.numberOfTrailingZeros(rest);
      int i = Scan.TO_RASTER_8X8[position];
      coefficients[i] =
          (short) ((candidate.levels.values[quadrant * 64 + position] * factors[i] + 2) >> 2);
      rows |= 1 << (i >> 3);
    }
    for (; rows != 0; rows &= rows - 1) {
      Butterflies.inverseRow8(coefficients, 8 * Integer.numberOfTrailingZeros(rows));
    }
    slice.kernels.transforms().addColumns8x8(coefficients, candidate.tile, Tile.quadrant(quadrant));
  }

  /** Adds one block of an Intra 4x4 macroblock. */
  public void addBlock(Candidate candidate, int quadrant, int block) {
    long present = candidate.levels.present[quadrant] & 0xFFFFL << (16 * block);
    addFour(candidate, quadrant, rescale(candidate, quadrant, present, qp));
  }

  /** Adds the luma of an Intra 16x16 macroblock. */
  public void addLumaWithDc(Candidate candidate) {
    for (int i = 0; i < 16; i++) {
      dc[Scan.BLOCK[i]] = dcLevel(candidate.levels, i);
    }
    Hadamard.fourByFour(dc);
    int factor = Scaling.of(qp, false).inverse[0];
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      long present = candidate.mode.hasLumaLevels() ? candidate.levels.present[quadrant] : 0;
      int rows = rescale(candidate, quadrant, present, qp);
      for (int block = 0; block < 4; block++) {
        rows |= setDc(block, (dc[Levels.lumaBlock(quadrant, block)] * factor + 2) >> 2);
      }
      addFour(candidate, quadrant, rows);
    }
  }

  public void addChroma(Candidate candidate) {
    int chromaQp = Qp.chroma(qp);
    int factor = Scaling.of(chromaQp, false).inverse[0];
    for (int plane = 1; plane <= 2; plane++) {
      int quadrant = 3 + plane;
      int acBits = 15 << (Macroblock.CHROMA_AC_BIT + 4 * (plane - 1));
      boolean hasAc = (candidate.mode.coded & acBits) != 0;
      if (hasAc || (candidate.mode.coded & 1 << (Macroblock.DC_BIT + plane)) != 0) {
        int rows =
            rescale(candidate, quadrant, hasAc ? candidate.levels.present[quadrant] : 0, chromaQp);
        Levels levels = candidate.levels;
        int at = 16 * plane;
        Hadamard.twoByTwo(
            dcLevel(levels, at),
            dcLevel(levels, at + 1),
            dcLevel(levels, at + 2),
            dcLevel(levels, at + 3),
            chromaDc);
        for (int block = 0; block < 4; block++) {
          rows |= setDc(block, (chromaDc[block] * factor) >> 1);
        }
        addFour(candidate, quadrant, rows);
      }
    }
  }

  private void clear() {
    // A copy is compiled to wide moves; a fill is a loop.
    System.arraycopy(ZEROS, 0, coefficients, 0, 64);
  }

  private static int dcLevel(Levels levels, int position) {
    return levels.values[Levels.DC * 64 + position]
        & -(int) (levels.present[Levels.DC] >>> position & 1);
  }

  private int setDc(int block, int value) {
    coefficients[Scan.blockStart(block)] = (short) value;
    return 1 << (Scan.blockStart(block) >> 2);
  }

  /** Returns a bit for each run of four coefficients that is not empty. */
  private int rescale(Candidate candidate, int quadrant, long present, int blockQp) {
    clear();
    int[] factors = Scaling.of(blockQp, false).inverse;
    int rows = 0;
    for (; present != 0; present &= present - 1) {
      int position = Long.numberOfTrailingZeros(present);
      int i = Scan.TO_RASTER_4X4[position];
      coefficients[i] = (short) (candidate.levels.values[quadrant * 64 + position] * factors[i]);
      rows |= 1 << (i >> 2);
    }
    return rows;
  }

  private void addFour(Candidate candidate, int quadrant, int rows) {
    for (; rows != 0; rows &= rows - 1) {
      Butterflies.inverseRow4(coefficients, 4 * Integer.numberOfTrailingZeros(rows));
    }
    slice.kernels.transforms().addColumns4x4(coefficients, candidate.tile, Tile.quadrant(quadrant));
  }
}
