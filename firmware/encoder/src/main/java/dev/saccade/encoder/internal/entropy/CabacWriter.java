package dev.saccade.encoder.internal.entropy;

import static dev.saccade.encoder.internal.picture.Macroblock.CHROMA_AC_PATTERN;
import static dev.saccade.encoder.internal.picture.Macroblock.CHROMA_DC_PATTERN;

import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;
import java.util.Arrays;

/** The binarisation (9.3.2) and context choice (9.3.3.1) of each syntax element. */
final class CabacWriter extends SliceWriter {
  /** The first context of each element, from Table 9-34. */
  private static final int I_TYPE = 3;

  private static final int P_SKIP = 11;
  private static final int P_TYPE = 14;
  private static final int P_INTRA_TYPE = 17;
  private static final int P_SUB_TYPE = 21;
  private static final int B_SKIP = 24;
  private static final int B_TYPE = 27;
  private static final int B_INTRA_TYPE = 32;
  private static final int B_SUB_TYPE = 36;
  private static final int DIFFERENCE_X = 40;
  private static final int DIFFERENCE_Y = 47;
  private static final int REFERENCE = 54;
  private static final int QP_DELTA = 60;
  private static final int CHROMA_MODE = 64;
  private static final int PREDICTED_MODE = 68;
  private static final int OTHER_MODE = 69;
  private static final int LUMA_PATTERN = 73;
  private static final int CHROMA_PATTERN = 77;

  /** The queue is coded when it holds this many bins, and at the end of a row. */
  private static final int BATCH = 1024;

  private final ArithmeticCoder stream;
  private final Bins bins;
  private final CabacLevelWriter levelWriter;

  /** Each context's probability of a 1, summed over the ends of the rows. */
  private final int[] probabilitySums = new int[CabacTables.CONTEXTS];

  CabacWriter(Slice slice, BitWriter out) {
    this(slice, out, new Neighbours(), new Bins(BATCH + Bins.MOST_IN_MACROBLOCK));
  }

  CabacWriter(Slice slice, BitWriter out, Neighbours at, Bins bins) {
    super(slice, out, at);
    stream = new ArithmeticCoder(out);
    this.bins = bins;
    levelWriter = new CabacLevelWriter(bins);
  }

  @Override
  public void start() {
    super.start();
    out.align(1);
    CabacTables.initialise(stream.states, slice.type == Slice.I, slice.qp);
    stream.start();
    Arrays.fill(probabilitySums, 0);
  }

  @Override
  public void writeRow(int row, Levels[] levels) {
    super.writeRow(row, levels);
    stream.code(bins);
    BitCosts.addProbabilities(stream.states, probabilitySums);
  }

  @Override
  public void finish() {
    stream.terminate();
  }

  @Override
  public void teach(BitCosts costs) {
    costs.learn(probabilitySums, slice.geometry.rows());
  }

  @Override
  void begin(Macroblock macroblock) {
    if (bins.count > BATCH) {
      stream.code(bins);
    }
    if (at.index > 0) {
      bins.bin(Bins.TERMINATING, 0);
    }
    writeSkipFlag(macroblock.type == Macroblock.SKIP);
  }

  void writeSkipFlag(boolean skipped) {
    if (slice.type != Slice.I) {
      bins.flag(skipContext(), skipped);
    }
  }

  int skipContext() {
    return (slice.type == Slice.P ? P_SKIP : B_SKIP)
        + 2
        - at.left().skipFlag()
        - at.above().skipFlag();
  }

  private static int count(boolean left, boolean above) {
    return (left ? 1 : 0) + (above ? 1 : 0);
  }

  private static int weigh(boolean left, boolean above) {
    return (left ? 1 : 0) + (above ? 2 : 0);
  }

  @Override
  void writeType(Macroblock macroblock) {
    if (slice.type == Slice.P) {
      writePType(macroblock);
    } else if (slice.type == Slice.B) {
      writeBType(macroblock);
    } else {
      int around = count(isWholeIntra(at.left()), isWholeIntra(at.above()));
      writeIntraType(macroblock, I_TYPE + around, I_TYPE + 3, 1);
    }
  }

  private static boolean isWholeIntra(Macroblock neighbour) {
    return neighbour.type == Macroblock.INTRA_16X16 || neighbour.type == Macroblock.PCM;
  }

  private void writePType(Macroblock macroblock) {
    int type = macroblock.type;
    bins.flag(P_TYPE, macroblock.isIntra());
    if (macroblock.isIntra()) {
      writeIntraType(macroblock, P_INTRA_TYPE, P_INTRA_TYPE + 1, 0);
      return;
    }
    boolean halves = type == Macroblock.INTER_16X8 || type == Macroblock.INTER_8X16;
    bins.flag(P_TYPE + 1, halves);
    bins.flag(
        P_TYPE + (halves ? 3 : 2), type == Macroblock.INTER_16X8 || type == Macroblock.INTER_8X8);
    for (int i = 0; i < 4 && type == Macroblock.INTER_8X8; i++) {
      bins.bin(P_SUB_TYPE, 1);
    }
  }

