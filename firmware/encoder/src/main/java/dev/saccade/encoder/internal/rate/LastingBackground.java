package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Macroblock;
import java.util.Arrays;

/**
 * Lowers the QP where the picture lasts. An error that coding leaves in place is inherited by the
 * next frame, and the one after; where that has been so, it is likely to go on, and removing the
 * error once pays many times. Looking back in place of ahead keeps the encoder free of delay.
 */
public final class LastingBackground {
  private static final int WHOLE = 128 << 8;
  private static final int PRIOR = 120;
  private static final int MEMORY = 3;
  private static final int KEY_STRENGTH = 24;
  private static final int ANCHOR_STRENGTH = 24;
  private static final int OTHER_STRENGTH = 0;
  private static final int NEUTRAL_LOG = 768;
  private static final int HORIZON = 40;
  private static final int MOST_RAISE = 2;
  private static final int STICKY = 256;

  /**
   * For each macroblock, the share of its error that recent frames passed on, of {@link #WHOLE}.
   */
  private final int[] shares;

  /** The QP's offset, in 256ths, by the share in 256ths. */
  private final int[] offsets = new int[257];

  public LastingBackground(Geometry geometry) {
    shares = new int[geometry.macroblocks()];
    forget();
  }

  /** For a new scene. */
  public void forget() {
    Arrays.fill(shares, PRIOR << 8);
  }

  /** Learns from a P picture. */
  public void observe(Macroblock[] macroblocks) {
    for (int i = 0; i < shares.length; i++) {
      shares[i] += ((macroblocks[i].inherited << 8) - shares[i]) >> MEMORY;
    }
  }

  /** Offsets each macroblock's QP from the picture's, by how many frames will inherit it. */
  public void fill(byte[] qps, int qp, int layer, int framesLeft, int lowest, int highest) {
    int strength =
        layer == Layer.KEY
            ? KEY_STRENGTH
            : layer == Layer.ANCHOR || layer == Layer.GROUP_LEAD || layer == Layer.FLAT ? ANCHOR_STRENGTH : OTHER_STRENGTH;
    int horizon = Math.min(HORIZON, framesLeft);
    for (int share = 0; share < offsets.length; share++) {
      // Close to the sum of share^k over the horizon, in 256ths.
      long heirs = 256 + 256L * horizon * share / (256 + (long) horizon * (256 - share));
      int log = FixedPoint.log2(heirs) - 8 * 256;
      offsets[share] = Math.min(256 * MOST_RAISE, (NEUTRAL_LOG - log) * strength / 16);
    }
    int offset = 0;
    for (int i = 0; i < shares.length; i++) {
      int wanted = offsets[shares[i] * 256 / WHOLE];
      // Each change of QP costs bits, so a small one is not made.
      if (Math.abs(wanted - 256 * offset) > STICKY) {
        offset = (wanted + 128) >> 8;
      }
      qps[i] = (byte) Math.max(lowest, Math.min(highest, qp + offset));
    }
  }
}
