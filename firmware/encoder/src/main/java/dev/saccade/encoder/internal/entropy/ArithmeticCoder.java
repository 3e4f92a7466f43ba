package dev.saccade.encoder.internal.entropy;

/**
 * CABAC's binary arithmetic coder (9.3.4). Its output is the binary expansion of the interval's
 * lower end, so it keeps many bits of that and carries into bytes already written, in place of the
 * standard's count of outstanding bits.
 *
 * <p>The lower end is held doubled. A bypass bin is then an ordinary one that halves the range, and
 * the loop needs no branch to tell the two apart. Each bin waits for the range of the one before,
 * so that is kept at the top of a long, where it takes the fewest steps.
 */
final class ArithmeticCoder {
  private static final int RANGE_BITS = 10;
  private static final int FLUSH_BITS = 32;

  /** Rides on the lower end, above its carry, and so counts its bits. */
  private static final long MARKER = 4;

  /** The state of a terminating bin, and one more for bypass bins. Neither changes. */
  private static final int TERMINATING_STATE = 126;

  private static final int BYPASS_STATE = 128;

  /** Where the range's last bit lies in its long; the doubled lower end's lies one below. */
  private static final int RANGE_SHIFT = 64 - 9;

  private static final long RANGE_MASK = -1L << (RANGE_SHIFT - 1);

  /** A power of two, so that a mask spares the table its bounds checks. */
  private static final int ENTRIES = 512;

  /**
   * By 2 x state + bin, in loads that do not wait for the range: its right shift, and in the sign
   * whether the lower end rises. {@link #ENTRIES} further on is what to add to the range, from the
   * top, for each quarter of rangeTabLPS.
   */
  private static final long[] STEPS = new long[2 * ENTRIES];

  private static final int[] NEXT_STATES = new int[ENTRIES];

  static {
    for (int state = 0; state <= BYPASS_STATE; state++) {
      for (int bin = 0; bin < 2; bin++) {
        long unlikely = (state ^ bin) & 1;
        NEXT_STATES[2 * state + bin] =
            state < TERMINATING_STATE ? CabacTables.nextState(state, bin) : state;
        long shift = state == BYPASS_STATE ? 1 : 63 * unlikely;
        STEPS[2 * state + bin] = unlikely << 63 | shift;
        for (int quarter = 0; quarter < 4 && state < BYPASS_STATE; quarter++) {
          long range =
              state < TERMINATING_STATE ? (CabacTables.lpsRanges(state) >> (8 * quarter)) & 255 : 2;
          STEPS[ENTRIES + 2 * state + bin] |=
              ((unlikely == 1 ? range : -range) << RANGE_SHIFT) >>> (16 * quarter);
        }
      }
    }
  }

  final int[] states = new int[Bins.CONTEXTS];
  private final BitWriter out;
  private long low;
  private long range;

  /** How many bits of {@link #low} are not written yet; one more above them may hold a carry. */
  private int held;

  ArithmeticCoder(BitWriter out) {
    this.out = out;
    states[Bins.TERMINATING] = TERMINATING_STATE;
    states[Bins.BYPASS] = BYPASS_STATE;
  }

  /** Starts at a byte boundary, and leaves the contexts as they are. */
  void start() {
    low = 0;
    range = 510L << RANGE_SHIFT;
    held = RANGE_BITS;
  }

  /** Codes the queued bins and empties the queue. */
  void code(Bins bins) {
    out.reserve(bins.count + Long.BYTES);
    for (int next = 0; next < bins.count; ) {
      next = codeUntilFull(bins.items, next, bins.count);
      if (held >= RANGE_BITS + FLUSH_BITS) {
        out.word(take(FLUSH_BITS));
      }
    }
    bins.count = 0;
  }

  private int codeUntilFull(char[] items, int next, int end) {
    int[] contexts = states;
    long lower = low | MARKER << held;
    long width = range;
    // A counted loop, in which the JVM does not poll for a safepoint.
    for (; next < end && lower < MARKER << (RANGE_BITS + FLUSH_BITS); next++) {
      int item = items[next];
      int entry = (2 * contexts[item >> 1] + (item & 1)) & (ENTRIES - 1);
      long step = STEPS[entry];
      contexts[item >> 1] = NEXT_STATES[entry];
      // Masks stand in for branches, which would be mispredicted at each unlikely symbol.
      long narrowed =
          ((width >>> step) + (STEPS[ENTRIES + entry] << ((int) (width >>> 57) & 48))) & RANGE_MASK;
      lower += ((width - narrowed) & (step >> 63)) >>> (RANGE_SHIFT - 1);
      int shift = Long.numberOfLeadingZeros(narrowed);
      width = narrowed << shift;
      lower <<= shift;
    }
    held = Long.numberOfLeadingZeros(MARKER) - Long.numberOfLeadingZeros(lower);
    low = lower ^ MARKER << held;
    range = width;
    return next;
  }

  /** A terminating bin of 1. The last bit that it writes doubles as the RBSP's stop bit. */
  void terminate() {
    low = ((low >> 1) + (range >>> RANGE_SHIFT) - 2) | 1;
    held--;
    write(held / 2);
    write(held);
    out.align(0);
  }

  private void write(int count) {
    out.bits(count, take(count));
  }

  private int take(int count) {
    if (low >>> held != 0) {
      out.carry();
      low -= 1L << held;
    }
    held -= count;
    int taken = (int) (low >>> held);
    low &= (1L << held) - 1;
    return taken;
  }
}
