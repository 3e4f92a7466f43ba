package dev.saccade.hal.board.jpeg;

import dev.saccade.hal.internal.Words;

/**
 * The 8x8 inverse DCT of T.81 A.3.3 in fixed point, factored as by Arai, Agui and Nakajima: five
 * multiplications for eight samples, once the coefficients are scaled by {@link #gain}. Most blocks
 * have no high frequencies, and their work is left out. For one thread.
 */
final class InverseDct {
  /** The fraction that the scaled coefficients carry. */
  private static final int GAIN_BITS = 13;

  /** The two passes multiply by 8. */
  private static final int SHIFT = GAIN_BITS + 3;

  /** Added to the lowest frequency, it moves every sample up by 128 and rounds it. */
  private static final int BIAS = (128 << SHIFT) + (1 << (SHIFT - 1));

  private static final int FACTOR_BITS = 16;
  private static final int TWO_COS_4 = factor(2 * cosine(4));
  private static final int TWO_COS_2 = factor(2 * cosine(2));
  private static final int TWO_COS_2_LESS_6 = factor(2 * (cosine(2) - cosine(6)));
  private static final int TWO_COS_2_PLUS_6 = factor(2 * (cosine(2) + cosine(6)));

  // Sets of places in the block, with bit 8 * row + column for each.
  private static final long FIRST_ROW = 0xff;
  private static final long FIRST_COLUMN = Words.ONES;
  private static final long RIGHT_HALF = 0xf0f0_f0f0_f0f0_f0f0L;

  /** The scaled coefficients, row by row. {@link #apply} leaves them all zero. */
  final int[] block = new int[64];

  /** Between the passes. */
  private final int[] columns = new int[64];

  /** What the coefficient at this place in the block must be multiplied by. */
  static double gain(int place) {
    return lineGain(place % 8) * lineGain(place / 8) * (1 << GAIN_BITS);
  }

  /** Writes the samples of a block whose coefficients are zero but at the {@code places} set. */
  void apply(long places, byte[] plane, int offset, int stride) {
    block[0] += BIAS;
    if (places == 1) {
      repeatRow(clamp(block[0] >> SHIFT) * Words.ONES, plane, offset, stride);
      block[0] = 0;
      return;
    }
    boolean narrow = (places & RIGHT_HALF) == 0;
    for (int x = 0; x < (narrow ? 4 : 8); x++) {
      if ((places >>> x & FIRST_COLUMN & ~FIRST_ROW) == 0) {
        flatColumn(x);
      } else {
        column(x);
      }
    }
    if ((places & ~FIRST_ROW) == 0) {
      repeatRow(narrow ? narrowRow(0) : row(0), plane, offset, stride);
    } else if (narrow) {
      narrowRows(plane, offset, stride);
    } else {
      rows(plane, offset, stride);
    }
  }

  private static void repeatRow(long samples, byte[] plane, int offset, int stride) {
    for (int y = 0; y < 8; y++, offset += stride) {
      Words.put(plane, offset, samples);
    }
  }

  private void narrowRows(byte[] plane, int offset, int stride) {
    for (int at = 0; at < 64; at += 8, offset += stride) {
      Words.put(plane, offset, narrowRow(at));
    }
  }

  private void rows(byte[] plane, int offset, int stride) {
    for (int at = 0; at < 64; at += 8, offset += stride) {
      Words.put(plane, offset, row(at));
    }
  }

  private void flatColumn(int x) {
    int[] out = columns;
    out[x + 56] = out[x + 48] = out[x + 40] = out[x + 32] = block[x];
    out[x + 24] = out[x + 16] = out[x + 8] = out[x] = block[x];
    block[x] = 0;
  }

