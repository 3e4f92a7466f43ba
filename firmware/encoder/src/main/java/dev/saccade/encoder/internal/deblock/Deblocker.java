package dev.saccade.encoder.internal.deblock;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;

/**
 * Finds the strength of each edge in a row (8.7.2.1) and has it filtered. An edge's strengths are
 * one int, with a byte for each run of four samples.
 */
public final class Deblocker {
  private static final int EACH = 0x01010101;

  private final Slice slice;
  private final Neighbours at = new Neighbours();
  private final EdgeFilter filter;

  public Deblocker(Slice slice) {
    this.slice = slice;
    filter = new EdgeFilter(slice, at);
  }

  /** The row above must be done. Its last three lines change too. */
  public void filterRow(int row) {
    at.startRow(slice, row);
    for (int column = 0; column < slice.geometry.columns(); column++) {
      at.moveTo(column);
      Macroblock own = at.current();
      boolean oneVector = !own.isIntra() && own.rowsAlike() && own.sidesAlike(0);
      boolean seamless = oneVector && !own.hasLumaLevels();
      filterBorder(own, at.left(), true, oneVector);
      if (!seamless) {
        filterInside(own, true, oneVector);
      }
      filterBorder(own, at.above(), false, oneVector);
      if (!seamless) {
        filterInside(own, false, oneVector);
      }
    }
  }

  private void filterBorder(
      Macroblock own, Macroblock before, boolean vertical, boolean oneVector) {
    boolean together = oneVector && own.movesLike(before);
    if (before == Neighbours.ABSENT
        || (together && ((own.pattern | before.pattern) & Macroblock.LUMA_PATTERN) == 0)) {
      return;
    }
    int strengths = 4 * EACH;
    if (!own.isIntra() && !before.isIntra()) {
      int coded = coded(own, 0, vertical) | coded(before, 3, vertical);
      strengths = together ? 2 * coded : interStrengths(coded, own, before, 0, vertical);
    }
    if (strengths != 0) {
      filter.filter(vertical, 0, strengths, own.qp, before.qp);
    }
  }

  private void filterInside(Macroblock own, boolean vertical, boolean oneVector) {
    int step = own.transform8x8 || (!own.isIntra() && !own.hasLumaLevels()) ? 2 : 1;
    for (int edge = step; edge < 4; edge += step) {
      int strengths = 3 * EACH;
      if (!own.isIntra()) {
        int coded = coded(own, edge, vertical) | coded(own, edge - 1, vertical);
        strengths =
            edge == 2 && !oneVector ? interStrengths(coded, own, own, 1, vertical) : 2 * coded;
      }
      if (strengths != 0) {
        filter.filter(vertical, edge, strengths, own.qp, own.qp);
      }
    }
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
  private static int interStrengths(
      int coded, Macroblock own, Macroblock before, int half, boolean vertical) {
    if (coded == EACH) {
      return 2 * EACH;
    }
    int across = vertical ? 1 : 2;
    int first = half * across;
    int second = first + (3 - across);
    int moved =
        (movesApart(own, first, before, first ^ across) ? 0x0101 : 0)
            | (movesApart(own, second, before, second ^ across) ? 0x01010000 : 0);
    return 2 * coded | (moved & ~coded);
  }

  /** No picture is in a list twice or in both, so equal indexes mean equal pictures. */
  private static boolean movesApart(Macroblock a, int inA, Macroblock b, int inB) {
    long references = (a.references >> (8 * inA)) ^ (b.references >> (8 * inB));
    return (references & 0xFF000000FFL) != 0
        || differ(a.vector(0, inA), b.vector(0, inB))
        || differ(a.vector(1, inA), b.vector(1, inB));
  }

  private static boolean differ(int a, int b) {
    return a != b && Mv.distance(a, b) >= 4;
  }
}
