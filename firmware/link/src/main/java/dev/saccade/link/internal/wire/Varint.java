package dev.saccade.link.internal.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** Numbers of 7 bits a byte, lowest first; a set top bit means that more follow. */
public final class Varint {
  static final int MAX_BYTES = 10;

  private Varint() {}

  public static void put(ByteBuffer out, long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  /** Throws a {@link BufferUnderflowException} if the number does not end. */
  public static long get(ByteBuffer in) {
    long value = 0;
    for (int i = 0; i < MAX_BYTES; i++) {
      byte digit = in.get();
      value |= (digit & 0x7FL) << (7 * i);
      if (digit >= 0) {
        return value;
      }
    }
    throw new BufferUnderflowException();
  }

  /** Zigzag: 0, -1, 1, -2 become 0, 1, 2, 3. */
  static void putSigned(ByteBuffer out, long value) {
    put(out, (value << 1) ^ (value >> 63));
  }

  static long getSigned(ByteBuffer in) {
    long zigzag = get(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
