package dev.saccade.encoder.internal.residual;

import dev.saccade.encoder.internal.entropy.BlockKind;
import dev.saccade.encoder.internal.picture.Qp;

/** The quantiser's factors for one QP and transform size, by raster position in a quadrant. */
final class Scaling {
  /**
   * The dead zones' widths, in 256ths of a step. With the quantiser's rounding, each reaches 256.
   */
  private static final int NARROWEST_ZONE = 172;

  private static final int ZONE_SHIFT = 4;
  private static final int ZONES = 12;

  /** normAdjust4x4 and normAdjust8x8 (8.5.9), by QP % 6 and the position's class. */
  private static final int[][] RESCALE_4X4 = {
    {10, 16, 13}, {11, 18, 14}, {13, 20, 16}, {14, 23, 18}, {16, 25, 20}, {18, 29, 23}
  };

  private static final int[][] RESCALE_8X8 = {
    {20, 18, 32, 19, 25, 24}, {22, 19, 35, 21, 28, 26}, {26, 23, 42, 24, 33, 31},
    {28, 25, 45, 26, 35, 33}, {32, 28, 51, 30, 40, 38}, {36, 32, 58, 34, 46, 43}
  };

  private static final int[] CLASS_4X4 = {0, 2, 2, 1};
  private static final int[] CLASS_8X8 = {0, 3, 4, 3, 3, 1, 5, 1, 4, 5, 2, 5, 3, 1, 5, 1};

  /** The gain of a forward and an inverse pass together at each frequency, times 32. */
  private static final int[] GAIN_4X4 = {128, 160};

  private static final int[] GAIN_8X8 = {256, 289, 160, 289};

  /** The squared length of a forward 4x4 basis row, times 32. For 8x8 it equals the gain. */
  private static final int[] NORM_4X4 = {128, 320};

  /** The largest that any QP needs. */
  static final int SHIFT = 9 + Qp.MAX / 6;

  private static final Scaling[] ALL = new Scaling[2 * (Qp.MAX + 1)];

  static {
    for (int i = 0; i < ALL.length; i++) {
      ALL[i] = new Scaling(i >> 1, (i & 1) != 0);
    }
  }

  /**
   * By kind of block and place in a group of levels, three fields in a long. From bit 0, the
   * coefficient's place in its quadrant. From bit 16, the position's true squared step against the
   * QP's nominal one, in 4096ths: they differ by a few percent, which matters, as a poor
   * prediction's error is a hundred times what its levels leave. From bit 32, a factor: a
   * coefficient times it, shifted right by {@link #SHIFT}, is in 256ths of a step.
   */
  final long[][] places = new long[BlockKind.COUNT][];

  /** A level times this is what the decoder transforms; for 8x8 blocks, four times that. */
  final int[] inverse = new int[64];

  /** For each dead zone, the largest magnitude inside it. */
  final short[][] deadZones = new short[ZONES][64];

  /** The same for DC coefficients after their second transform. */
  final int[] dcDeadZones = new int[ZONES];

  private Scaling(int qp, boolean large) {
    int shift = (large ? 9 : 8) + qp / 6;
    int[] forward = new int[64];
    int[] weights = new int[64];
    for (int i = 0; i < 64; i++) {
      int x = i & (large ? 3 : 1);
      int y = i >> 3 & (large ? 3 : 1);
      int rescale =
          large
              ? RESCALE_8X8[qp % 6][CLASS_8X8[4 * y + x]]
              : RESCALE_4X4[qp % 6][CLASS_4X4[2 * y + x]];
      long divisor =
          (long) rescale * (large ? GAIN_8X8[x] * GAIN_8X8[y] : GAIN_4X4[x] * GAIN_4X4[y]);
      forward[i] = (int) (((1L << (large ? 34 : 31)) + divisor / 2) / divisor);
      inverse[i] = rescale << (qp / 6);
      long norm = large ? GAIN_8X8[x] * GAIN_8X8[y] : NORM_4X4[x] * NORM_4X4[y];
      long ratio = (1L << (large ? 36 : 35)) / ((long) forward[i] * Qp.step16(qp % 6));
      weights[i] = (int) ((ratio * ratio / norm + 512) >> 10);
      for (int zone = 0; zone < ZONES; zone++) {
        deadZones[zone][i] = (short) (Math.ceilDiv(zoneWidth(zone) << shift, 2 * forward[i]) - 1);
      }
    }
    for (int zone = 0; zone < ZONES; zone++) {
      dcDeadZones[zone] = Math.ceilDiv(zoneWidth(zone) << shift, forward[0]) - 1;
    }
    for (int kind = 0; kind < BlockKind.COUNT; kind++) {
      if (large == (kind == BlockKind.LUMA_8X8)) {
        places[kind] = placesOf(kind, forward, weights, SHIFT - shift);
      }
    }
  }

  private static long[] placesOf(int kind, int[] forward, int[] weights, int scale) {
    // The second transform doubles DC coefficients.
    boolean dc = kind == BlockKind.LUMA_DC || kind == BlockKind.CHROMA_DC;
    long[] places = new long[dc ? BlockKind.last(kind) + 1 : 64];
    for (int position = 0; position < places.length; position++) {
      int i =
          switch (kind) {
            case BlockKind.LUMA_8X8 -> Scan.TO_RASTER_8X8[position];
            case BlockKind.LUMA_DC -> Scan.BLOCK[position];
            case BlockKind.CHROMA_DC -> position;
            default -> Scan.TO_RASTER_4X4[position];
          };
      long factor = dc ? forward[0] : 2 * forward[i];
      places[position] = factor << (32 + scale) | (long) weights[dc ? 0 : i] << 16 | i;
    }
    return places;
  }

  static Scaling of(int qp, boolean is8x8) {
    return ALL[2 * qp + (is8x8 ? 1 : 0)];
  }

  static int zoneWidth(int zone) {
    return NARROWEST_ZONE + (zone << ZONE_SHIFT);
  }

  /** The widest dead zone within so many 256ths of a step, or else the narrowest. */
  static int zoneWithin(int width) {
    return Math.max(0, Math.min(ZONES - 1, (width - NARROWEST_ZONE) >> ZONE_SHIFT));
  }
}
