package dev.saccade.hal.sim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Bilinear sampling of a plane along a straight line, to a sixteenth of a sample. */
final class Resampler {
  /** One sample, in the 16.16 fixed point of coordinates. */
  static final int ONE = 1 << 16;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;
  private static final long HALF_IN_EACH_LANE = 0x0080008000800080L;
  private static final int HALF_A_SIXTEENTH = ONE / 32;

  /** Within this of a plain shift, eight samples that share one phase err by under 0.15 each. */
  private static final int MAX_SKEW = ONE / 24;

  private Resampler() {}

  /** Writes {@code count} samples from (x, y) in steps of (dx, dy). Edges mirror the plane. */
  static void line(
      byte[] source,
      int plane,
      int width,
      int height,
      int x,
      int y,
      int dx,
      int dy,
      byte[] target,
      int at,
      int count) {
    int u = x + HALF_A_SIXTEENTH;
    int v = y + HALF_A_SIXTEENTH;
    int end = at + count;
    if (!inside(u, u + dx * count, width) || !inside(v, v + dy * count, height)) {
      for (int i = at; i < end; i++, u += dx, v += dy) {
        int mirroredU = mirror(u, width);
        int mirroredV = mirror(v, height);
        int from = plane + (mirroredV >> 16) * width + (mirroredU >> 16);
        target[i] =
            one(source, from, width > 1 ? 1 : 0, height > 1 ? width : 0, mirroredU, mirroredV);
      }
      return;
    }
    int i = at;
    if (Math.abs(dx - ONE) <= MAX_SKEW && Math.abs(dy) <= MAX_SKEW) {
      for (; i + 8 <= end; i += 8, u += 8 * dx, v += 8 * dy) {
        int sharedU = u + (dx - ONE) * 7 / 2;
        int sharedV = v + dy * 7 / 2;
        int from = plane + (sharedV >> 16) * width + (sharedU >> 16);
        LONGS.set(target, i, eight(source, from, width, sharedU, sharedV));
      }
    }
    for (; i < end; i++, u += dx, v += dy) {
      target[i] = one(source, plane + (v >> 16) * width + (u >> 16), 1, width, u, v);
    }
  }

  private static boolean inside(int first, int last, int size) {
    return Math.min(first, last) >= ONE && Math.max(first, last) < (size - 2) * ONE;
  }

  /** The result lies below the last sample, so that it always has a neighbour after it. */
  private static int mirror(int coordinate, int size) {
    int last = Math.max(1, (size - 1) * ONE);
    if (coordinate >= 0 && coordinate < last) {
      return coordinate;
    }
    int folded = Math.floorMod(coordinate, 2 * last);
    return folded < last ? folded : 2 * last - 1 - folded;
  }

  private static byte one(byte[] source, int from, int right, int down, int u, int v) {
    int fx = u >> 12 & 15;
    int fy = v >> 12 & 15;
    int top = (source[from] & 0xff) * (16 - fx) + (source[from + right] & 0xff) * fx;
    int bottom =
        (source[from + down] & 0xff) * (16 - fx) + (source[from + down + right] & 0xff) * fx;
    return (byte) ((top * (16 - fy) + bottom * fy + 128) >> 8);
  }

  /** What {@link #one} gives for eight samples in a row, in two sets of four 16-bit lanes. */
  private static long eight(byte[] source, int from, int down, int u, int v) {
    long fx = u >> 12 & 15;
    long fy = v >> 12 & 15;
    long top = (long) LONGS.get(source, from);
    long topNext = (long) LONGS.get(source, from + 1);
    long bottom = (long) LONGS.get(source, from + down);
    long bottomNext = (long) LONGS.get(source, from + down + 1);
    long first = (top & EVEN_BYTES) * (16 - fy) + (bottom & EVEN_BYTES) * fy;
    long second = (topNext & EVEN_BYTES) * (16 - fy) + (bottomNext & EVEN_BYTES) * fy;
    long third = (topNext >>> 8 & EVEN_BYTES) * (16 - fy) + (bottomNext >>> 8 & EVEN_BYTES) * fy;
    long even = first * (16 - fx) + second * fx + HALF_IN_EACH_LANE;
    long odd = second * (16 - fx) + third * fx + HALF_IN_EACH_LANE;
    return (even >>> 8 & EVEN_BYTES) | (odd & ~EVEN_BYTES);
  }
}
