package dev.saccade.encoder.internal.residual;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Toolset;

/**
 * Chooses the levels of one block, at one QP. Measured in steps, a coefficient's error is the
 * picture's error, so what each level gains and costs is known without an inverse transform. Only
 * the coefficients outside the dead zone are ever visited.
 */
final class Quantizer {
  /** The largest level that CAVLC can write in every state. */
  private static final int MAX_LEVEL = 2063;

  /** Charged for a level past that, so that the macroblock goes as PCM. */
  private static final int OVERFLOW_BITS = 4096 * BitCosts.BIT;

  /** The trellis starts from the nearest level. */
  private static final int ROUNDING = 128;

  /** A level's bits are priced at so many sixteenths of lambda. */
  private static final int INTRA_PRICE = 16;

  private static final int INTER_PRICE = 18;

  /** The candidates, signed and in 256ths of a step, by their place in a group of levels. */
  final int[] scaled = new int[64];

  /** Their {@link Scaling#weights}. */
  final int[] weights = new int[64];

  Scaling small = Scaling.of(0, false);
  Scaling large = Scaling.of(0, true);
  int zone;

  /** Of the levels kept since they were last zeroed: the error removed, and 256ths of a bit. */
  long gain;

  int bits;

  private final byte[] positions = new byte[64];
  private final long[] gains = new long[64];
  private final int[] costs = new int[64];
  private BitCosts model;
  private boolean trellis;
  private boolean decimate;
  private int rounding;
  private long price;
  private long basePrice;
  private int squaredStep;

  Quantizer(BitCosts model) {
    this.model = model;
  }

  void use(Toolset tools, BitCosts newModel) {
    model = newModel;
    trellis = tools.has(Tool.TRELLIS);
    decimate = tools.has(Tool.DECIMATE);
  }

  void setQp(int qp, long lambda256) {
    small = Scaling.of(qp, false);
    large = Scaling.of(qp, true);
    squaredStep = Qp.step16(qp) * Qp.step16(qp);
    basePrice = Math.max(1, lambda256 * 256 / squaredStep);
  }

  void setIntra(boolean intra) {
    zone = trellis ? Scaling.TRELLIS : intra ? Scaling.INTRA : Scaling.INTER;
    rounding = trellis ? ROUNDING : 256 - Scaling.zoneWidth(zone);
    price = (basePrice * (intra ? INTRA_PRICE : INTER_PRICE)) >> 4;
  }

  /** The squared step, in 256ths. */
  int squaredStep() {
    return squaredStep;
  }

  /** {@link #gain} as squared error in 256ths. */
  long errorRemoved() {
    return (gain * squaredStep) >> 16;
  }

  /** Whether levels with these totals are to be dropped after all. */
  boolean drops(long totalGain, int totalBits) {
    return decimate && totalGain <= price * totalBits;
  }

  /**
   * Quantises the block whose candidates, as bits by scan position, start at {@code offset} in
   * {@link #scaled}, into {@code values} from {@code at + offset}. Returns the positions kept.
   */
  long choose(int kind, long candidates, int offset, short[] values, int at) {
    int count = 0;
    int state = 0;
    while (candidates != 0) {
      int position = 63 - Long.numberOfLeadingZeros(candidates);
      candidates ^= 1L << position;
      int value = scaled[offset + position];
      int magnitude = Math.abs(value);
      int level = (magnitude + rounding) >> 8;
      int cost = model.level(kind, state, level);
      int weight = weights[offset + position];
      long removed = removed(magnitude, level, weight);
      if (trellis && level > 1 && (magnitude & 255) >= 128) {
        int lowerCost = model.level(kind, state, level - 1);
        if (removed - removed(magnitude, level - 1, weight) < price * (cost - lowerCost)) {
          removed = removed(magnitude, --level, weight);
          cost = lowerCost;
        }
      }
      cost += model.inner(kind, position);
      if (trellis && removed < price * cost) {
        continue;
      }
      if (level > MAX_LEVEL) {
        level = MAX_LEVEL;
        cost = OVERFLOW_BITS;
      }
      values[at + offset + position] = (short) ((level ^ (value >> 31)) - (value >> 31));
      positions[count] = (byte) position;
      gains[count] = removed;
      costs[count++] = cost;
      state = BitCosts.levelState(state, level);
    }
    return chooseEnd(kind, count);
  }

  /** The magnitude was rounded down, so it is taken as half a unit more. */
  private static long removed(int magnitude, int level, int weight) {
    return ((long) level * weight * (2 * magnitude + 1 - (level << 8))) >> 4;
  }

  /** Ends the block at the level past which the rest would cost more than they give. */
  private long chooseEnd(int kind, int count) {
    long kept = 0;
    long keptGain = 0;
    int keptBits = 0;
    long bestProfit = 0;
    long present = 0;
    long sumGain = 0;
    int sumBits = 0;
    for (int i = count - 1; i >= 0; i--) {
      present |= 1L << positions[i];
      sumGain += gains[i];
      sumBits += costs[i];
      int total = sumBits + model.ending(kind, positions[i]);
      long profit = sumGain - price * total;
      if (profit > bestProfit || !decimate) {
        bestProfit = profit;
        kept = present;
        keptGain = sumGain;
        keptBits = total;
      }
    }
    gain += keptGain;
    bits += keptBits;
    return kept;
  }
}
