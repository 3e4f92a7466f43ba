package dev.saccade.encoder.internal.deblock;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;

/**
 * Finds the strength of each edge in a row (8.7.2.1) and has it filtered. An edge's strengths are
 * one int, with a byte for each run of four samples.
 */
public final class Deblocker {
  private static final int EACH = 0x01010101;

  private final Slice slice;
  private final EdgeFilter filter;

  public Deblocker(Slice slice) {
    this.slice = slice;
    filter = new EdgeFilter(slice);
  }

  /** The row above must be done. Its last three lines change too. */
  public void filterRow(int row) {
    filter.startRow(row);
    Macroblock[] all = slice.picture.macroblocks;
    int columns = slice.geometry.columns();
    Macroblock left = all[row * columns];
    for (int column = 0; column < columns; column++) {
      Macroblock own = all[row * columns + column];
      Macroblock above = row == 0 ? own : all[(row - 1) * columns + column];
      if (!isSeamless(own, left, above)) {
        filterMacroblock(column, own, left, above);
      }
      left = own;
    }
  }

  /** With no branch between the tests, as most macroblocks of a still scene pass them all. */
  private static boolean isSeamless(Macroblock own, Macroblock left, Macroblock above) {
    long levels = (own.pattern | left.pattern | above.pattern) & Macroblock.LUMA_PATTERN;
    return (levels | own.motionAgainst(left) | own.motionAgainst(above)) == 0 && hasOneVector(own);
  }

  private static boolean hasOneVector(Macroblock own) {
    return !own.isIntra() && own.isUniform();
  }

  /** At the picture's edge, a macroblock is its own neighbour. */
  private void filterMacroblock(int column, Macroblock own, Macroblock left, Macroblock above) {
    boolean oneVector = hasOneVector(own);
    int across = border(own, left, true, oneVector);
    int down = border(own, above, false, oneVector);
    int step = own.transform8x8 || (!own.isIntra() && !own.hasLumaLevels()) ? 2 : 1;
    int first = oneVector && !own.hasLumaLevels() ? 4 : step;
    if (across != 0) {
      filter.filterVertical(column, 0, across, own.qp, left.qp);
    }
    for (int edge = first; edge < 4; edge += step) {
      int strengths = inside(own, edge, true, oneVector);
      if (strengths != 0) {
        filter.filterVertical(column, edge, strengths, own.qp, own.qp);
      }
    }
    if (down != 0) {
      filter.filterHorizontal(column, 0, down, own.qp, above.qp);
    }
    for (int edge = first; edge < 4; edge += step) {
      int strengths = inside(own, edge, false, oneVector);
      if (strengths != 0) {
        filter.filterHorizontal(column, edge, strengths, own.qp, own.qp);
      }
    }
  }

  private static int border(
      Macroblock own, Macroblock before, boolean vertical, boolean oneVector) {
    if (own == before) {
      return 0;
    }
    if (own.isIntra() || before.isIntra()) {
      return 4 * EACH;
    }
    int coded = coded(own, 0, vertical) | coded(before, 3, vertical);
    if (oneVector && before.isUniform()) {
      return strengths(coded, movesApart(own, 0, before, 0) * EACH);
    }
    return strengths(coded, moved(own, before, 0, vertical));
  }

  private static int inside(Macroblock own, int edge, boolean vertical, boolean oneVector) {
    if (own.isIntra()) {
      return 3 * EACH;
    }
    int coded = coded(own, edge, vertical) | coded(own, edge - 1, vertical);
    return strengths(coded, edge == 2 && !oneVector ? moved(own, own, 1, vertical) : 0);
  }

  private static int strengths(int coded, int moved) {
    return 2 * coded | (moved & ~coded);
  }

  /** A 1 in each byte whose 4x4 block, in one column or row of blocks, has coefficients. */
  private static int coded(Macroblock macroblock, int line, boolean vertical) {
    if (vertical) {
      int bits = macroblock.coded >> line;
      return (bits & 1) | (bits & 0x10) << 4 | (bits & 0x100) << 8 | (bits & 0x1000) << 12;
    }
    return (macroblock.coded >> (4 * line) & 15) * 0x00204081 & EACH;
  }

  /** The edge is before the first ({@code half} 0) or second column or row of own's quadrants. */
  private static int moved(Macroblock own, Macroblock before, int half, boolean vertical) {
    int across = vertical ? 1 : 2;
    int first = half * across;
    int second = first + (3 - across);
    return movesApart(own, first, before, first ^ across) * 0x0101
        | movesApart(own, second, before, second ^ across) * 0x01010000;
  }

  /** 1 or 0. No picture is in a list twice or in both, so equal indexes mean equal pictures. */
  private static int movesApart(Macroblock a, int inA, Macroblock b, int inB) {
    long references = ((a.references >> (8 * inA)) ^ (b.references >> (8 * inB))) & 0xFF000000FFL;
    int wholePixels =
        farApart(a.vector(0, inA), b.vector(0, inB)) | farApart(a.vector(1, inA), b.vector(1, inB));
    return (int) (-references >>> 63) | wholePixels >>> 31;
  }

  /** Negative where two vectors are a pixel or more apart. */
  private static int farApart(int a, int b) {
    int x = Mv.x(a) - Mv.x(b);
    int y = Mv.y(a) - Mv.y(b);
    return (3 - x) | (3 + x) | (3 - y) | (3 + y);
  }
}
