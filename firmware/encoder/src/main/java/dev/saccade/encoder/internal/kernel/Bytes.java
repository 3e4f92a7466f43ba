package dev.saccade.encoder.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves samples four or eight at a time. The first sample is the lowest byte. */
public final class Bytes {
  /** Times a sample, gives eight copies of it. */
  public static final long EIGHT_COPIES = 0x0101010101010101L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  public static long get8(byte[] data, int at) {
    return (long) LONGS.get(data, at);
  }

  public static void put8(byte[] data, int at, long samples) {
    LONGS.set(data, at, samples);
  }

  public static int get4(byte[] data, int at) {
    return (int) INTS.get(data, at);
  }

  public static void put4(byte[] data, int at, int samples) {
    INTS.set(data, at, samples);
  }

  /** The sum of eight samples. */
  public static int sum(long samples) {
    long evens = 0x00FF00FF00FF00FFL;
    return sumOfWords((samples & evens) + ((samples >>> 8) & evens));
  }

  /** The sum of the four words of a long, which must fit a word. */
  static int sumOfWords(long words) {
    return (int) ((words * 0x0001000100010001L) >>> 48);
  }

  public static byte clip(int sample) {
    return (byte) Math.max(0, Math.min(255, sample));
  }

  /** Copies an 8x8 block with rows and columns exchanged, by swapping ever larger squares. */
  public static void transpose(byte[] in, int from, int inStride, byte[] out, int to, int stride) {
    long r0 = get8(in, from);
    long r1 = get8(in, from + inStride);
    long r2 = get8(in, from + 2 * inStride);
    long r3 = get8(in, from + 3 * inStride);
    long r4 = get8(in, from + 4 * inStride);
    long r5 = get8(in, from + 5 * inStride);
    long r6 = get8(in, from + 6 * inStride);
    long r7 = get8(in, from + 7 * inStride);
    long ones = 0x00FF00FF00FF00FFL;
    long a = ((r0 >>> 8) ^ r1) & ones;
    long b = ((r2 >>> 8) ^ r3) & ones;
    long c = ((r4 >>> 8) ^ r5) & ones;
    long d = ((r6 >>> 8) ^ r7) & ones;
    r0 ^= a << 8;
    r1 ^= a;
    r2 ^= b << 8;
    r3 ^= b;
    r4 ^= c << 8;
    r5 ^= c;
    r6 ^= d << 8;
    r7 ^= d;
    long twos = 0x0000FFFF0000FFFFL;
    a = ((r0 >>> 16) ^ r2) & twos;
    b = ((r1 >>> 16) ^ r3) & twos;
    c = ((r4 >>> 16) ^ r6) & twos;
    d = ((r5 >>> 16) ^ r7) & twos;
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
    put8(out, to + stride, (r1 & fours) | r5 << 32);
    put8(out, to + 2 * stride, (r2 & fours) | r6 << 32);
    put8(out, to + 3 * stride, (r3 & fours) | r7 << 32);
    put8(out, to + 4 * stride, r0 >>> 32 | (r4 & ~fours));
    put8(out, to + 5 * stride, r1 >>> 32 | (r5 & ~fours));
    put8(out, to + 6 * stride, r2 >>> 32 | (r6 & ~fours));
    put8(out, to + 7 * stride, r3 >>> 32 | (r7 & ~fours));
  }
}
