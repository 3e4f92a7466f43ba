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
}
