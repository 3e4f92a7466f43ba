package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

/** Block comparisons, a sample at a time. */
public final class ScalarMetrics implements Metrics {
  @Override
  public int sad16(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    return sad(source, at, other, otherAt, stride, 16, height);
  }

  @Override
  public int sad8(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    return sad(source, at, other, otherAt, stride, 8, height);
  }

  @Override
  public int roughSad16(byte[] source, int at, byte[] other, int otherAt, int stride) {
    int sum = 0;
    for (int y = 0; y < 16; y += 2) {
      sum += sad(source, at + y * STRIDE, other, otherAt + y * stride, stride, 16, 1);
    }
    return 2 * sum;
  }

  private static int sad(
      byte[] source, int at, byte[] other, int otherAt, int stride, int width, int height) {
    int sum = 0;
    for (int y = 0; y < height; y++, at += STRIDE, otherAt += stride) {
      for (int x = 0; x < width; x++) {
        sum += Math.abs((source[at + x] & 255) - (other[otherAt + x] & 255));
      }
    }
    return sum;
  }

  @Override
  public int sadToMean16(
      byte[] source, int at, byte[] other, int first, int second, int stride, int height) {
    int sum = 0;
    for (int y = 0; y < height; y++, at += STRIDE, first += stride, second += stride) {
      for (int x = 0; x < 16; x++) {
        int mean = ((other[first + x] & 255) + (other[second + x] & 255) + 1) >> 1;
        sum += Math.abs((source[at + x] & 255) - mean);
      }
    }
    return sum;
  }

  @Override
  public int satd16(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    return satd(source, at, other, otherAt, stride, 16, height);
  }

  @Override
  public int satd8(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    return satd(source, at, other, otherAt, stride, 8, height);
  }

  private static int satd(
      byte[] source, int at, byte[] other, int otherAt, int stride, int width, int height) {
    int sum = 0;
    for (int y = 0; y < height; y += 4) {
      for (int x = 0; x < width; x += 4) {
        sum += satd4x4(source, at + y * STRIDE + x, other, otherAt + y * stride + x, stride);
      }
    }
    return sum;
  }

  /** {@link #satd8} of one 4x4 block, which is too small to gain from vectors. */
  public static int satd4x4(byte[] source, int at, byte[] other, int otherAt, int stride) {
    int sum = 0;
    // Each of a row's four horizontal coefficients takes 16 bits of a long.
    long a = rowCoefficients(source, at, other, otherAt);
    long b = rowCoefficients(source, at + STRIDE, other, otherAt + stride);
    long c = rowCoefficients(source, at + 2 * STRIDE, other, otherAt + 2 * stride);
    long d = rowCoefficients(source, at + 3 * STRIDE, other, otherAt + 3 * stride);
    for (int shift = 0; shift < 64; shift += 16) {
      int p = (short) (a >> shift);
      int q = (short) (b >> shift);
      int r = (short) (c >> shift);
      int s = (short) (d >> shift);
      // |u + v| + |u - v| is twice the larger of |u| and |v|.
      sum +=
          Math.max(Math.abs(p + q), Math.abs(r + s)) + Math.max(Math.abs(p - q), Math.abs(r - s));
    }
    return sum;
  }

  private static long rowCoefficients(byte[] source, int at, byte[] other, int otherAt) {
    int own = Bytes.get4(source, at);
    int theirs = Bytes.get4(other, otherAt);
    int a = (own & 255) - (theirs & 255);
    int b = (own >> 8 & 255) - (theirs >> 8 & 255);
    int c = (own >> 16 & 255) - (theirs >> 16 & 255);
    int d = (own >>> 24) - (theirs >>> 24);
    return ((a + b + c + d) & 0xFFFFL)
        | ((a + b - c - d) & 0xFFFFL) << 16
        | ((a - b + c - d) & 0xFFFFL) << 32
        | ((a - b - c + d) & 0xFFFFL) << 48;
  }

  @Override
  public int squaredErrors(byte[] source, int at, byte[] prediction, int[] halves) {
    for (int half = 0; half < 12; half++) {
      int start = (half >> 2) * 8 * STRIDE + (half & 3) * 4;
      int sum = 0;
      for (int row = start; row < start + 8 * STRIDE; row += STRIDE) {
        for (int x = 0; x < 4; x++) {
          int error = (source[at + row + x] & 255) - (prediction[row + x] & 255);
          sum += error * error;
        }
      }
      halves[half] = sum;
    }
    return sad16(source, at, prediction, 0, STRIDE, 16);
  }

  @Override
  public long errorAt(
      byte[] source, int at, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride) {
    int squares = 0;
    for (int i = 0; i < Tile.CHROMA; i++) {
      int error = (source[at + i] & 255) - (luma[lumaAt + (i >> 4) * stride + (i & 15)] & 255);
      squares += error * error;
    }
    for (int i = 0; i < Tile.SIZE - Tile.CHROMA; i++) {
      int interleaved = chromaAt + (i >> 4) * stride + 2 * (i & 7) + (i >> 3 & 1);
      int error = (source[at + Tile.CHROMA + i] & 255) - (chroma[interleaved] & 255);
      squares += error * error;
    }
    return (long) sad16(source, at, luma, lumaAt, stride, 16) << 32 | squares;
  }

  @Override
  public void moments(byte[] source, int at, int[] halves) {
    for (int half = 0; half < 12; half++) {
      int start = at + (half >> 2) * 8 * STRIDE + (half & 3) * 4;
      int squares = 0;
      int sum = 0;
      for (int i = 0; i < 32; i++) {
        int sample = source[start + (i >> 2) * STRIDE + (i & 3)] & 255;
        squares += sample * sample;
        sum += sample;
      }
      halves[half] = squares;
      halves[12 + half] = sum;
    }
  }
}
