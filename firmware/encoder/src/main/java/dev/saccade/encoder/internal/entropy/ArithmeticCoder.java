package dev.saccade.encoder.internal.entropy;

/**
 * CABAC's binary arithmetic coder (9.3.4). Its output is the binary expansion of the interval's
 * lower end, so it keeps many bits of that and carries into bytes already written, in place of the
 * standard's count of outstanding bits.
 */
final class ArithmeticCoder extends BinSink {
  private static final int RANGE_BITS = 9;
  private static final int FLUSH_BITS = 24;

  final byte[] states = new byte[CabacTables.CONTEXTS];
  private final BitWriter out;
  private long low;
  private int range;

  /** How many bits of {@link #low} are not written yet; one more above them may hold a carry. */
  private int held;

  ArithmeticCoder(BitWriter out) {
    this.out = out;
  }

  /** Starts at a byte boundary, and leaves the contexts as they are. */
  void start() {
    low = 0;
    range = 510;
    held = RANGE_BITS;
  }

  @Override
  void bin(int context, int bin) {
    // The masks change nothing, but spare the bounds checks.
    int state = states[context] & 127;
    int unlikelyRange = (CabacTables.LPS_RANGES[state] >>> ((range >> 3) & 24)) & 255;
    states[context] = CabacTables.NEXT_STATE[(2 * state + bin) & 255];
    int likelyRange = range - unlikelyRange;
    // All ones for the unlikely symbol. A branch here would be mispredicted as often as it occurs.
    int unlikely = -((state ^ bin) & 1);
    int newRange = likelyRange + ((unlikelyRange - likelyRange) & unlikely);
    int shift = Integer.numberOfLeadingZeros(newRange) - (32 - RANGE_BITS);
    range = newRange << shift;
    advance((low + (likelyRange & unlikely)) << shift, shift);
  }

  @Override
  void bypass(int count, int bins) {
    advance((low << count) + (long) range * bins, count);
  }

  @Override
  void goOn() {
    range -= 2;
    if (range < 256) {
      range <<= 1;
      advance(low << 1, 1);
    }
  }

  /** The last bit that it writes doubles as the RBSP's stop bit. */
  @Override
  void terminate() {
    low = (low + range - 2) | 1;
    write(held);
    out.align(0);
  }

  private void advance(long newLow, int shift) {
    low = newLow;
    held += shift;
    if (held >= RANGE_BITS + FLUSH_BITS) {
      write(FLUSH_BITS);
    }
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
