package dev.saccade.encoder.internal.entropy;

import static dev.saccade.encoder.internal.picture.Macroblock.CHROMA_AC_PATTERN;
import static dev.saccade.encoder.internal.picture.Macroblock.CHROMA_DC_PATTERN;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;

/**
 * The order of a macroblock's syntax elements (7.3.5); a subclass codes each one. Rows must arrive
 * in order and one at a time, though from any thread.
 */
public abstract sealed class SliceWriter permits CabacWriter, CavlcWriter {
  /** More than the largest macroblock takes. */
  private static final int MACROBLOCK_BYTES = 2048;

  static final int B_8X8 = 22;

  /** The mb_type of 16x8 by the two partitions' lists; 8x16 is one more. */
  private static final int[] B_HALVES = {4, 8, 12, 10, 6, 14, 16, 18, 20};

  final Slice slice;
  final BitWriter out;
  final Neighbours at;

  /** The mb_qp_delta of the macroblock before, or 0 if it had none. */
  int previousQpDelta;

  private int qp;
  private long qpSum;

  SliceWriter(Slice slice, BitWriter out, Neighbours at) {
    this.at = at;
    this.slice = slice;
    this.out = out;
  }

  public static SliceWriter create(Slice slice, BitWriter out) {
    return slice.tools.has(Tool.CABAC) ? new CabacWriter(slice, out) : new CavlcWriter(slice, out);
  }

  /** Begins the slice's data, after its header. */
  public void start() {
    qp = slice.qp;
    qpSum = 0;
    previousQpDelta = 0;
  }

  public abstract void finish();

  /** Tells a model what the slice's coefficients cost, if this writer learns that. */
  public abstract void teach(BitCosts costs);

  /** The mean of the QPs that the slice's macroblocks were quantised with. */
  public final int meanQp() {
    int count = slice.geometry.macroblocks();
    return (int) ((qpSum + count / 2) / count);
  }

  /** Writes a row, and leaves in each macroblock the QP that a decoder infers for it. */
  public void writeRow(int row, Levels[] levels) {
    at.startRow(slice, row);
    for (int column = 0; column < levels.length; column++) {
      at.moveTo(column);
      Macroblock macroblock = at.current();
      qpSum += macroblock.qp;
      out.reserve(MACROBLOCK_BYTES);
      begin(macroblock);
      if (macroblock.type == Macroblock.SKIP) {
        inheritQp(macroblock);
      } else {
        writeMacroblock(macroblock, levels[column]);
      }
    }
  }

  private void writeMacroblock(Macroblock macroblock, Levels levels) {
    writeType(macroblock);
    if (macroblock.type == Macroblock.PCM) {
      writeSamples(levels);
      previousQpDelta = 0;
      macroblock.qp = 0;
      return;
    }
    writeMode(macroblock);
    if (macroblock.pattern == 0 && macroblock.type != Macroblock.INTRA_16X16) {
      inheritQp(macroblock);
      return;
    }
    int delta = Math.floorMod(macroblock.qp - qp + 26, 52) - 26;
    writeQpDelta(delta);
    previousQpDelta = delta;
    qp = macroblock.qp;
    writeResidual(macroblock, levels);
  }

  /** From after mb_type to before mb_qp_delta. */
  final void writeMode(Macroblock macroblock) {
    boolean maySwitchTransform = slice.tools.has(Tool.TRANSFORM_8X8);
    if (macroblock.type == Macroblock.INTRA_NXN) {
      if (maySwitchTransform) {
        writeTransformSize(macroblock.transform8x8);
      }
      writeIntraModes(macroblock);
    }
    if (macroblock.isIntra()) {
      writeChromaMode(macroblock.chromaMode);
    } else if (macroblock.sendsVectors()) {
      writeMotion(macroblock);
    }
    if (macroblock.type != Macroblock.INTRA_16X16) {
      writePattern(macroblock);
      if (maySwitchTransform && !macroblock.isIntra() && macroblock.hasLumaLevels()) {
        writeTransformSize(macroblock.transform8x8);
      }
    }
  }

  private void inheritQp(Macroblock macroblock) {
    macroblock.qp = (byte) qp;
    previousQpDelta = 0;
  }

