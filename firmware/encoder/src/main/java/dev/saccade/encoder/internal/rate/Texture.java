package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.picture.FixedPoint;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Tuning;
import dev.saccade.encoder.internal.picture.Weights;

/**
 * Adaptive quantisation. An error shows less among detail: as in SSIM, its weight falls with the
 * variance around it. A macroblock's mean weight sets its QP, and each quadrant's own weight sets
 * what its levels and its prediction are worth. One thread owns each.
 */
public final class Texture {
  /** SSIM's constant, in the units of 64 times a variance: detail under this hides nothing. */
  private static final int FLAT_ENERGY = 1872;

  /** No texture hides an error altogether. */
  private static final int LEAST_WEIGHT = 20;

  /** The weight that gets the picture's own QP. */
  private static final int USUAL_WEIGHT = 130;

  /** A quadrant's weight goes so many sixteenths of the way from the mean to its own. */
  private static final int SPREAD = 12;

  /** By 8 x log2 of a quadrant's energy: its weight, from 255 where it is flat. */
  private final int[] weightByEnergy = new int[8 * 22];

  /** By a macroblock's mean weight: its fine QP offset, and 65536 over that weight. */
  private final int[] offsets = new int[256];

  private final int[] reciprocals = new int[256];

  private final int chromaShare;
  private final int[] moments = new int[24];

  public Texture(Tuning tuning) {
    chromaShare = tuning.chromaShare;
    for (int i = 0; i < weightByEnergy.length; i++) {
      int masking = Math.max(0, 32 * i - FixedPoint.log2(FLAT_ENERGY));
      long weight = FixedPoint.exp2(16 * 256 - masking * tuning.masking / 16);
      weightByEnergy[i] = LEAST_WEIGHT + (int) ((weight * (255 - LEAST_WEIGHT)) >> 16);
    }
    for (int weight = 1; weight < 256; weight++) {
      offsets[weight] =
          (FixedPoint.log2(USUAL_WEIGHT) - FixedPoint.log2(weight)) * 3 * Qp.FINE / 256;
      reciprocals[weight] = 65536 / weight;
    }
  }

  /** Returns a tile's weights, a byte each: the luma quadrants', chroma's, and the mean. */
  public long measure(Metrics metrics, byte[] tiles, int at) {
    metrics.moments(tiles, at, moments);
    long packed = 0;
    int sum = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int weight = weight(quadrant);
      packed |= (long) weight << (8 * quadrant);
      sum += weight;
    }
    int chroma = (weight(4) + weight(5)) >> 1;
    int mean = (sum * (16 - chromaShare) + 4 * chroma * chromaShare) >> 6;
    return packed | (long) chroma << 32 | (long) mean << 40;
  }

  private int weight(int quadrant) {
    int sum = moments[12 + 2 * quadrant] + moments[13 + 2 * quadrant];
    int energy =
        moments[2 * quadrant] + moments[2 * quadrant + 1] - ((sum * sum) >> 6) + FLAT_ENERGY;
    int zeros = Integer.numberOfLeadingZeros(energy);
    // The three bits after the first stand in for the logarithm's fraction.
    return weightByEnergy[8 * (31 - zeros) + ((energy << zeros >>> 28) & 7)];
  }

  /** The fine QP offset for a result of {@link #measure}. */
  public int offset(long texture) {
    return offsets[(int) (texture >> 40)];
  }

  /** Sets the quadrants' weights against their macroblock's mean. */
  public void spread(long texture, Weights out) {
    int reciprocal = reciprocals[(int) (texture >> 40)];
    for (int i = 0; i <= Weights.CHROMA; i++) {
      int own = (((int) (texture >> (8 * i)) & 255) * reciprocal) >> 8;
      out.byQuadrant[i] = Weights.ONE + (((own - Weights.ONE) * SPREAD) >> 4);
    }
  }
}
