package dev.saccade.encoder.internal.deblock;

import static dev.saccade.encoder.internal.kernel.Bytes.get8;
import static dev.saccade.encoder.internal.kernel.Bytes.put4;
import static dev.saccade.encoder.internal.kernel.Bytes.put8;

/** Turns the samples around a vertical edge and back, by swapping ever larger squares in longs. */
final class Transposition {
  private static final long ONES = 0x00FF00FF00FF00FFL;
  private static final long TWOS = 0x0000FFFF0000FFFFL;

  private Transposition() {}

  /** Copies an 8x8 block into {@code out} with rows and columns exchanged. */
  static void turn(byte[] in, int from, int stride, byte[] out, int to, int outStride) {
    long r0 = get8(in, from);
    long r1 = get8(in, from + stride);
    long r2 = get8(in, from + 2 * stride);
    long r3 = get8(in, from + 3 * stride);
    long r4 = get8(in, from + 4 * stride);
    long r5 = get8(in, from + 5 * stride);
    long r6 = get8(in, from + 6 * stride);
    long r7 = get8(in, from + 7 * stride);
    long a = ((r0 >>> 8) ^ r1) & ONES;
    long b = ((r2 >>> 8) ^ r3) & ONES;
    long c = ((r4 >>> 8) ^ r5) & ONES;
    long d = ((r6 >>> 8) ^ r7) & ONES;
    r0 ^= a << 8;
    r1 ^= a;
    r2 ^= b << 8;
    r3 ^= b;
    r4 ^= c << 8;
    r5 ^= c;
    r6 ^= d << 8;
    r7 ^= d;
    a = ((r0 >>> 16) ^ r2) & TWOS;
    b = ((r1 >>> 16) ^ r3) & TWOS;
    c = ((r4 >>> 16) ^ r6) & TWOS;
    d = ((r5 >>> 16) ^ r7) & TWOS;
    r0 ^= a << 16;
    r2 ^= a;
    r1 ^= b << 16;
    r3 ^= b;
    r4 ^= c << 16;
    r6 ^= c;
    r5 ^= d << 16;
    r7 ^= d;
    long fours = 0xFFFFFFFFL;
    put8(out, to, (r0 & fours) | r4 << 32);
    put8(out, to + outStride, (r1 & fours) | r5 << 32);
    put8(out, to + 2 * outStride, (r2 & fours) | r6 << 32);
    put8(out, to + 3 * outStride, (r3 & fours) | r7 << 32);
    put8(out, to + 4 * outStride, r0 >>> 32 | (r4 & ~fours));
    put8(out, to + 5 * outStride, r1 >>> 32 | (r5 & ~fours));
    put8(out, to + 6 * outStride, r2 >>> 32 | (r6 & ~fours));
    put8(out, to + 7 * outStride, r3 >>> 32 | (r7 & ~fours));
  }

  /** Undoes {@link #turn} for the middle four columns, the only ones that most filters change. */
  static void turnBack(byte[] in, byte[] out, int block, int stride) {
    long r0 = get8(in, 16);
    long r1 = get8(in, 24);
    long r2 = get8(in, 32);
    long r3 = get8(in, 40);
    long a = ((r0 >>> 8) ^ r1) & ONES;
    long b = ((r2 >>> 8) ^ r3) & ONES;
    r0 ^= a << 8;
    r1 ^= a;
    r2 ^= b << 8;
    r3 ^= b;
    a = ((r0 >>> 16) ^ r2) & TWOS;
    b = ((r1 >>> 16) ^ r3) & TWOS;
    putRows(out, block + 2, stride, r0 ^ (a << 16));
    putRows(out, block + 2 + stride, stride, r1 ^ (b << 16));
    putRows(out, block + 2 + 2 * stride, stride, r2 ^ a);
    putRows(out, block + 2 + 3 * stride, stride, r3 ^ b);
  }

  private static void putRows(byte[] out, int to, int stride, long rows) {
    put4(out, to, (int) rows);
    put4(out, to + 4 * stride, (int) (rows >>> 32));
  }
}
