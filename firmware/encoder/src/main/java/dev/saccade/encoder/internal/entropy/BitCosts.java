package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.picture.FixedPoint;
import java.util.Arrays;

/**
 * What bins and coefficients cost, in 256ths of a bit, by CABAC's odds in the last frame of the
 * same kind. It stands still during a frame, so rows decide alike on any number of threads. With
 * CAVLC it stays at the standard's initial odds, which rank the choices much as CAVLC does.
 */
public final class BitCosts {
  public static final int BIT = 256;

  public static final int LONGEST_PREFIX = CabacLevelWriter.LONGEST_PREFIX;
  private static final int CERTAIN = 1 << 15;

  /** The probability of a 1 in each state. */
  private static final int[] PROBABILITIES = probabilities();

  /**
   * In {@link #ofLevels}, by place in a group: what a level adds, given that a later one follows.
   */
  public static final int INNER = 0;

  /** What it adds to that when it is the block's last: every flag up to it, and the block's. */
  public static final int ENDING = 64;

  /** By magnitude, up to {@link #LONGEST_PREFIX}: the level and its sign. */
  public static final int LEVELS = 128;

  private final int[][] byKind = new int[BlockKind.COUNT][LEVELS + LONGEST_PREFIX + 1];

  /** By 2 x context + bin. */
  private final int[] bins = new int[2 * Bins.CONTEXTS];

  public BitCosts(boolean intra, int qp) {
    int[] states = new int[CabacTables.CONTEXTS];
    int[] sums = new int[CabacTables.CONTEXTS];
    CabacTables.initialise(states, intra, qp);
    addProbabilities(states, sums);
    learn(sums, 1);
    Arrays.fill(bins, 2 * Bins.BYPASS, bins.length, BIT);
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

  static void addProbabilities(int[] states, int[] sums) {
    for (int context = 0; context < sums.length; context++) {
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
      byKind[kind][INNER + position] = extra(significant) + bins[2 * isLast];
      byKind[kind][ENDING + position] = zeros + extra(isLast);
    }
    byKind[kind][ENDING + last] = zeros;
    for (int position = 16; position < 64 && kind != BlockKind.LUMA_8X8; position++) {
      byKind[kind][INNER + position] = byKind[kind][INNER + position - 16];
      byKind[kind][ENDING + position] = byKind[kind][ENDING + position - 16];
    }
  }

  /** What a 1 costs more than a 0. */
  private int extra(int context) {
    return bins[2 * context + 1] - bins[2 * context];
  }

  int bin(int context, int bin) {
    return bins[2 * context + bin];
  }

  int of(Bins queue) {
    int total = 0;
    for (int i = 0; i < queue.count; i++) {
      total += bins[queue.items[i]];
    }
    return total;
  }

  /** Every level is priced as a block's first: following the contexts further saves no bits. */
  private void tabulateLevels(int kind) {
    int first = CabacLevelWriter.firstContext(kind, 0);
    int rest = CabacLevelWriter.restContext(kind, 0);
    byKind[kind][LEVELS + 1] = BIT + bin(first, 0);
    for (int magnitude = 2; magnitude <= LONGEST_PREFIX; magnitude++) {
      byKind[kind][LEVELS + magnitude] =
          BIT + bin(first, 1) + (magnitude - 2) * bin(rest, 1) + bin(rest, 0);
    }
  }

  /** All that prices a kind of block, in one array, which spares the quantiser's registers. */
  public int[] ofLevels(int kind) {
    return byKind[kind];
  }

  /** What a level past {@link #LONGEST_PREFIX} costs more than that one. */
  public static int suffix(int magnitude) {
    return 2 * BIT * (31 - Integer.numberOfLeadingZeros(magnitude - LONGEST_PREFIX + 1));
  }
}
