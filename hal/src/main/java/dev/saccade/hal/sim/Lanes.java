package dev.saccade.hal.sim;

/** Arithmetic on eight samples in one long. */
final class Lanes {
  private static final long TOP_BITS = 0x8080808080808080L;

  private Lanes() {}

  /** Adds signed bytes to unsigned ones, stopping at 0 and 255. */
  static long addClipped(long levels, long changes) {
    long sum = ((levels & ~TOP_BITS) + (changes & ~TOP_BITS)) ^ ((levels ^ changes) & TOP_BITS);
    // A lane wrapped if it left its half of the range while moving away from the other half.
    long wrapped = spread((levels ^ changes) & (levels ^ sum) & TOP_BITS);
    return (sum & ~wrapped) | (spread(levels & TOP_BITS) & wrapped);
  }

  private static long spread(long topBits) {
    return (topBits >>> 7) * 0xff;
  }
}
