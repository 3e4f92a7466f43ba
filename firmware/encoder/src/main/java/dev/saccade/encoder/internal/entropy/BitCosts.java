package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.rate.FixedPoint;

/**
 * What bins and coefficients cost, in 256ths of a bit, by CABAC's odds in the last frame of the
 * same kind. It stands still during a frame, so rows decide alike on any number of threads. With
 * CAVLC it stays at the standard's initial odds, which rank the choices much as CAVLC does.
 */
public final class BitCosts {
  public static final int BIT = 256;

  private static final int CERTAIN = 1 << 15;

  /** The probability of a 1 in each state. */
  private static final int[] PROBABILITIES = probabilities();

  /** By 64 x kind + scan position: what a level there adds, given that a later one follows. */
  private final int[] inner = new int[BlockKind.COUNT * 64];

  /** What it adds to that when it is the block's last: every flag up to it, and the block's. */
  private final int[] ending = new int[BlockKind.COUNT * 64];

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

  /** A level and its sign, after so many levels of 1 and so many larger ones in its block. */
  public int level(int kind, int magnitude, int ones, int large) {
    int base = CabacTables.LEVEL[kind];
    int first = 2 * (base + (large > 0 ? 0 : Math.min(ones + 1, 4)));
    if (magnitude == 1) {
      return BIT + bins[first];
    }
    int rest = 2 * (base + 5 + Math.min(large, kind == BlockKind.CHROMA_DC ? 3 : 4));
    int cost = BIT + bins[first + 1] + (Math.min(magnitude, 15) - 2) * bins[rest + 1];
    return cost
        + (magnitude < 15
            ? bins[rest]
            : BIT * (63 - 2 * Integer.numberOfLeadingZeros(magnitude - 14)));
  }
}
