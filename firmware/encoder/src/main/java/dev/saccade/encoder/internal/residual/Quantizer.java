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

  /** A score holds a profit above its bits, so that one sum or one maximum serves both. */
  private static final int PROFIT_SHIFT = 21;

  /** A block's bits are negative where an empty one would be the surprise, but never by so much. */
  private static final int MOST_SAVED = 32 * BitCosts.BIT;

  /** Levels round a little down, by what the next level up typically costs more. */
  private static final int ROUNDING = 84;

  /** With no trellis, the dead zones' widths in 256ths of a step. */
  private static final int PLAIN_INTRA_ZONE = 172;

  private static final int PLAIN_INTER_ZONE = 220;

  /** An intra level's bits are priced at so many sixteenths of lambda. */
  private static final int INTRA_PRICE = 20;

  Scaling small = Scaling.of(0, false);
  Scaling large = Scaling.of(0, true);

  /** Of the levels kept since they were last zeroed: the error removed, and 256ths of a bit. */
  long gain;

  int bits;

  private BitCosts model;
  private boolean trellis;
  private boolean decimate;

  /** All ones when a level that does not pay is dropped; and when no block may be cut short. */
  private long mayDrop;

  private long mustKeep;

  private int interZoneBits;
  private int intraZoneBits;
  private int zoneBits;
  private int plainZone;
  private int interPrice;

  /** What each 256th of a bit takes from a score. */
  private long charge;

  private long price;
  private long basePrice;
  private long evenPrice;
  private int importance;
  private int squaredStep;

  Quantizer(BitCosts model) {
    this.model = model;
  }

  void use(Toolset tools, BitCosts newModel) {
    model = newModel;
    interZoneBits = tools.tuning().interZoneBits;
    intraZoneBits = tools.tuning().intraZoneBits;
    interPrice = tools.tuning().interLevelPrice;
    trellis = tools.has(Tool.TRELLIS);
    decimate = tools.has(Tool.DECIMATE);
    mayDrop = trellis ? -1 : 0;
    mustKeep = decimate ? 0 : -1;
  }

  void setQp(int qp, long lambda256) {
    small = Scaling.of(qp, false);
    large = Scaling.of(qp, true);
    squaredStep = Qp.step16(qp) * Qp.step16(qp);
    basePrice = Math.max(1, lambda256 * 256 / squaredStep);
  }

  void setIntra(boolean intra) {
    zoneBits = intra ? intraZoneBits : interZoneBits;
    plainZone = Scaling.zoneWithin(intra ? PLAIN_INTRA_ZONE : PLAIN_INTER_ZONE);

    evenPrice = (basePrice * (intra ? INTRA_PRICE : interPrice)) >> 4;
  }

  /**
   * The dead zone for errors of this weight. A coefficient of m steps gains 2m - 1 as a level of 1,
   * so the trellis need not see one that cannot pay for a typical level's bits.
   */
  int zone(int weight) {
    return trellis
        ? Scaling.zoneWithin(128 + (((int) Math.min(priceAt(weight), 1 << 16) * zoneBits) >> 3))
        : plainZone;
  }

  private long priceAt(int weight) {
    return Math.max(1, (evenPrice * Weights.inverse(weight)) >> Weights.INVERSE_SHIFT);
  }

  /** Begins a quadrant whose errors have this weight, with nothing kept and some bits spent. */
  void open(int weight, int openingBits) {
    importance = weight;
    price = priceAt(weight);
    charge = (price << PROFIT_SHIFT) - 1;
    gain = 0;
    bits = openingBits;
  }

  /** Adds what was kept to a candidate's totals. */
  void addTo(Candidate out) {
    long removed = (gain * squaredStep) >> 16;
    out.plainRemoved += removed;
    out.errorRemoved += (removed * importance) >> Weights.SHIFT;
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
   * Quantises a quadrant into {@code values} from {@code at}, as one block or as four.
   *
   * @param outside the coefficients outside the dead zone, as bits by column
   * @return the levels kept, as bits by place in the group
   */
  long choose(int kind, long outside, short[] coefficients, short[] values, int at) {
    boolean whole = kind == BlockKind.LUMA_8X8;
    long[] places = (whole ? large : small).places[kind];
    int[] costs = model.ofLevels(kind);
    long block = whole ? -1L : 0xFFFFL;
    long kept = 0;
    for (long rest = outside == 0 ? 0 : Scan.reorder(outside, whole); rest != 0; ) {
      long candidates = rest & (whole ? block : block << (Long.numberOfTrailingZeros(rest) & 48));
      rest ^= candidates;
      kept |= chooseBlock(candidates, places, costs, coefficients, values, at);
    }
    return kept;
  }

  /** Keeps the levels that pay, up to the one at which the block's profit is highest. */
  private long chooseBlock(
      long candidates, long[] places, int[] costs, short[] coefficients, short[] values, int at) {
    long paying = 0;
    long total = 0;
    long kept = 0;
    long best = 0;
    // Masks stand in for branches, which would be mispredicted on most coefficients.
    do {
      int position = Long.numberOfTrailingZeros(candidates);
      long place = places[position];
      int value = coefficients[(char) place];
      int sign = value >> 31;
      int magnitude = (int) ((((value ^ sign) - sign) * (place >>> 32)) >> Scaling.SHIFT);
      int level = (magnitude + ROUNDING) >> 8;
      // The magnitude was rounded down, so it is taken as half a unit more.
      long removed = ((long) level * (2 * magnitude + 1 - (level << 8)) * ((int) place >> 16)) >> 4;
      int cost;
      if (level <= BitCosts.LONGEST_PREFIX) {
        cost = costs[BitCosts.LEVELS + level];
      } else {
        cost = costs[BitCosts.LEVELS + BitCosts.LONGEST_PREFIX] + BitCosts.suffix(level);
        level = writable(level);
      }
      values[at + position] = (short) ((level ^ sign) - sign);
      long own = (removed << PROFIT_SHIFT) - charge * (cost + costs[BitCosts.INNER + position]);
      long stays = ~((own & mayDrop) >> 63);
      total += own & stays;
      paying |= candidates & -candidates & stays;
      long score = total - charge * costs[BitCosts.ENDING + position];
      long better = ((best - score) >> 63 | mustKeep) & stays;
      kept |= paying & better;
      best ^= (best ^ score) & better;
      candidates &= candidates - 1;
    } while (candidates != 0);
    long profit = (best + MOST_SAVED) >> PROFIT_SHIFT;
    int spent = (int) (best - (profit << PROFIT_SHIFT));
    gain += profit + price * spent;
    bits += spent;
    return kept;
  }

  private int writable(int level) {
    if (level > MAX_LEVEL) {
      gain += price * OVERFLOW_BITS;
      bits += OVERFLOW_BITS;
    }
    return Math.min(level, MAX_LEVEL);
  }

  /** As {@link #choose}, for DC coefficients after their second transform. */
  long chooseDc(int kind, short[] coefficients, short[] values, int at) {
    long[] places = small.places[kind];
    int inside = small.dcDeadZones[zone(importance)];
    long candidates = 0;
    for (int i = 0; i < places.length; i++) {
      candidates |= (long) ((inside - Math.abs(coefficients[(char) places[i]])) >>> 31) << i;
    }
    return candidates == 0
        ? 0
        : chooseBlock(candidates, places, model.ofLevels(kind), coefficients, values, at);
  }
}
