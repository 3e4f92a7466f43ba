package dev.saccade.encoder.internal.entropy;

/** The significance map and levels of one block that is not empty (7.3.5.3.3). */
final class CabacLevelWriter {
  static final int LONGEST_PREFIX = 15;

  /** The largest magnitude whose bins are queued with no loop. */
  private static final int SMALL = 4;

  /** Two queued bins of 0, in the halves of an int. By 64 x kind + position: the map's flags. */
  private static final int[] MAP_BINS = new int[BlockKind.COUNT * 64];

  /** By 8 x kind + {@link #nextState state}: a level's first bin, and its others. */
  private static final int[] LEVEL_BINS = new int[BlockKind.COUNT * 8];

  static {
    for (int kind = 0; kind < BlockKind.COUNT; kind++) {
      for (int i = 0; i < BlockKind.last(kind) - BlockKind.first(kind); i++) {
        MAP_BINS[kind * 64 + i] = 2 * (significantContext(kind, i) | (lastContext(kind, i) << 16));
      }
      for (int state = 0; state < 8; state++) {
        LEVEL_BINS[kind * 8 + state] =
            2 * (firstContext(kind, state) | (restContext(kind, state) << 16));
      }
    }
  }

  private final Bins bins;

  CabacLevelWriter(Bins bins) {
    this.bins = bins;
  }

  static int significantContext(int kind, int position) {
    return CabacTables.SIGNIFICANT[kind]
        + (kind == BlockKind.LUMA_8X8 ? CabacTables.SIGNIFICANT_8X8[position] : position);
  }

  static int lastContext(int kind, int position) {
    return CabacTables.LAST[kind]
        + (kind == BlockKind.LUMA_8X8 ? CabacTables.LAST_8X8[position] : position);
  }

  static int firstContext(int kind, int state) {
    return CabacTables.LEVEL[kind] + (state > 3 ? 0 : state + 1);
  }

  static int restContext(int kind, int state) {
    int large = Math.clamp(state - 3, 0, kind == BlockKind.CHROMA_DC ? 3 : 4);
    return CabacTables.LEVEL[kind] + 5 + large;
  }

  /** What the levels so far in a block say of the next: 0 to 3 ones, or 1 to 4 larger ones. */
  private static int nextState(int state, int magnitude) {
    // A table in nibbles, by state: the low half after a one, the high half after a larger level.
    return (int) (0x7765_4444_7654_3321L >>> (4 * state + ((1 - magnitude) >> 31 & 32))) & 7;
  }

  /** Bit i of {@code present} says that there is a level at {@code values[at + i]}. */
  void write(int kind, long present, short[] values, int at) {
    writeMap(kind, present);
    writeLevels(kind, present, values, at);
  }

  private void writeMap(int kind, long present) {
    int last = 63 - Long.numberOfLeadingZeros(present);
    // A level in the block's final place is implied by there being no last one before it.
    int flags = BlockKind.last(kind) - BlockKind.first(kind);
    char[] items = bins.items;
    int count = bins.count;
    for (int i = kind * 64, end = i + Math.min(last + 1, flags); i < end; i++) {
      int significant = (int) (present >>> i) & 1;
      int pair = MAP_BINS[i] + significant;
      items[count] = (char) pair;
      items[count + 1] = (char) (pair >> 16);
      count += 1 + significant;
    }
    if (last < flags) {
      items[count - 1]++;
    }
    bins.count = count;
  }

  private void writeLevels(int kind, long present, short[] values, int at) {
    char[] items = bins.items;
    int count = bins.count;
    for (int state = 0; present != 0; ) {
      int position = 63 - Long.numberOfLeadingZeros(present);
      present ^= 1L << position;
      int level = values[at + position];
      int magnitude = Math.abs(level);
      int pair = LEVEL_BINS[kind * 8 + state];
      if (magnitude <= SMALL) {
        // Ones, then the closing zero, then the first bin: each overwrites what it must.
        items[count + 1] = (char) ((pair >> 16) + 1);
        items[count + 2] = (char) ((pair >> 16) + 1);
        items[count + magnitude - 1] = (char) (pair >> 16);
        items[count] = (char) (pair + ((1 - magnitude) >>> 31));
        count += magnitude;
      } else {
        bins.count = count;
        writeLarge(kind, state, magnitude);
        count = bins.count;
      }
      items[count++] = (char) (2 * Bins.BYPASS + (level >>> 31));
      state = nextState(state, magnitude);
    }
    bins.count = count;
  }

  private void writeLarge(int kind, int state, int magnitude) {
    bins.bin(firstContext(kind, state), 1);
    int context = restContext(kind, state);
    for (int i = 2; i <= Math.min(magnitude, LONGEST_PREFIX - 1); i++) {
      bins.flag(context, magnitude > i);
    }
    if (magnitude >= LONGEST_PREFIX) {
      bins.expGolomb(magnitude - LONGEST_PREFIX, 0);
    }
  }
}
