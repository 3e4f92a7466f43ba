package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;
import java.util.Arrays;

/** Each syntax element in Exp-Golomb codes (9.1), and each block in CAVLC (9.2). */
final class CavlcWriter extends SliceWriter {
  private static final int BLOCKS = 24;
  private static final long EVERY_FOURTH = 0x1111111111111111L;

  /** TotalCoeff of each block in this row and the one above, numbered as in Macroblock.coded. */
  private final byte[][] totals;

  /** The current block's levels and their scan positions, last first. */
  private final int[] values = new int[16];

  private final int[] positions = new int[16];
  private int skipRun;

  CavlcWriter(Slice slice, BitWriter out) {
    super(slice, out, new Neighbours());
    totals = new byte[2][slice.geometry.columns() * BLOCKS];
  }

  @Override
  public void start() {
    super.start();
    skipRun = 0;
  }

  @Override
  public void finish() {
    if (skipRun > 0) {
      out.unsigned(skipRun);
    }
    out.finish();
  }

  @Override
  public void teach(BitCosts costs) {
    // Its codes are fixed, so there is nothing to learn.
  }

  @Override
  void begin(Macroblock macroblock) {
    byte total = (byte) (macroblock.type == Macroblock.PCM ? 16 : 0);
    Arrays.fill(totals[at.row & 1], at.column * BLOCKS, (at.column + 1) * BLOCKS, total);
    if (macroblock.type == Macroblock.SKIP) {
      skipRun++;
    } else if (slice.type != Slice.I) {
      out.unsigned(skipRun);
      skipRun = 0;
    }
  }

  @Override
  void writeType(Macroblock macroblock) {
    if (macroblock.isIntra()) {
      int firstIntra = slice.type == Slice.I ? 0 : slice.type == Slice.P ? 5 : 23;
      out.unsigned(firstIntra + intraType(macroblock));
    } else if (slice.type == Slice.B) {
      out.unsigned(bType(macroblock));
      for (int quadrant = 0; quadrant < 4 && macroblock.type == Macroblock.INTER_8X8; quadrant++) {
        out.unsigned(macroblock.lists(quadrant)); // sub_mb_type
      }
    } else {
      out.unsigned(macroblock.type - Macroblock.INTER_16X16);
      if (macroblock.type == Macroblock.INTER_8X8) {
        out.bits(4, 0b1111); // four times sub_mb_type 0
      }
    }
  }

  /** Table 7-11. */
  private static int intraType(Macroblock macroblock) {
    if (macroblock.type != Macroblock.INTRA_16X16) {
      return macroblock.type == Macroblock.PCM ? 25 : 0;
    }
    int pattern = macroblock.pattern;
    return 1
        + macroblock.intra16x16Mode
        + 4 * (pattern >> 4)
        + ((pattern & Macroblock.LUMA_PATTERN) != 0 ? 12 : 0);
  }

  @Override
  void writeTransformSize(boolean is8x8) {
    out.flag(is8x8);
  }

  @Override
  void writeIntraMode(int remainder) {
    out.flag(remainder < 0);
    if (remainder >= 0) {
      out.bits(3, remainder);
    }
  }

  @Override
  void writeChromaMode(int mode) {
    out.unsigned(mode);
  }

  @Override
  void writeReference(Macroblock macroblock, int quadrant) {
    out.flag(macroblock.reference(0, quadrant) == 0);
  }

  @Override
  void writeDifference(Macroblock macroblock, int list, int quadrant) {
    out.signed(Mv.x(macroblock.difference(list, quadrant)));
    out.signed(Mv.y(macroblock.difference(list, quadrant)));
  }

  @Override
  void writePattern(Macroblock macroblock) {
    int[] codes = macroblock.isIntra() ? CavlcTables.INTRA_PATTERNS : CavlcTables.INTER_PATTERNS;
    out.unsigned(codes[macroblock.pattern]);
  }

  @Override
  void writeQpDelta(int delta) {
    out.signed(delta);
  }

  @Override
  void writeBlock(int kind, int bit, Levels levels, int group, int block) {
    int first = BlockKind.first(kind);
    int total =
        gather(levels.presentIn(group, block) >> first, levels, group * 64 + block * 16 + first, 0);
    writeGathered(kind, kind == BlockKind.LUMA_DC ? 0 : bit, total);
  }

