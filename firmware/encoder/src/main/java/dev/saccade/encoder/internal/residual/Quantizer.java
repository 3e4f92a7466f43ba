package dev.saccade.encoder.internal.residual;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.BlockKind;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.picture.Weights;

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

  /** The trellis rounds a little down, by what the next level up typically costs more. */
  private static final int ROUNDING = 84;

  /** An intra level's bits are priced at so many sixteenths of lambda. */
  private static final int INTRA_PRICE = 19;

  Scaling small = Scaling.of(0, false);
  Scaling large = Scaling.of(0, true);
  int zone;

  /** Of the levels kept since they were last zeroed: the error removed, and 256ths of a bit. */
  long gain;

  int bits;

  private final short[] coefficients;

  /** By scan position: the bits of the levels kept after it. */
  private final int[] spentAfter = new int[64];

  private BitCosts model;
  private boolean trellis;
  private boolean decimate;

  /** All ones when a level that does not pay is dropped. */
  private long mayDrop;

  private boolean wideDeadZone;
  private int interPrice;
  private int rounding;
  private long price;
  private long basePrice;
  private long evenPrice;
  private int importance;
  private int squaredStep;

  Quantizer(BitCosts model, short[] coefficients) {
    this.coefficients = coefficients;
    this.model = model;
  }

  void use(Toolset tools, BitCosts newModel) {
    model = newModel;
    wideDeadZone = tools.tuning().wideDeadZone;
    interPrice = tools.tuning().interLevelPrice;
    trellis = tools.has(Tool.TRELLIS);
    decimate = tools.has(Tool.DECIMATE);
    mayDrop = trellis ? -1 : 0;
  }

  void setQp(int qp, long lambda256) {
    small = Scaling.of(qp, false);
    large = Scaling.of(qp, true);
    squaredStep = Qp.step16(qp) * Qp.step16(qp);
    basePrice = Math.max(1, lambda256 * 256 / squaredStep);
  }

  void setIntra(boolean intra) {
    if (trellis) {
      zone = intra || !wideDeadZone ? Scaling.TRELLIS : Scaling.WIDE_TRELLIS;
    } else {
      zone = intra ? Scaling.INTRA : Scaling.INTER;
    }
    rounding = trellis ? ROUNDING : 256 - Scaling.zoneWidth(zone);
    evenPrice = (basePrice * (intra ? INTRA_PRICE : interPrice)) >> 4;
  }

  /** Begins a quadrant whose errors have this weight, with nothing kept and some bits spent. */
  void open(int weight, int openingBits) {
    importance = weight;
    price = Math.max(1, evenPrice * Weights.ONE / weight);
    gain = 0;
    bits = openingBits;
  }

  /** Adds what was kept to a candidate's totals. */
  void addTo(Candidate out) {
    long removed = (gain * squaredStep) >> 16;
    out.plainRemoved += removed;
    out.errorRemoved += removed * importance / Weights.ONE;
    out.bits += bits;
  }

  /** The squared step, in 256ths. */
  int squaredStep() {
    return squaredStep;
  }

  /** Whether levels with these totals are to be dropped after all. */
  boolean drops(long totalGain, int totalBits) {
    return decimate && totalGain <= price * totalBits;
  }

  /**
   * Quantises the block whose coefficients begin at {@code start} into {@code values} from {@code
   * at}. It takes the candidates and returns the levels kept, both as bits by scan position.
   *
   * <p>It goes from the last to the first. To end the block at a level forgoes the profit of those
   * after it, so the best end is known when the pass is over.
   */
  long choose(int kind, long candidates, int start, short[] values, int at) {
    Scaling scaling = kind == BlockKind.LUMA_8X8 ? large : small;
    long[] places = scaling.places[kind];
    int[] costs = model.ofLevels(kind);
    int shift = scaling.shift;
    long kept = 0;
    long profit = 0;
    int spent = 0;
    long leastLoss = Long.MAX_VALUE;
    // Masks stand in for branches, which would be mispredicted on most coefficients.
    do {
      int position = 63 - Long.numberOfLeadingZeros(candidates);
      candidates ^= 1L << position;
      long place = places[position];
      int value = coefficients[start + (int) (place >> 32)];
      int magnitude = (Math.abs(value) * (char) place) >> shift;
      long weight = (int) place >> 16;
      int level = (magnitude + rounding) >> 8;
      int cost = BitCosts.level(costs, level) + costs[BitCosts.INNER + position];
      // The magnitude was rounded down, so it is taken as half a unit more.
      long removed = (level * weight * (2 * magnitude + 1 - (level << 8))) >> 4;
      long own = removed - price * cost;
      if (level > MAX_LEVEL) {
        level = MAX_LEVEL;
        cost = OVERFLOW_BITS;
      }
      values[at + position] = (short) ((level ^ (value >> 31)) - (value >> 31));
      long dropped = (own >> 63) & mayDrop;
      long loss = profit + price * costs[BitCosts.ENDING + position] + (dropped >>> 16);
      leastLoss = Math.min(leastLoss, (loss << 6) | position);
      spentAfter[position] = spent;
      kept |= ~dropped & (1L << position);
      spent += cost & ~(int) dropped;
      profit += own & ~dropped;
    } while (candidates != 0);
    return kept == 0 ? 0 : end(costs, kept, profit, spent, leastLoss);
  }

  private long end(int[] costs, long kept, long profit, int spent, long leastLoss) {
    int last = decimate ? (int) leastLoss & 63 : 63 - Long.numberOfLeadingZeros(kept);
    int ending = costs[BitCosts.ENDING + last];
    long net = profit - (decimate ? leastLoss >> 6 : price * ending);
    if (net <= 0 && decimate) {
      return 0;
    }
    int keptBits = spent - spentAfter[last] + ending;
    gain += net + price * keptBits;
    bits += keptBits;
    return kept & (-1L >>> (63 - last));
  }

  /** As {@link #choose}, for DC coefficients after their second transform. */
  long chooseDc(int kind, short[] values, int at) {
    long[] places = small.places[kind];
    int inside = small.dcDeadZones[zone];
    long candidates = 0;
    for (int i = 0; i < places.length; i++) {
      candidates |= (long) ((inside - Math.abs(coefficients[(int) (places[i] >> 32)])) >>> 31) << i;
    }
    return candidates == 0 ? 0 : choose(kind, candidates, 0, values, at);
  }
}
