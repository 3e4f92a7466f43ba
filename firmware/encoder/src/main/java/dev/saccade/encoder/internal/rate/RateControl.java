package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.RateMode;
import dev.saccade.encoder.internal.picture.FixedPoint;
import dev.saccade.encoder.internal.picture.Qp;

/**
 * One-pass rate control. A slow loop steers the base QP toward the bitrate; a fast one holds every
 * frame to what the decoder's buffer has in it, by coding the frame again or, last, skipping it.
 *
 * <p>Sizes are compared as weights: the bits that a frame would have taken at a base QP of 0.
 */
public final class RateControl {
  /** From {@link #choose} and {@link #review}: leave this frame out. */
  public static final int SKIP = -1;

  /** From {@link #review}: send the frame as it is. */
  public static final int ACCEPT = -2;

  /** A frame halves with about this many 256ths of a QP. */
  private static final int HALVING = 1400;

  /** Two rounds of the cascade, so that its ups and downs cancel. */
  private static final int WINDOW = 8;

  /** The most that the base moves in a frame, in 256ths of a QP, unless it is far off. */
  private static final int GENTLE_STEP = 128;

  /** Past QP 51, bits are made this much dearer before frames are skipped. */
  private static final int STRAIN = 3;

  /** The fast preset skips blocks so readily that more would leave every frame without colour. */
  private static final int FAST_STRAIN = 0;

  /** One fine QP, in the 256ths of a QP that the base is kept in. */
  private static final int FINE_STEP = 256 / Qp.FINE;

  /** Bits over or under the target are made up for in so many seconds. */
  private static final long REPAY_SECONDS = 3;

  /** The usual weight is a mean over so many seconds, held within a factor of the present one. */
  private static final int USUAL_SECONDS = 5;

  private static final int USUAL_FACTOR = 4;

  private final EncoderConfig config;
  private final long[] recent = new long[WINDOW];
  private final long[] layerWeights = new long[Layer.COUNT];
  private final int[] layerComplexities = new int[Layer.COUNT];
  private final int ceiling;
  private final int second;
  private int seen;
  private int usualFrames;
  private long usualWeight;
  private int fixedQp;
  private int kbps;
  private int base;
  private long frameBits;
  private long bufferSize;
  private long fullness;

  /** Bits sent beyond the target, less what is still to be repaid of the last key frame. */
  private long debt;

  private long keyDebt;
  private long keyInstalment;

  /** What a frame that was skipped for its size needs in the buffer. */
  private long awaited;

  private boolean started;

  public RateControl(EncoderConfig config) {
    this.config = config;
    fixedQp = config.qp();
    int strain = config.preset() == Preset.FAST ? FAST_STRAIN : STRAIN;
    ceiling = Qp.FINE * (config.maxQp() == Qp.MAX ? Qp.MAX + strain : config.maxQp());
    second = Math.clamp(config.frameRateNumerator() / config.frameRateDenominator(), WINDOW, 1000);
    resize(config.bitrateKbps());
    fullness = bufferSize * 7 / 8;
    // A first guess: a sixteenth of a bit for each pixel is about QP 30.
    int density =
        FixedPoint.log2(16 * frameBits) - FixedPoint.log2((long) config.width() * config.height());
    base = bounded(30 * 256 - density * HALVING / 256);
  }

  private void resize(int newKbps) {
    kbps = newKbps;
    frameBits =
        Math.clamp(
            1000L * kbps * config.frameRateDenominator() / config.frameRateNumerator(),
            1,
            1L << 36);
    bufferSize = (long) kbps * config.bufferMillis();
  }

  public void setQp(int qp) {
    fixedQp = qp;
  }

  public void setBitrate(int newKbps) {
    if (newKbps != kbps) {
      base = bounded(base + (FixedPoint.log2(kbps) - FixedPoint.log2(newKbps)) * HALVING / 256);
      fullness = fullness * newKbps / kbps;
      debt = debt * newKbps / kbps;
      keyDebt = keyDebt * newKbps / kbps;
      keyInstalment = keyInstalment * newKbps / kbps;
      awaited = 0;
      resize(newKbps);
    }
  }

  private int bounded(int wanted) {
    int lowest =
        config.rateMode() == RateMode.CAPPED
            ? Qp.FINE * fixedQp
            : Qp.FINE * config.minQp() - Layer.qpOffset(Layer.B_LEAF);
    return Math.max(
        FINE_STEP * lowest, Math.min(FINE_STEP * (ceiling - Layer.qpOffset(Layer.KEY)), wanted));
  }

