package dev.saccade.encoder.internal.entropy;

/**
 * CABAC's binary arithmetic coder (9.3.4). Its output is the binary expansion of the interval's
 * lower end, so it keeps many bits of that and carries into bytes already written, in place of the
 * standard's count of outstanding bits.
 *
 * <p>The range and the lower end are held doubled. A bypass bin is then an ordinary one whose
 * unlikely range is exactly half, and the loop needs no branch to tell the two apart.
 */
final class ArithmeticCoder {
  private static final int RANGE_BITS = 10;
  private static final int FLUSH_BITS = 32;

  /** The state of a terminating bin, and one more for bypass bins. Neither changes. */
  private static final int TERMINATING_STATE = 126;

  private static final int BYPASS_STATE = 128;

  /** A step holds the state's four rangeTabLPS entries as bytes, then these fields. */
  private static final int NEXT_STATE = 32;

  private static final int UNLIKELY_SHIFT = 23;
  private static final int BYPASS_MASK = 48;

  /** By 2 x state + bin: all that coding it needs, in one load that does not wait for the range. */
  private static final long[] STEPS = new long[512];

  static {
    for (int state = 0; state <= BYPASS_STATE; state++) {
      for (int bin = 0; bin < 2; bin++) {
        long unlikely = (long) ((state ^ bin) & 1) << (63 - UNLIKELY_SHIFT);
        long next = state < TERMINATING_STATE ? CabacTables.nextState(state, bin) : state;
        long ranges =
            state < TERMINATING_STATE
                ? CabacTables.lpsRanges(state)
                : state < BYPASS_STATE ? 0x02020202 : -1L << BYPASS_MASK;
        STEPS[2 * state + bin] = ranges | (next << NEXT_STATE) | unlikely;
      }
    }
  }

  final byte[] states = new byte[Bins.CONTEXTS];
  private final BitWriter out;
  private long low;
  private int range;

  /** How many bits of {@link #low} are not written yet; one more above them may hold a carry. */
  private int held;

  ArithmeticCoder(BitWriter out) {
    this.out = out;
    states[Bins.TERMINATING] = TERMINATING_STATE;
    states[Bins.BYPASS] = (byte) BYPASS_STATE;
  }

  /** Starts at a byte boundary, and leaves the contexts as they are. */
  void start() {
    low = 0;
    range = 2 * 510;
    held = RANGE_BITS;
  }

  /** Codes the queued bins and empties the queue. */
  void code(Bins bins) {
    out.reserve(bins.count + Long.BYTES);
    for (int next = 0; next < bins.count; ) {
      next = codeUntilFull(bins.items, next, bins.count);
      if (held >= RANGE_BITS + FLUSH_BITS) {
        write(FLUSH_BITS);
      }
    }
    bins.count = 0;
  }

  private int codeUntilFull(char[] items, int next, int end) {
    byte[] contexts = states;
    long lower = low;
    long width = range;
    int room = RANGE_BITS + FLUSH_BITS - held;
    while (next < end) {
      int item = items[next++];
      int context = item >> 1;
      long step = STEPS[((contexts[context] & 255) << 1) | (item & 1)];
      contexts[context] = (byte) (step >> NEXT_STATE);
      long unlikelyWidth =
          2 * ((step >>> ((width >> 4) & 24)) & 255) + ((width >> 1) & (step >> BYPASS_MASK));
      width -= unlikelyWidth;
      // A branch here would be mispredicted as often as the unlikely symbol occurs.
      long unlikely = (step << UNLIKELY_SHIFT) >> 63;
      lower += width & unlikely;
      width += (unlikelyWidth - width) & unlikely;
      int shift = Long.numberOfLeadingZeros(width) - (64 - RANGE_BITS);
      width <<= shift;
      lower <<= shift;
      room -= shift;
      if (room <= 0) {
        break;
      }
    }
    low = lower;
    range = (int) width;
    held = RANGE_BITS + FLUSH_BITS - room;
    return next;
  }

  /** A terminating bin of 1. The last bit that it writes doubles as the RBSP's stop bit. */
  void terminate() {
    low = (((low + range) >> 1) - 2) | 1;
    held--;
    write(held / 2);
    write(held);
    out.align(0);
  }

  private void write(int count) {
    if (low >>> held != 0) {
      out.carry();
      low -= 1L << held;
    }
    held -= count;
    out.bits(count, (int) (low >>> held));
    low &= (1L << held) - 1;
  }
}