  // Even frequencies are symmetric about the middle and odd ones are mirrored, so four sums of each
  // give all eight samples.
  private void column(int x) {
    int[] in = block;
    int sum04 = in[x] + in[x + 32];
    int less04 = in[x] - in[x + 32];
    int sum17 = in[x + 8] + in[x + 56];
    int less17 = in[x + 8] - in[x + 56];
    int sum26 = in[x + 16] + in[x + 48];
    int inner = times(in[x + 16] - in[x + 48], TWO_COS_4) - sum26;
    int sum53 = in[x + 40] + in[x + 24];
    int less53 = in[x + 40] - in[x + 24];
    in[x] = in[x + 8] = in[x + 16] = in[x + 24] = 0;
    in[x + 32] = in[x + 40] = in[x + 48] = in[x + 56] = 0;
    int shared = times(less53 + less17, TWO_COS_2);
    int odd0 = sum17 + sum53;
    int odd1 = shared - times(less53, TWO_COS_2_PLUS_6) - odd0;
    int odd2 = times(sum17 - sum53, TWO_COS_4) - odd1;
    int odd3 = shared - times(less17, TWO_COS_2_LESS_6) - odd2;
    int[] out = columns;
    out[x] = sum04 + sum26 + odd0;
    out[x + 56] = sum04 + sum26 - odd0;
    out[x + 8] = less04 + inner + odd1;
    out[x + 48] = less04 + inner - odd1;
    out[x + 16] = less04 - inner + odd2;
    out[x + 40] = less04 - inner - odd2;
    out[x + 24] = sum04 - sum26 + odd3;
    out[x + 32] = sum04 - sum26 - odd3;
  }

  /** As {@link #column}, along a row and on to samples. */
  private long row(int at) {
    int[] in = columns;
    int sum17 = in[at + 1] + in[at + 7];
    int less17 = in[at + 1] - in[at + 7];
    int sum04 = in[at] + in[at + 4];
    int less04 = in[at] - in[at + 4];
    int sum26 = in[at + 2] + in[at + 6];
    int inner = times(in[at + 2] - in[at + 6], TWO_COS_4) - sum26;
    int sum53 = in[at + 5] + in[at + 3];
    int less53 = in[at + 5] - in[at + 3];
    int shared = times(less53 + less17, TWO_COS_2);
    int odd0 = sum17 + sum53;
    int odd1 = shared - times(less53, TWO_COS_2_PLUS_6) - odd0;
    int odd2 = times(sum17 - sum53, TWO_COS_4) - odd1;
    int odd3 = shared - times(less17, TWO_COS_2_LESS_6) - odd2;
    return samples(
        sum04 + sum26, less04 + inner, less04 - inner, sum04 - sum26, odd0, odd1, odd2, odd3);
  }

  /** {@link #row} where frequencies 4 to 7 are zero. */
  private long narrowRow(int at) {
    int f3 = columns[at + 3];
    int f0 = columns[at];
    int f1 = columns[at + 1];
    int f2 = columns[at + 2];
    int inner = times(f2, TWO_COS_4) - f2;
    int shared = times(f1 - f3, TWO_COS_2);
    int odd1 = shared + times(f3, TWO_COS_2_PLUS_6) - f1 - f3;
    int odd2 = times(f1 - f3, TWO_COS_4) - odd1;
    int odd3 = shared - times(f1, TWO_COS_2_LESS_6) - odd2;
    return samples(f0 + f2, f0 + inner, f0 - inner, f0 - f2, f1 + f3, odd1, odd2, odd3);
  }

  private static long samples(
      int even0, int even1, int even2, int even3, int odd0, int odd1, int odd2, int odd3) {
    long left = four(even0 + odd0, even1 + odd1, even2 + odd2, even3 + odd3);
    long right = four(even3 - odd3, even2 - odd2, even1 - odd1, even0 - odd0);
    return (left & 0xffff_ffffL) | right << Integer.SIZE;
  }

  private static int four(int a, int b, int c, int d) {
    if ((a | b | c | d) >>> (SHIFT + Byte.SIZE) != 0) {
      return clampedFour(a, b, c, d);
    }
    return a >> SHIFT | b >> SHIFT << 8 | c >> SHIFT << 16 | d >> SHIFT << 24;
  }

  private static int clampedFour(int a, int b, int c, int d) {
    return clamp(a >> SHIFT)
        | clamp(b >> SHIFT) << 8
        | clamp(c >> SHIFT) << 16
        | clamp(d >> SHIFT) << 24;
  }

  private static int clamp(int sample) {
    return Math.min(255, Math.max(0, sample));
  }

  private static int times(int value, int factor) {
    return (int) (((long) value * factor) >> FACTOR_BITS);
  }

  private static double lineGain(int frequency) {
    return frequency == 0 ? 1 : Math.sqrt(2) * cosine(frequency);
  }

  private static double cosine(int sixteenths) {
    return Math.cos(sixteenths * Math.PI / 16);
  }

  private static int factor(double value) {
    return (int) Math.round(value * (1 << FACTOR_BITS));
  }
}