  private void writeIntraModes(Macroblock macroblock) {
    for (int i = 0; i < 16; i += macroblock.transform8x8 ? 4 : 1) {
      int block = Levels.lumaBlock(i >> 2, i & 3);
      int mode = macroblock.intraMode(block);
      int predicted = at.predictedIntraMode(macroblock.intraModes, block);
      writeIntraMode(mode == predicted ? -1 : mode < predicted ? mode : mode - 1);
    }
  }

  private void writeMotion(Macroblock macroblock) {
    int starts = Macroblock.partitionStarts(macroblock.type);
    for (int rest = slice.count(0) > 1 ? starts : 0; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      if (macroblock.reference(0, quadrant) >= 0) {
        writeReference(macroblock, quadrant);
      }
    }
    for (int rest = slice.type == Slice.B ? starts * 0x11 : starts; rest != 0; rest &= rest - 1) {
      int slot = Integer.numberOfTrailingZeros(rest);
      if (macroblock.reference(slot >> 2, slot & 3) >= 0) {
        writeDifference(macroblock, slot >> 2, slot & 3);
      }
    }
  }

  private void writeResidual(Macroblock macroblock, Levels levels) {
    boolean separateDc = macroblock.type == Macroblock.INTRA_16X16;
    if (separateDc) {
      writeBlock(BlockKind.LUMA_DC, Macroblock.DC_BIT, levels, Levels.DC, 0);
    }
    for (int rest = macroblock.pattern & Macroblock.LUMA_PATTERN; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      if (macroblock.transform8x8) {
        writeBlock8x8(levels, quadrant);
      } else {
        for (int block = 0; block < 4; block++) {
          int kind = separateDc ? BlockKind.LUMA_AC : BlockKind.LUMA_4X4;
          writeBlock(kind, Levels.lumaBlock(quadrant, block), levels, quadrant, block);
        }
      }
    }
    for (int plane = 1; plane <= 2 && macroblock.pattern >= CHROMA_DC_PATTERN; plane++) {
      writeBlock(BlockKind.CHROMA_DC, Macroblock.DC_BIT + plane, levels, Levels.DC, plane);
    }
    for (int i = 0; i < 8 && macroblock.pattern >= CHROMA_AC_PATTERN; i++) {
      writeBlock(BlockKind.CHROMA_AC, Macroblock.CHROMA_AC_BIT + i, levels, 4 + (i >> 2), i & 3);
    }
  }

  /** pcm_sample_luma and pcm_sample_chroma. */
  void writeSamples(Levels levels) {
    out.align(0);
    for (int i = 0; i < Tile.CHROMA; i++) {
      out.bits(8, levels.values[i]);
    }
    for (int i = 0; i < 128; i++) {
      out.bits(
          8, levels.values[Tile.quadrant(4 + (i >> 6)) + (i >> 3 & 7) * Tile.STRIDE + (i & 7)]);
    }
  }

  /** Table 7-14: the mb_type of an inter macroblock in a B slice. */
  static int bType(Macroblock macroblock) {
    return switch (macroblock.type) {
      case Macroblock.DIRECT -> 0;
      case Macroblock.INTER_16X16 -> macroblock.lists(0);
      case Macroblock.INTER_8X8 -> B_8X8;
      default ->
          B_HALVES[3 * macroblock.lists(0) + macroblock.lists(3) - 4]
              + macroblock.type
              - Macroblock.INTER_16X8;
    };
  }

  /** Says whether the macroblock is skipped. */
  abstract void begin(Macroblock macroblock);

  /** mb_type, and sub_mb_type for 8x8 partitions. */
  abstract void writeType(Macroblock macroblock);

  abstract void writeTransformSize(boolean is8x8);

  /** rem_intra_pred_mode, or -1 for the predicted mode. */
  abstract void writeIntraMode(int remainder);

  abstract void writeChromaMode(int mode);

  /** ref_idx_l0, which is 0 or 1. List 1 never holds more than one picture. */
  abstract void writeReference(Macroblock macroblock, int quadrant);

  abstract void writeDifference(Macroblock macroblock, int list, int quadrant);

  abstract void writePattern(Macroblock macroblock);

  abstract void writeQpDelta(int delta);

  /** Writes a block of up to 16 levels, whose bit in {@link Macroblock#coded} is {@code bit}. */
  abstract void writeBlock(int kind, int bit, Levels levels, int group, int block);

  abstract void writeBlock8x8(Levels levels, int quadrant);
}
