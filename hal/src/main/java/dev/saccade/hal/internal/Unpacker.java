package dev.saccade.hal.internal;

/** Rows of interleaved samples into planes, sixteen pixels at a time. */
public final class Unpacker {
  private static final int WORD = Long.BYTES;
  private static final int PIXELS = 2 * WORD;

  private Unpacker() {}

  /**
   * Two rows of YUYV, one after the other in {@code rows}, to two of luma and one each of U and V,
   * which start at those offsets in {@code out}.
   */
  public static void yuyv(byte[] rows, int width, byte[] out, int y, int u, int v) {
    int below = 2 * width;
    int x = 0;
    for (; x + PIXELS <= width; x += PIXELS) {
      long left = eightPixels(rows, 2 * x, width, out, y + x);
      long right = eightPixels(rows, 2 * (x + WORD), width, out, y + x + WORD);
      Words.put(out, u + x / 2, Words.evens(left, right));
      Words.put(out, v + x / 2, Words.odds(left, right));
    }
    for (; x < width; x++) {
      out[y + x] = rows[2 * x];
      out[y + width + x] = rows[below + 2 * x];
      out[(x % 2 == 0 ? u : v) + x / 2] =
          (byte) Words.mean(rows[2 * x + 1], rows[below + 2 * x + 1]);
    }
  }

  /** Writes their luma in both rows, and returns their chroma as UVUVUVUV. */
  private static long eightPixels(byte[] rows, int at, int width, byte[] out, int y) {
    long top0 = Words.get(rows, at);
    long top1 = Words.get(rows, at + WORD);
    long bottom0 = Words.get(rows, at + 2 * width);
    long bottom1 = Words.get(rows, at + 2 * width + WORD);
    Words.put(out, y, Words.evens(top0, top1));
    Words.put(out, y + width, Words.evens(bottom0, bottom1));
    return Words.odds(Words.mean(top0, bottom0), Words.mean(top1, bottom1));
  }

  /** NV12's row of {@code width} bytes of UV pairs to one each of U and V. */
  public static void uv(byte[] row, int width, byte[] out, int u, int v) {
    int x = 0;
    for (; x + PIXELS <= width; x += PIXELS) {
      long left = Words.get(row, x);
      long right = Words.get(row, x + WORD);
      Words.put(out, u + x / 2, Words.evens(left, right));
      Words.put(out, v + x / 2, Words.odds(left, right));
    }
    for (; x < width; x++) {
      out[(x % 2 == 0 ? u : v) + x / 2] = row[x];
    }
  }
}
