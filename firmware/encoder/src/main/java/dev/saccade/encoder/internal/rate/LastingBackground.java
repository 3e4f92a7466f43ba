package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.internal.picture.FixedPoint;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import java.util.Arrays;

/**
 * Lowers the QP where the background lasts. An error that coding leaves in place is inherited by
 * the next frame, and the one after; where that has been so, it is likely to go on, and removing
 * the error once pays many times. Looking back in place of ahead keeps the encoder free of delay.
 */
public final class LastingBackground {
  /** A share of 1. */
  private static final int WHOLE = 128 << 8;

  /** What is assumed of a new scene, in 128ths. */
  private static final int PRIOR = 111;

  /** The shares are means over about so many P pictures. */
  private static final int MEMORY = 8;

  /** A block that moves further than this, in quarter pixels, says nothing of its place. */
  private static final int STILL = 2;

  /** Sixteenths of a QP for each doubling of the frames that will inherit a block. */
  private static final int KEY_STRENGTH = 32;

  private static final int ANCHOR_STRENGTH = 32;

  /** The layers' own offsets already allow for this many heirs: 256 x log2. */
  private static final int USUAL_HEIRS = 512;

  private static final int HORIZON = 40;

  /** Each change of QP costs bits, so one under this many 256ths is not made. */
  private static final int LEAST_CHANGE = 256;

  /** For each macroblock, the share of its error that recent frames passed on. */
  private final int[] shares;

  /** The QP's offset, in 256ths, by the share in 256ths. */
  private final int[] offsets = new int[257];

  private int observed;

  public LastingBackground(Geometry geometry) {
    shares = new int[geometry.macroblocks()];
    forget();
  }

  /** For a new scene. */
  public void forget() {
    Arrays.fill(shares, PRIOR << 8);
    observed = 0;
  }

  /** Learns from a P picture. */
  public void observe(Macroblock[] macroblocks, int framesSpanned) {
    observed = Math.min(observed + 1, MEMORY);
    int weight = 256 / observed;
    for (int i = 0; i < shares.length; i++) {
      Macroblock macroblock = macroblocks[i];
      boolean still = Mv.distance(macroblock.searchVector, Mv.ZERO) <= STILL * framesSpanned;
      shares[i] += (((still ? macroblock.inherited << 8 : 0) - shares[i]) * weight) >> 8;
    }
  }

  /** Whether pictures of a layer are leant on enough for it. */
  public static boolean appliesTo(int layer) {
    return layer == Layer.KEY
        || layer == Layer.ANCHOR
        || layer == Layer.GROUP_LEAD
        || layer == Layer.FLAT;
  }

  /** Lowers each macroblock's QP from the picture's, by how many frames will inherit it. */
  public void fill(byte[] qps, int qp, int layer, int framesLeft, int lowestQp) {
    int strength = layer == Layer.KEY ? KEY_STRENGTH : ANCHOR_STRENGTH;
    int horizon = Math.min(HORIZON, framesLeft);
    for (int share = 0; share < offsets.length; share++) {
      // Close to the sum of share^k over the horizon, in 256ths.
      long heirs = 256 + 256L * horizon * share / (256 + (long) horizon * (256 - share));
      int log = FixedPoint.log2(heirs) - 8 * 256;
      offsets[share] = Math.min(0, (USUAL_HEIRS - log) * strength / 16);
    }
    int offset = 0;
    for (int i = 0; i < shares.length; i++) {
      int wanted = offsets[shares[i] * 256 / WHOLE];
      if (wanted == 0 || Math.abs(wanted - 256 * offset) > LEAST_CHANGE) {
        offset = (wanted + 128) >> 8;
      }
      qps[i] = (byte) Math.max(lowestQp, qp + offset);
    }
  }
}
