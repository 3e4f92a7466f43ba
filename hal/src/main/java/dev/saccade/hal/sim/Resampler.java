package dev.saccade.hal.sim;

import dev.saccade.hal.internal.Words;

/** Bilinear sampling of one plane of a scene along straight lines, to a sixteenth of a sample. */
final class Resampler {
  /** One sample, in the 16.16 fixed point of coordinates. */
  static final int ONE = 1 << 16;

  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;
  private static final long HALF_IN_EACH_LANE = 0x0080008000800080L;
  private static final int HALF_A_SIXTEENTH = ONE / 32;

  private final int plane;
  private final int width;
  private final int height;
  private final int maxError;

  /**
   * Where a line is close to a plain shift, runs of samples share one phase, which is several times
   * faster.
   *
   * @param maxError how far that may move a sample, in the fixed point of coordinates
   */
  Resampler(int plane, int width, int height, int maxError) {
    this.plane = plane;
    this.width = width;
    this.height = height;
    this.maxError = maxError;
  }

  /**
   * Writes {@code count} samples from (x, y) in steps of (dx, dy), and may spoil the seven bytes
   * after them. Past its edges the plane is mirrored.
   */
  void line(byte[] scene, int x, int y, int dx, int dy, byte[] target, int at, int count) {
    int u = x + HALF_A_SIXTEENTH;
    int v = y + HALF_A_SIXTEENTH;
    if (!inside(u, u + dx * count, width - 9) || !inside(v, v + dy * count, height - 2)) {
      singles(scene, u, v, dx, dy, target, at, count);
      return;
    }
    int skew = Math.max(Math.abs(dx - ONE), Math.abs(dy));
    int run =
        skew * 7 <= 2 * maxError ? 8 : skew * 3 <= 2 * maxError ? 4 : skew <= 2 * maxError ? 2 : 1;
    // The shared phase is that of the run's middle.
    u += (dx - ONE) * (run - 1) / 2;
    v += dy * (run - 1) / 2;
    runs(scene, u, v, run * dx, run * dy, target, at, at + count, run);
  }

  private static boolean inside(int first, int last, int limit) {
    return Math.min(first, last) >= ONE && Math.max(first, last) < (limit - 2) * ONE;
  }

  private void singles(
      byte[] scene, int x, int y, int dx, int dy, byte[] target, int at, int count) {
    int right = Math.min(1, width - 1);
    int down = height > 1 ? width : 0;
    for (int i = 0; i < count; i++) {
      int u = mirror(x + i * dx, width);
      int v = mirror(y + i * dy, height);
      int from = plane + (v >> 16) * width + (u >> 16);
      int fx = u >> 12 & 15;
      int fy = v >> 12 & 15;
      int top = (scene[from] & 0xff) * (16 - fx) + (scene[from + right] & 0xff) * fx;
      int bottom =
          (scene[from + down] & 0xff) * (16 - fx) + (scene[from + down + right] & 0xff) * fx;
      target[at + i] = (byte) ((top * (16 - fy) + bottom * fy + 128) >> 8);
    }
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

  /** What {@link #singles} gives for plain shifts, each in two sets of four 16-bit lanes. */
  private void runs(
      byte[] scene, int u, int v, int du, int dv, byte[] target, int at, int end, int run) {
    for (int i = at; i < end; i += run, u += du, v += dv) {
      int from = plane + (v >> 16) * width + (u >> 16);
      long fy = v >> 12 & 15;
      long top = Words.get(scene, from);
      long bottom = Words.get(scene, from + width);
      long first = mix(top & EVEN_BYTES, bottom & EVEN_BYTES, fy);
      long second = mix(top >>> 8 & EVEN_BYTES, bottom >>> 8 & EVEN_BYTES, fy);
      long third =
          first >>> 16 | mix(scene[from + 8] & 0xff, scene[from + width + 8] & 0xff, fy) << 48;
      long fx = u >> 12 & 15;
      long even = mix(first, second, fx) + HALF_IN_EACH_LANE;
      long odd = mix(second, third, fx) + HALF_IN_EACH_LANE;
      Words.put(target, i, (even >>> 8 & EVEN_BYTES) | (odd & ~EVEN_BYTES));
    }
  }

  /** Sixteen times the blend. What one lane borrows from the next is paid back in the sum. */
  private static long mix(long from, long to, long sixteenths) {
    return (from << 4) + (to - from) * sixteenths;
  }
}
