package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.rate.FixedPoint;

/**
 * What bins and coefficients cost, in 256ths of a bit, by CABAC's odds in the last frame of the
 * same kind. It stands still during a frame, so rows decide alike on any number of threads. With
 * CAVLC it stays at the standard's initial odds, which rank the choices much as CAVLC does.
 */
public final class BitCosts {
  public static final int BIT = 256;

  private static final int LONGEST_PREFIX = CabacLevelWriter.LONGEST_PREFIX;
  private static final int CERTAIN = 1 << 15;

  /** The probability of a 1 in each state. */
  private static final int[] PROBABILITIES = probabilities();

  /** By 64 x kind + scan position: what a level there adds, given that a later one follows. */
  private final int[] inner = new int[BlockKind.COUNT * 64];

  /** What it adds to that when it is the block's last: every flag up to it, and the block's. */
  private final int[] ending = new int[BlockKind.COUNT * 64];

  /** By kind, {@link #levelState} and magnitude up to {@link #LONGEST_PREFIX}. */
  private final int[] levels = new int[BlockKind.COUNT * 8 * 16];

  /** By 2 x context + bin. */
  private final int[] bins = new int[2 * CabacTables.CONTEXTS];

  public BitCosts(boolean intra, int qp) {
    byte[] states = new byte[CabacTables.CONTEXTS];
    int[] sums = new int[CabacTables.CONTEXTS];
    CabacTables.initialise(states, intra, qp);
    addProbabilities(states, sums);
    learn(sums, 1);
  }

  /** 9.3.1.1's design: the unlikely symbol's odds fall from a half by 0.9492 with each state. */
  private static int[] probabilities() {
    int[] ofOne = new int[128];
    long unlikely = (long) CERTAIN << 15;
    for (int index = 0; index < 64; index++, unlikely = (unlikely * 62208) >> 16) {
      ofOne[2 * index] = (int) (unlikely >> 16);
      ofOne[2 * index + 1] = CERTAIN - ofOne[2 * index];
    }
    return ofOne;
  }

  static void addProbabilities(byte[] states, int[] sums) {
    for (int context = 0; context < states.length; context++) {
      sums[context] += PROBABILITIES[states[context]];
    }
  }

  void learn(int[] probabilitySums, int count) {
    for (int context = 0; context < CabacTables.CONTEXTS; context++) {
      int ofOne = probabilitySums[context] / count;
      bins[2 * context] = 15 * BIT - FixedPoint.log2(CERTAIN - ofOne);
      bins[2 * context + 1] = 15 * BIT - FixedPoint.log2(ofOne);
    }
    for (int kind = 0; kind < BlockKind.COUNT; kind++) {
      tabulate(kind);
      tabulateLevels(kind);
    }
  }

  private void tabulate(int kind) {
    int first = BlockKind.first(kind);
    int last = BlockKind.last(kind);
    // The flag's context depends on the neighbours; one of the two being coded is the middle case.
    int zeros = kind == BlockKind.LUMA_8X8 ? 0 : extra(CabacTables.CODED_FLAG[kind] + 1);
    for (int position = first; position < last; position++) {
      int significant = CabacLevelWriter.significantContext(kind, position - first);
      int isLast = CabacLevelWriter.lastContext(kind, position - first);
      zeros += bins[2 * significant];
      inner[kind * 64 + position] = extra(significant) + bins[2 * isLast];
      ending[kind * 64 + position] = zeros + extra(isLast);
    }
    ending[kind * 64 + last] = zeros;
  }

  /** What a 1 costs more than a 0. */
  private int extra(int context) {
    return bins[2 * context + 1] - bins[2 * context];
  }

  int bin(int context, int bin) {
    return bins[2 * context + bin];
  }

  public int inner(int kind, int position) {
    return inner[kind * 64 + position];
  }

  public int ending(int kind, int position) {
    return ending[kind * 64 + position];
  }

  private void tabulateLevels(int kind) {
    int base = CabacTables.LEVEL[kind];
    for (int state = 0; state < 8; state++) {
      int large = Math.max(0, state - 3);
      int first = base + (large > 0 ? 0 : state + 1);
      int rest = base + 5 + Math.min(large, kind == BlockKind.CHROMA_DC ? 3 : 4);
      int at = (kind * 8 + state) * 16;
      levels[at + 1] = BIT + bin(first, 0);
      for (int magnitude = 2; magnitude <= LONGEST_PREFIX; magnitude++) {
        levels[at + magnitude] =
            BIT + bin(first, 1) + (magnitude - 2) * bin(rest, 1) + bin(rest, 0);
      }
    }
  }

  /** What the levels so far in a block say of the next: 0 to 3 ones, or 1 to 4 larger ones. */
  public static int levelState(int state, int magnitude) {
    return magnitude == 1 ? state + ((state - 3) >>> 31) : Math.max(4, Math.min(7, state + 1));
  }

  /** A level and its sign. */
  public int level(int kind, int state, int magnitude) {
    int cost = levels[(kind * 8 + state) * 16 + Math.min(magnitude, LONGEST_PREFIX)];
    return magnitude <= LONGEST_PREFIX
        ? cost
        : cost + 2 * BIT * (31 - Integer.numberOfLeadingZeros(magnitude - LONGEST_PREFIX + 1));
  }
}