  /** 7.3.5.3.2: an 8x8 block goes as four 4x4 blocks, which take its levels in turn. */
  @Override
  void writeBlock8x8(Levels levels, int quadrant) {
    for (int block = 0; block < 4; block++) {
      int total =
          gather(
              levels.present[quadrant] >>> block & EVERY_FOURTH, levels, quadrant * 64 + block, 2);
      writeGathered(BlockKind.LUMA_4X4, Levels.lumaBlock(quadrant, block), total);
    }
  }

  private int gather(long present, Levels levels, int from, int spacingLog) {
    int total = 0;
    for (; present != 0; total++) {
      int position = 63 - Long.numberOfLeadingZeros(present);
      present ^= 1L << position;
      values[total] = levels.values[from + position];
      positions[total] = position >> spacingLog;
    }
    return total;
  }

  private void writeGathered(int kind, int block, int total) {
    int ones = 0;
    while (ones < Math.min(total, 3) && Math.abs(values[ones]) == 1) {
      ones++;
    }
    writeToken(kind, block, total, ones);
    if (kind != BlockKind.LUMA_DC && kind != BlockKind.CHROMA_DC) {
      totals[at.row & 1][at.column * BLOCKS + block] = (byte) total;
    }
    if (total > 0) {
      writeLevels(total, ones);
      writeZeros(kind, total);
    }
  }

  private void writeToken(int kind, int block, int total, int ones) {
    if (kind == BlockKind.CHROMA_DC) {
      code(CavlcTables.CHROMA_DC_TOKENS[4 * total + ones]);
      return;
    }
    int expected = expectedTotal(block);
    if (expected >= 8) {
      out.bits(6, total == 0 ? 3 : 4 * (total - 1) + ones);
    } else {
      code(CavlcTables.TOKENS[Math.min(expected >> 1, 2)][4 * total + ones]);
    }
  }

  /** nC (9.2.1). */
  private int expectedTotal(int block) {
    int side = block < Macroblock.CHROMA_AC_BIT ? 4 : 2;
    int own = at.column * BLOCKS + block;
    byte[] row = totals[at.row & 1];
    int left = -1;
    if ((block & (side - 1)) > 0) {
      left = row[own - 1];
    } else if (at.hasLeft()) {
      left = row[own - BLOCKS + side - 1];
    }
    int above = -1;
    if ((block & (side * side - 1)) >= side) {
      above = row[own - side];
    } else if (at.hasAbove()) {
      above = totals[~at.row & 1][own + side * side - side];
    }
    return left >= 0 && above >= 0 ? (left + above + 1) >> 1 : Math.max(0, Math.max(left, above));
  }

  private void writeLevels(int total, int ones) {
    for (int i = 0; i < ones; i++) {
      out.flag(values[i] < 0);
    }
    int suffixLength = total > 10 && ones < 3 ? 1 : 0;
    for (int i = ones; i < total; i++) {
      int magnitude = Math.abs(values[i]);
      // After fewer than three trailing ones, the next level cannot be a one.
      int code = 2 * magnitude - 2 + (values[i] >>> 31) - (i == ones && ones < 3 ? 2 : 0);
      int escape = suffixLength == 0 ? 30 : 15 << suffixLength;
      if (code >= escape) {
        out.bits(28, 1 << 12 | (code - escape));
      } else if (suffixLength == 0 && code >= 14) {
        out.bits(19, 1 << 4 | (code - 14));
      } else {
        out.bits(
            (code >> suffixLength) + 1 + suffixLength,
            1 << suffixLength | (code & ((1 << suffixLength) - 1)));
      }
      suffixLength = Math.max(suffixLength, 1);
      if (magnitude > 3 << (suffixLength - 1) && suffixLength < 6) {
        suffixLength++;
      }
    }
  }

  private void writeZeros(int kind, int total) {
    int zeros = positions[0] + 1 - total;
    if (total <= BlockKind.last(kind) - BlockKind.first(kind)) {
      int[][] table =
          kind == BlockKind.CHROMA_DC ? CavlcTables.CHROMA_DC_TOTAL_ZEROS : CavlcTables.TOTAL_ZEROS;
      code(table[total - 1][zeros]);
    }
    for (int i = 0; i < total - 1 && zeros > 0; i++) {
      int run = positions[i] - positions[i + 1] - 1;
      code(CavlcTables.RUNS[Math.min(zeros, 7) - 1][run]);
      zeros -= run;
    }
  }

  private void code(int marked) {
    int length = 31 - Integer.numberOfLeadingZeros(marked);
    out.bits(length, marked - (1 << length));
  }
}