  private void writeBType(Macroblock macroblock) {
    int around = count(at.left().type < Macroblock.DIRECT, at.above().type < Macroblock.DIRECT);
    bins.flag(B_TYPE + around, macroblock.type != Macroblock.DIRECT);
    if (macroblock.type == Macroblock.DIRECT) {
      return;
    }
    int type = macroblock.isIntra() ? B_8X8 + 1 : bType(macroblock);
    bins.flag(B_TYPE + 3, type > 2);
    if (type <= 2) {
      bins.bin(B_TYPE + 5, type - 1);
      return;
    }
    // Table 9-37: four more bins, or five for types 12 to 21.
    int count = type >= 12 && type < B_8X8 ? 5 : 4;
    int rest =
        count == 5
            ? type + 4
            : type <= 10 ? type - 3 : type == 11 ? 0b1110 : type == B_8X8 ? 0b1111 : 0b1101;
    for (int i = count - 1; i >= 0; i--) {
      bins.bin(B_TYPE + (i == count - 1 ? 4 : 5), (rest >> i) & 1);
    }
    if (macroblock.isIntra()) {
      writeIntraType(macroblock, B_INTRA_TYPE, B_INTRA_TYPE + 1, 0);
    }
    for (int quadrant = 0; quadrant < 4 && type == B_8X8; quadrant++) {
      writeBSubType(macroblock.lists(quadrant));
    }
  }

  private void writeBSubType(int lists) {
    bins.bin(B_SUB_TYPE, 1);
    bins.flag(B_SUB_TYPE + 1, lists == Macroblock.BOTH_LISTS);
    if (lists == Macroblock.BOTH_LISTS) {
      bins.bin(B_SUB_TYPE + 2, 0);
      bins.bin(B_SUB_TYPE + 3, 0);
    }
    bins.flag(B_SUB_TYPE + 3, lists == 2);
  }

  /** In an I slice each bin has its own context ({@code apart} is 1); elsewhere pairs share one. */
  private void writeIntraType(Macroblock macroblock, int first, int rest, int apart) {
    bins.flag(first, macroblock.type != Macroblock.INTRA_NXN);
    if (macroblock.type == Macroblock.INTRA_16X16) {
      bins.bin(Bins.TERMINATING, 0);
      bins.flag(rest, macroblock.hasLumaLevels());
      bins.flag(rest + 1, macroblock.pattern >= CHROMA_DC_PATTERN);
      if (macroblock.pattern >= CHROMA_DC_PATTERN) {
        bins.flag(rest + 1 + apart, macroblock.pattern >= CHROMA_AC_PATTERN);
      }
      bins.bin(rest + 2 + apart, macroblock.intra16x16Mode >> 1);
      bins.bin(rest + 2 + 2 * apart, macroblock.intra16x16Mode & 1);
    }
  }

  @Override
  void writeSamples(Levels levels) {
    stream.code(bins);
    stream.terminate();
    out.reserve(Tile.SIZE);
    super.writeSamples(levels);
    stream.start();
  }

  @Override
  void writeTransformSize(boolean is8x8) {
    bins.flag(
        CabacTables.TRANSFORM_SIZE + count(at.left().transform8x8, at.above().transform8x8), is8x8);
  }

  @Override
  void writeIntraMode(int remainder) {
    bins.flag(PREDICTED_MODE, remainder < 0);
    for (int i = 0; i < 3 && remainder >= 0; i++) {
      bins.bin(OTHER_MODE, remainder >> i & 1);
    }
  }

  @Override
  void writeChromaMode(int mode) {
    bins.flag(CHROMA_MODE + count(at.left().chromaMode != 0, at.above().chromaMode != 0), mode > 0);
    for (int i = 1; i <= Math.min(mode, 2); i++) {
      bins.flag(CHROMA_MODE + 3, mode > i);
    }
  }

  /** The macroblock that holds the quadrant left of this one, which is quadrant ^ 1 there. */
  private Macroblock leftOf(Macroblock macroblock, int quadrant) {
    return (quadrant & 1) == 0 ? at.left() : macroblock;
  }

  /** The macroblock that holds the quadrant above this one, which is quadrant ^ 2 there. */
  private Macroblock aboveOf(Macroblock macroblock, int quadrant) {
    return quadrant < 2 ? at.above() : macroblock;
  }

