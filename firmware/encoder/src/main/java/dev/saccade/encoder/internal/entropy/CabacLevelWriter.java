package dev.saccade.encoder.internal.entropy;

/** The significance map and levels of one block that is not empty (7.3.5.3.3). */
final class CabacLevelWriter {
  static final int LONGEST_PREFIX = 15;

  private final ArithmeticCoder coder;

  CabacLevelWriter(ArithmeticCoder coder) {
    this.coder = coder;
  }

  /** Bit i of {@code present} says that there is a level at {@code values[at + i]}. */
  void write(int kind, long present, short[] values, int at) {
    writeMap(kind, present);
    writeLevels(kind, present, values, at);
  }

  static int significantContext(int kind, int position) {
    return CabacTables.SIGNIFICANT[kind]
        + (kind == BlockKind.LUMA_8X8 ? CabacTables.SIGNIFICANT_8X8[position] : position);
  }

  static int lastContext(int kind, int position) {
    return CabacTables.LAST[kind]
        + (kind == BlockKind.LUMA_8X8 ? CabacTables.LAST_8X8[position] : position);
  }

  private void writeMap(int kind, long present) {
    int last = 63 - Long.numberOfLeadingZeros(present);
    // A level in the block's final place is implied by there being no last one before it.
    int end = Math.min(last + 1, BlockKind.last(kind) - BlockKind.first(kind));
    for (int i = 0; i < end; i++) {
      int significant = (int) (present >>> i) & 1;
      coder.bin(significantContext(kind, i), significant);
      if (significant != 0) {
        coder.flag(lastContext(kind, i), i == last);
      }
    }
  }

  private void writeLevels(int kind, long present, short[] values, int at) {
    int base = CabacTables.LEVEL[kind];
    int mostLarge = kind == BlockKind.CHROMA_DC ? 3 : 4;
    int firstContext = 1;
    int large = 0;
    while (present != 0) {
      int position = 63 - Long.numberOfLeadingZeros(present);
      present ^= 1L << position;
      int level = values[at + position];
      int magnitude = Math.abs(level);
      coder.flag(base + firstContext, magnitude > 1);
      if (magnitude > 1) {
        for (int i = 2; i <= Math.min(magnitude, LONGEST_PREFIX - 1); i++) {
          coder.flag(base + 5 + large, magnitude > i);
        }
        if (magnitude >= LONGEST_PREFIX) {
          coder.expGolomb(magnitude - LONGEST_PREFIX, 0);
        }
        large = Math.min(large + 1, mostLarge);
        firstContext = 0;
      } else if (firstContext != 0) {
        firstContext = Math.min(firstContext + 1, 4);
      }
      coder.bypass(1, level >>> 31);
    }
  }
}
