package dev.saccade.picture.internal.stabilise;

/**
 * The cubic filter's weights for a run of eight samples, for each phase at which the run starts and
 * each slope along it. With these a kernel only multiplies and adds.
 */
final class Taps {
  /** Samples in a run. */
  static final int RUN = 8;

  /** Places are in samples with this many fractional bits. */
  static final int PLACE_BITS = 16;

  static final int PHASE_BITS = 5;
  static final int PHASES = 1 << PHASE_BITS;

  /**
   * A slope is what the place gains from one sample to the next, with this many fractional bits.
   */
  static final int SLOPE_BITS = 7;

  /** A sample's weights add up to one with this many fractional bits. */
  static final int WEIGHT_BITS = 6;

  static final int HALF = 1 << (WEIGHT_BITS - 1);

  /** Across, a run must lie within one load of sixteen samples; down, within five rows. */
  static final int MAX_SLOPE_ACROSS = 48;

  static final int MAX_SLOPE_DOWN = 18;

  /** An entry is five rows of {@link #RUN} numbers. */
  static final int ENTRY = 5 * RUN;

  /** Keys's parameter in sixteenths: between the exact -8, which is a little soft, and -12. */
  private static final int SHARPNESS = -10;

  private static final int ONE = 1 << SLOPE_BITS;

  /** Four rows of weights, then where each sample's first two taps are, as a pair of bytes. */
  static final short[] ACROSS = new short[(2 * MAX_SLOPE_ACROSS + 1) * PHASES * ENTRY];

  /** The weights of five rows, of which each sample uses four. */
  static final short[] DOWN = new short[(2 * MAX_SLOPE_DOWN + 1) * PHASES * ENTRY];

  static {
    short[] weights = cubic();
    for (int slope = -MAX_SLOPE_ACROSS; slope <= MAX_SLOPE_ACROSS; slope++) {
      for (int phase = 0; phase < PHASES; phase++) {
        fill(weights, slope, phase);
      }
    }
  }

  private Taps() {}

  /** Where a slope's entries begin. Across, the slope is what is gained beyond a whole sample. */
  static int across(int slope) {
    return (slope + MAX_SLOPE_ACROSS) * PHASES * ENTRY;
  }

  /** Down, the phase is that of the run's highest sample. */
  static int down(int slope) {
    return (slope + MAX_SLOPE_DOWN) * PHASES * ENTRY;
  }

  /** Where the entry for a place stands among those of a slope. */
  static int entry(int place) {
    return (place >> (PLACE_BITS - PHASE_BITS) & (PHASES - 1)) * ENTRY;
  }

  private static void fill(short[] weights, int slope, int phase) {
    int start = phase << (SLOPE_BITS - PHASE_BITS);
    for (int lane = 0; lane < RUN; lane++) {
      int x = start + lane * (ONE + slope);
      int y = start + lane * slope - Math.min(0, (RUN - 1) * slope);
      int at = phase * ENTRY + lane;
      ACROSS[across(slope) + at + 4 * RUN] = (short) (x / ONE | (x / ONE + 1) << Byte.SIZE);
      for (int tap = 0; tap < 4; tap++) {
        ACROSS[across(slope) + at + tap * RUN] = weights[4 * (x % ONE) + tap];
        if (Math.abs(slope) <= MAX_SLOPE_DOWN) {
          DOWN[down(slope) + at + (y / ONE + tap) * RUN] = weights[4 * (y % ONE) + tap];
        }
      }
    }
  }

  /** The outer weights are rounded; the inner ones then make the sum and the place right. */
  private static short[] cubic() {
    short[] weights = new short[4 * ONE];
    int whole = 1 << WEIGHT_BITS;
    for (int t = 0; t < ONE; t++) {
      int before = outer(t);
      int after = outer(ONE - t);
      int next = (t * whole + ONE / 2) / ONE + before - 2 * after;
      weights[4 * t] = (short) before;
      weights[4 * t + 1] = (short) (whole - before - next - after);
      weights[4 * t + 2] = (short) next;
      weights[4 * t + 3] = (short) after;
    }
    return weights;
  }

  /** a t (1 - t)^2 */
  private static int outer(int t) {
    int bits = 3 * SLOPE_BITS + 4 - WEIGHT_BITS;
    return (SHARPNESS * t * (ONE - t) * (ONE - t) + (1 << (bits - 1))) >> bits;
  }
}