  /** The fine QP for a frame, or {@link #SKIP}. The complexity is the pre-pass's, or 0. */
  public int choose(int layer, int complexity) {
    if (config.rateMode() == RateMode.QP) {
      return Math.clamp(
          Qp.FINE * fixedQp + Layer.qpOffset(layer),
          Qp.FINE * config.minQp(),
          Qp.FINE * config.maxQp());
    }
    if (fullness < Math.min(awaited, bufferSize) || fullness <= 0) {
      return SKIP;
    }
    int qp = (bounded(base) / FINE_STEP) + Layer.qpOffset(layer);
    long weight = layerWeights[layer];
    if (complexity > 0 && layerComplexities[layer] > 0) {
      weight = weight * Math.clamp(16L * complexity / layerComplexities[layer], 8, 64) / 16;
    }
    if (weight > 0) {
      long allowed = fullness * 7 / 8;
      qp = Math.max(qp, Math.ceilDiv(baseFor(weight, allowed), FINE_STEP) + Layer.qpOffset(layer));
    }
    return Math.clamp(qp, Qp.FINE * config.minQp(), ceiling);
  }

  /** The most bits that the next frame may take. */
  public long room() {
    return fullness;
  }

  /** Whether a QP is above the layer's own, as only the buffer's limit makes it. */
  public boolean isSqueezed(int layer, int qp) {
    return config.rateMode() != RateMode.QP
        && qp > (bounded(base) / FINE_STEP) + Layer.qpOffset(layer);
  }

  /** Judges a coded frame: {@link #ACCEPT}, {@link #SKIP}, or the fine QP to code it again with. */
  public int review(int layer, int qp, long bits) {
    if (config.rateMode() == RateMode.QP) {
      return ACCEPT;
    }
    if (bits <= fullness) {
      return ACCEPT;
    }
    int higher =
        qp
            + Math.max(
                2 * Qp.FINE,
                baseFor(bits, fullness * (layer == Layer.KEY ? 7 : 4) / 8) / FINE_STEP + 1);
    if (qp < ceiling) {
      return Math.min(higher, ceiling);
    }
    if (started && fullness < Math.min(bits, bufferSize)) {
      awaited = bits;
      return SKIP;
    }
    // No wait would make room for it. With every level dropped it is as small as it can be.
    int starved = Qp.FINE * Qp.STARVED;
    return qp < starved ? Math.min(Math.max(higher, qp + 6 * Qp.FINE), starved) : ACCEPT;
  }

  public void skipped() {
    fullness = Math.min(bufferSize, fullness + frameBits);
    debt = Math.max(debt - frameBits, -bufferSize / 2);
  }

  /** Accounts for a frame that was sent. */
  public void sent(int layer, int qp, long bits, int complexity, int keyint) {
    if (config.rateMode() == RateMode.QP) {
      return;
    }
    int usedBase = FINE_STEP * (qp - Layer.qpOffset(layer));
    long weight = FixedPoint.exp2(FixedPoint.log2(bits) + usedBase * 256 / HALVING);
    layerWeights[layer] = weight;
    layerComplexities[layer] = complexity;
    fullness = Math.min(bufferSize, fullness - bits + frameBits);
    awaited = 0;
    if (layer == Layer.KEY && keyint > 1) {
      // Repaid evenly until the next key frame, so that quality does not dip after each.
      debt += keyDebt;
      keyDebt = Math.max(0, bits - frameBits);
      keyInstalment = Math.ceilDiv(keyDebt, Math.min(keyint - 1, 2 * second));
      debt += bits - frameBits - keyDebt;
      base = started ? base : Math.max(base, (base + usedBase) / 2);
    } else {
      long repaid = Math.min(keyDebt, keyInstalment);
      keyDebt -= repaid;
      debt += bits - frameBits + repaid;
      recent[seen % WINDOW] = weight;
      seen = seen == 2 * WINDOW - 1 ? WINDOW : seen + 1;
      steer(weight);
    }
    started = true;
  }

  private void steer(long weight) {
    boolean capped = config.rateMode() == RateMode.CAPPED;
    debt = Math.clamp(debt, capped ? -bufferSize / 8 : -bufferSize / 2, bufferSize);
    int count = Math.min(seen, WINDOW);
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += recent[i];
    }
    long present = sum / count;
    usualFrames = Math.min(usualFrames + 1, USUAL_SECONDS * second);
    usualWeight += (weight - usualWeight) / usualFrames;
    usualWeight = Math.clamp(usualWeight, present / USUAL_FACTOR, present * USUAL_FACTOR);
    // Halfway between the two, the buffer takes up part of a busy moment and the QP the rest.
    long expected = FixedPoint.exp2((FixedPoint.log2(present) + FixedPoint.log2(usualWeight)) / 2);
    long wanted = frameBits - Math.min(keyDebt, keyInstalment) - debt / (second * REPAY_SECONDS);
    int gap = baseFor(expected, Math.clamp(wanted, frameBits / 8, 2 * frameBits)) - base;
    int step = Math.max(GENTLE_STEP, Math.min(Math.abs(gap) / 4, 4 * GENTLE_STEP));
    base = bounded(base + Math.clamp(gap / 3, -step, step));
  }

  /** The base QP, in 256ths, at which a frame of some weight takes so many bits. */
  private static int baseFor(long weight, long bits) {
    return (FixedPoint.log2(weight) - FixedPoint.log2(bits)) * HALVING / 256;
  }
}
