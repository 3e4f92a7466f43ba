package dev.saccade.hal.sim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight samples as one long, the first in its lowest byte. Fast from the first frame on. */
final class Lanes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long TOP_BITS = 0x8080808080808080L;

  private Lanes() {}

  static long get(byte[] samples, int at) {
    return (long) LONGS.get(samples, at);
  }

  static void set(byte[] samples, int at, long lanes) {
    LONGS.set(samples, at, lanes);
  }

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
