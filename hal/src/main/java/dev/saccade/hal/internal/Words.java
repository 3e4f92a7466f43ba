package dev.saccade.hal.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight samples at a time in a long, the first in its lowest byte. Quick from the first frame. */
public final class Words {
  /** A one in each byte. */
  public static final long ONES = 0x0101_0101_0101_0101L;

  private static final long HIGH_BITS = ONES << 7;
  private static final long EVEN_BYTES = 0x00ff_00ff_00ff_00ffL;
  private static final long EVEN_SHORTS = 0x0000_ffff_0000_ffffL;
  private static final long LOW_HALF = 0xffff_ffffL;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Words() {}

  public static long get(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  public static void put(byte[] bytes, int at, long word) {
    LONGS.set(bytes, at, word);
  }

  /** The mean of each pair of bytes, rounded up. */
  public static long mean(long a, long b) {
    return (a | b) - (((a ^ b) >>> 1) & ~HIGH_BITS);
  }

  /** Bytes 0, 2, 4 and 6 of {@code first}, and then those of {@code second}. */
  public static long evens(long first, long second) {
    return (squeeze(first) & LOW_HALF) | squeeze(second) << Integer.SIZE;
  }

  /** Bytes 1, 3, 5 and 7 of each. */
  public static long odds(long first, long second) {
    return evens(first >>> Byte.SIZE, second >>> Byte.SIZE);
  }

  /** Whether any byte is 0xff: only such a byte loses its high bit when one is added. */
  public static boolean hasFullByte(long word) {
    return (word & ~(word + ONES) & HIGH_BITS) != 0;
  }

  private static long squeeze(long word) {
    long bytes = word & EVEN_BYTES;
    long shorts = (bytes | bytes >>> Byte.SIZE) & EVEN_SHORTS;
    return shorts | shorts >>> Short.SIZE;
  }
}