  @Override
  void writeReference(Macroblock macroblock, int quadrant) {
    Macroblock left = leftOf(macroblock, quadrant);
    Macroblock above = aboveOf(macroblock, quadrant);
    int around =
        weigh(
            left.sendsVectors() && left.reference(0, quadrant ^ 1) > 0,
            above.sendsVectors() && above.reference(0, quadrant ^ 2) > 0);
    int reference = macroblock.reference(0, quadrant);
    bins.bin(REFERENCE + around, reference);
    if (reference > 0) {
      bins.bin(REFERENCE + 4, 0);
    }
  }

  @Override
  void writeDifference(Macroblock macroblock, int list, int quadrant) {
    int left = leftOf(macroblock, quadrant).difference(list, quadrant ^ 1);
    int above = aboveOf(macroblock, quadrant).difference(list, quadrant ^ 2);
    int own = macroblock.difference(list, quadrant);
    writeComponent(DIFFERENCE_X, Math.abs(Mv.x(left)) + Math.abs(Mv.x(above)), Mv.x(own));
    writeComponent(DIFFERENCE_Y, Math.abs(Mv.y(left)) + Math.abs(Mv.y(above)), Mv.y(own));
  }

  private void writeComponent(int first, int around, int value) {
    int magnitude = Math.abs(value);
    bins.flag(first + count(around > 2, around > 32), magnitude > 0);
    if (magnitude > 0) {
      for (int i = 1; i <= Math.min(magnitude, 8); i++) {
        bins.flag(first + Math.min(i + 2, 6), magnitude > i);
      }
      if (magnitude >= 9) {
        bins.expGolomb(magnitude - 9, 3);
      }
      bins.bin(Bins.BYPASS, value >>> 31);
    }
  }

  @Override
  void writePattern(Macroblock macroblock) {
    int own = macroblock.pattern;
    int left = at.hasLeft() ? at.left().pattern : Macroblock.LUMA_PATTERN;
    int above = at.hasAbove() ? at.above().pattern : Macroblock.LUMA_PATTERN;
    // Bit q: whether the quadrant left of q, or above it, holds nothing.
    int emptyLeft = ~((left >> 1 & 0b0101) | (own << 1 & 0b1010));
    int emptyAbove = ~((above >> 2 & 0b0011) | (own << 2 & 0b1100));
    for (int q = 0; q < 4; q++) {
      bins.bin(LUMA_PATTERN + (emptyLeft >> q & 1) + 2 * (emptyAbove >> q & 1), own >> q & 1);
    }
    bins.flag(
        CHROMA_PATTERN + weigh(left >= CHROMA_DC_PATTERN, above >= CHROMA_DC_PATTERN),
        own >= CHROMA_DC_PATTERN);
    if (own >= CHROMA_DC_PATTERN) {
      bins.flag(
          CHROMA_PATTERN + 4 + weigh(left >= CHROMA_AC_PATTERN, above >= CHROMA_AC_PATTERN),
          own >= CHROMA_AC_PATTERN);
    }
  }

  @Override
  void writeQpDelta(int delta) {
    int code = delta > 0 ? 2 * delta - 1 : -2 * delta;
    bins.flag(QP_DELTA + (previousQpDelta != 0 ? 1 : 0), code > 0);
    for (int i = 1; i <= code; i++) {
      bins.flag(QP_DELTA + Math.min(i + 1, 3), code > i);
    }
  }

  @Override
  void writeBlock(int kind, int bit, Levels levels, int group, int block) {
    int present = levels.presentIn(group, block);
    bins.flag(CabacTables.CODED_FLAG[kind] + codedAround(bit), present != 0);
    if (present != 0) {
      int first = BlockKind.first(kind);
      levelWriter.write(kind, present >> first, levels.values, group * 64 + block * 16 + first);
    }
  }

  /** 9.3.3.1.1.9: whether the blocks left and above hold coefficients. */
  private int codedAround(int bit) {
    Macroblock own = at.current();
    int left = codedIn(at.left(), own);
    int above = codedIn(at.above(), own);
    if (bit >= Macroblock.DC_BIT) {
      return (left >> bit & 1) + 2 * (above >> bit & 1);
    }
    int side = bit < Macroblock.CHROMA_AC_BIT ? 4 : 2;
    int area = side * side;
    left = (bit & (side - 1)) > 0 ? own.coded >> (bit - 1) : left >> (bit + side - 1);
    above = (bit & (area - 1)) >= side ? own.coded >> (bit - side) : above >> (bit + area - side);
    return (left & 1) + 2 * (above & 1);
  }

  private static int codedIn(Macroblock neighbour, Macroblock own) {
    return neighbour == Neighbours.ABSENT && own.isIntra() ? -1 : neighbour.coded;
  }

  @Override
  void writeBlock8x8(Levels levels, int quadrant) {
    levelWriter.write(BlockKind.LUMA_8X8, levels.present[quadrant], levels.values, quadrant * 64);
  }
}
