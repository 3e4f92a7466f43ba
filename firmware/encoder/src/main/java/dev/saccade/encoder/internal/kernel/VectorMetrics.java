package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Bytes.sumOfWords;
import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.INTS;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SEVEN_BITS;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static dev.saccade.encoder.internal.kernel.Lanes.index;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.UMAX;
import static jdk.incubator.vector.VectorOperators.UMIN;
import static jdk.incubator.vector.VectorOperators.XOR;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2S;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/** Block comparisons on vectors; {@link ScalarMetrics} explains each. */
final class VectorMetrics implements Metrics {
  private static final byte[] SWAP_ONES = Lanes.order(1, 0, 3, 2, 5, 4, 7, 6);
  private static final byte[] SWAP_TWOS = Lanes.order(2, 3, 0, 1, 6, 7, 4, 5);
  private static final ShortVector PLUS_MINUS = Lanes.shorts(1, -1, 1, -1, 1, -1, 1, -1);

  @Override
  public int sad16(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    // Sums whole words and their high bytes; the low bytes' sum follows from the two.
    ShortVector words = ShortVector.zero(SHORTS);
    ShortVector highs = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int end = at + height * STRIDE; at < end; at += 4 * STRIDE, otherAt += 4 * step) {
      int own = index(at);
      int theirs = index(otherAt);
      ByteVector a = ByteVector.fromArray(BYTES, source, own);
      ByteVector b = ByteVector.fromArray(BYTES, other, theirs);
      ShortVector first = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + step);
      ShortVector second = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + 2 * STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + 2 * step);
      ShortVector third = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + 3 * STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + 3 * step);
      ShortVector fourth = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      words = words.add(first.add(second).add(third.add(fourth)));
      highs =
          highs
              .add(first.lanewise(LSHR, 8).add(second.lanewise(LSHR, 8)))
              .add(third.lanewise(LSHR, 8).add(fourth.lanewise(LSHR, 8)));
    }
    return sumOfWords(words.sub(highs.mul(LOW_BYTE)).reinterpretAsLongs().reduceLanes(ADD));
  }

  @Override
  public int roughSad16(byte[] source, int at, byte[] other, int otherAt, int stride) {
    ShortVector words = ShortVector.zero(SHORTS);
    ShortVector highs = ShortVector.zero(SHORTS);
    int step = index(2 * stride);
    for (int end = at + 16 * STRIDE; at < end; at += 8 * STRIDE, otherAt += 4 * step) {
      int own = index(at);
      int theirs = index(otherAt);
      ByteVector a = ByteVector.fromArray(BYTES, source, own);
      ByteVector b = ByteVector.fromArray(BYTES, other, theirs);
      ShortVector first = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + 2 * STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + step);
      ShortVector second = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + 4 * STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + 2 * step);
      ShortVector third = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      a = ByteVector.fromArray(BYTES, source, own + 6 * STRIDE);
      b = ByteVector.fromArray(BYTES, other, theirs + 3 * step);
      ShortVector fourth = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      words = words.add(first.add(second).add(third.add(fourth)));
      highs =
          highs
              .add(first.lanewise(LSHR, 8).add(second.lanewise(LSHR, 8)))
              .add(third.lanewise(LSHR, 8).add(fourth.lanewise(LSHR, 8)));
    }
    return 2 * sumOfWords(words.sub(highs.mul(LOW_BYTE)).reinterpretAsLongs().reduceLanes(ADD));
  }

  @Override
  public int sad8(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    ShortVector sum = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int end = at + height * STRIDE; at < end; at += 2 * STRIDE, otherAt += 2 * step) {
      int own = index(at);
      int theirs = index(otherAt);
      ShortVector upper =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector lower =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + step)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      sum = sum.add(upper.abs().add(lower.abs()));
    }
    return sumOfWords(sum.reinterpretAsLongs().reduceLanes(ADD));
  }

  @Override
  public int sadToMean16(
      byte[] source, int at, byte[] other, int first, int second, int stride, int height) {
    ShortVector words = ShortVector.zero(SHORTS);
    ShortVector highs = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int end = at + height * STRIDE;
        at < end;
        at += 2 * STRIDE, first += 2 * step, second += 2 * step) {
      IntVector p = ByteVector.fromArray(BYTES, other, index(first)).reinterpretAsInts();
      IntVector q = ByteVector.fromArray(BYTES, other, index(second)).reinterpretAsInts();
      ByteVector mean =
          p.or(q).sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and(SEVEN_BITS)).reinterpretAsBytes();
      ByteVector own = ByteVector.fromArray(BYTES, source, index(at));
      ShortVector upper =
          own.lanewise(UMAX, mean).sub(own.lanewise(UMIN, mean)).reinterpretAsShorts();
      p = ByteVector.fromArray(BYTES, other, index(first) + step).reinterpretAsInts();
      q = ByteVector.fromArray(BYTES, other, index(second) + step).reinterpretAsInts();
      mean = p.or(q).sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and(SEVEN_BITS)).reinterpretAsBytes();
      own = ByteVector.fromArray(BYTES, source, index(at) + STRIDE);
      ShortVector lower =
          own.lanewise(UMAX, mean).sub(own.lanewise(UMIN, mean)).reinterpretAsShorts();
      words = words.add(upper.add(lower));
      highs = highs.add(upper.lanewise(LSHR, 8).add(lower.lanewise(LSHR, 8)));
    }
    return sumOfWords(words.sub(highs.mul(LOW_BYTE)).reinterpretAsLongs().reduceLanes(ADD));
  }

  /** A word's two bytes are the first horizontal stage's pair, so only the last stage shuffles. */
  @Override
  public int satd16(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    ShortVector sum = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int end = at + height * STRIDE; at < end; at += 4 * STRIDE, otherAt += 4 * step) {
      int own = index(at);
      int theirs = index(otherAt);
      ShortVector a = ByteVector.fromArray(BYTES, source, own).reinterpretAsShorts();
      ShortVector b = ByteVector.fromArray(BYTES, other, theirs).reinterpretAsShorts();
      ShortVector even0 = a.and(LOW_BYTE).sub(b.and(LOW_BYTE));
      ShortVector odd0 = a.lanewise(LSHR, 8).sub(b.lanewise(LSHR, 8));
      a = ByteVector.fromArray(BYTES, source, own + STRIDE).reinterpretAsShorts();
      b = ByteVector.fromArray(BYTES, other, theirs + step).reinterpretAsShorts();
      ShortVector even1 = a.and(LOW_BYTE).sub(b.and(LOW_BYTE));
      ShortVector odd1 = a.lanewise(LSHR, 8).sub(b.lanewise(LSHR, 8));
      a = ByteVector.fromArray(BYTES, source, own + 2 * STRIDE).reinterpretAsShorts();
      b = ByteVector.fromArray(BYTES, other, theirs + 2 * step).reinterpretAsShorts();
      ShortVector even2 = a.and(LOW_BYTE).sub(b.and(LOW_BYTE));
      ShortVector odd2 = a.lanewise(LSHR, 8).sub(b.lanewise(LSHR, 8));
      a = ByteVector.fromArray(BYTES, source, own + 3 * STRIDE).reinterpretAsShorts();
      b = ByteVector.fromArray(BYTES, other, theirs + 3 * step).reinterpretAsShorts();
      ShortVector even3 = a.and(LOW_BYTE).sub(b.and(LOW_BYTE));
      ShortVector odd3 = a.lanewise(LSHR, 8).sub(b.lanewise(LSHR, 8));
      a = even0.add(odd0);
      b = even1.add(odd1);
      ShortVector c = even2.add(odd2);
      ShortVector d = even3.add(odd3);
      ShortVector p = a.add(b);
      ShortVector q = a.sub(b);
      ShortVector r = c.add(d);
      ShortVector s = c.sub(d);
      a = p.add(r).abs();
      b = p.sub(r).abs();
      c = q.add(s).abs();
      d = q.sub(s).abs();
      // The last stage is a maximum of magnitudes, as in the scalar twin. Low words hold it.
      sum =
          sum.add(a.max(a.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(b.max(b.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(c.max(c.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(d.max(d.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()));
      a = even0.sub(odd0);
      b = even1.sub(odd1);
      c = even2.sub(odd2);
      d = even3.sub(odd3);
      p = a.add(b);
      q = a.sub(b);
      r = c.add(d);
      s = c.sub(d);
      a = p.add(r).abs();
      b = p.sub(r).abs();
      c = q.add(s).abs();
      d = q.sub(s).abs();
      sum =
          sum.add(a.max(a.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(b.max(b.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(c.max(c.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()))
              .add(d.max(d.reinterpretAsInts().lanewise(LSHR, 16).reinterpretAsShorts()));
    }
    return sum.reinterpretAsInts().and(0xFFFF).reduceLanes(ADD);
  }

  @Override
  public int satd8(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    ByteVector swapOnes = ByteVector.fromArray(BYTES, SWAP_ONES, 0);
    ByteVector swapTwos = ByteVector.fromArray(BYTES, SWAP_TWOS, 0);
    ShortVector sum = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int end = at + height * STRIDE; at < end; at += 4 * STRIDE, otherAt += 4 * step) {
      int own = index(at);
      int theirs = index(otherAt);
      ShortVector a =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector b =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + step)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector c =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + 2 * STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + 2 * step)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector d =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + 3 * STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + 3 * step)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector p = a.add(b);
      ShortVector q = a.sub(b);
      ShortVector r = c.add(d);
      ShortVector s = c.sub(d);
      p = p.mul(PLUS_MINUS).add(swapOnes.selectFrom(p.reinterpretAsBytes()).reinterpretAsShorts());
      q = q.mul(PLUS_MINUS).add(swapOnes.selectFrom(q.reinterpretAsBytes()).reinterpretAsShorts());
      r = r.mul(PLUS_MINUS).add(swapOnes.selectFrom(r.reinterpretAsBytes()).reinterpretAsShorts());
      s = s.mul(PLUS_MINUS).add(swapOnes.selectFrom(s.reinterpretAsBytes()).reinterpretAsShorts());
      // The last horizontal stage is a maximum of magnitudes, as in the scalar twin.
      a = p.add(r).abs();
      b = p.sub(r).abs();
      c = q.add(s).abs();
      d = q.sub(s).abs();
      sum =
          sum.add(
                  a.max(swapTwos.selectFrom(a.reinterpretAsBytes()).reinterpretAsShorts())
                      .add(
                          b.max(swapTwos.selectFrom(b.reinterpretAsBytes()).reinterpretAsShorts())))
              .add(
                  c.max(swapTwos.selectFrom(c.reinterpretAsBytes()).reinterpretAsShorts())
                      .add(
                          d.max(
                              swapTwos.selectFrom(d.reinterpretAsBytes()).reinterpretAsShorts())));
    }
    IntVector pairs = sum.reinterpretAsInts();
    return pairs.and(0xFFFF).add(pairs.lanewise(LSHR, 16)).reduceLanes(ADD) >> 1;
  }

  @Override
  public int squaredErrors(byte[] source, int at, byte[] prediction, int[] halves) {
    long sads = 0;
    for (int strip = 0; strip < 3; strip++) {
      IntVector words = IntVector.zero(INTS);
      IntVector highs = words;
      ShortVector sum = ShortVector.zero(SHORTS);
      for (int row = strip * 8 * STRIDE; row < (strip + 1) * 8 * STRIDE; row += 2 * STRIDE) {
        ByteVector a = ByteVector.fromArray(BYTES, source, index(at + row));
        ByteVector b = ByteVector.fromArray(BYTES, prediction, row);
        ShortVector error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
        ShortVector even = error.and(LOW_BYTE);
        ShortVector odd = error.lanewise(LSHR, 8);
        IntVector evens = even.mul(even).reinterpretAsInts();
        IntVector odds = odd.mul(odd).reinterpretAsInts();
        sum = sum.add(even.add(odd));
        words = words.add(evens.add(odds));
        highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
        a = ByteVector.fromArray(BYTES, source, index(at + row) + STRIDE);
        b = ByteVector.fromArray(BYTES, prediction, row + STRIDE);
        error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
        even = error.and(LOW_BYTE);
        odd = error.lanewise(LSHR, 8);
        evens = even.mul(even).reinterpretAsInts();
        odds = odd.mul(odd).reinterpretAsInts();
        sum = sum.add(even.add(odd));
        words = words.add(evens.add(odds));
        highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
      }
      words.sub(highs.lanewise(LSHL, 16)).add(highs).intoArray(halves, strip * 4);
      sads += sum.reinterpretAsLongs().reduceLanes(ADD) & ((strip >> 1) - 1);
    }
    return sumOfWords(sads);
  }

  @Override
  public long errorAt(
      byte[] source, int at, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride) {
    ByteVector order = ByteVector.fromArray(BYTES, Lanes.INTERLEAVE, 0);
    IntVector words = IntVector.zero(INTS);
    IntVector highs = words;
    ShortVector sum = ShortVector.zero(SHORTS);
    int step = index(stride);
    for (int row = 0; row < Tile.CHROMA; row += 2 * STRIDE, lumaAt += 2 * step, chromaAt += step) {
      ByteVector a = ByteVector.fromArray(BYTES, source, index(at + row));
      ByteVector b = ByteVector.fromArray(BYTES, luma, index(lumaAt));
      ShortVector error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      ShortVector even = error.and(LOW_BYTE);
      ShortVector odd = error.lanewise(LSHR, 8);
      IntVector evens = even.mul(even).reinterpretAsInts();
      IntVector odds = odd.mul(odd).reinterpretAsInts();
      sum = sum.add(even.add(odd));
      words = words.add(evens.add(odds));
      highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
      a = ByteVector.fromArray(BYTES, source, index(at + row) + STRIDE);
      b = ByteVector.fromArray(BYTES, luma, index(lumaAt) + step);
      error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      even = error.and(LOW_BYTE);
      odd = error.lanewise(LSHR, 8);
      evens = even.mul(even).reinterpretAsInts();
      odds = odd.mul(odd).reinterpretAsInts();
      sum = sum.add(even.add(odd));
      words = words.add(evens.add(odds));
      highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
      a =
          order.selectFrom(
              ByteVector.fromArray(BYTES, source, index(at + (row >> 1)) + Tile.CHROMA));
      b = ByteVector.fromArray(BYTES, chroma, index(chromaAt));
      error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      even = error.and(LOW_BYTE);
      odd = error.lanewise(LSHR, 8);
      evens = even.mul(even).reinterpretAsInts();
      odds = odd.mul(odd).reinterpretAsInts();
      words = words.add(evens.add(odds));
      highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
    }
    long sad = sumOfWords(sum.reinterpretAsLongs().reduceLanes(ADD));
    return sad << 32 | words.sub(highs.lanewise(LSHL, 16)).add(highs).reduceLanes(ADD);
  }

  @Override
  public void moments(byte[] source, int at, int[] halves) {
    for (int strip = 0; strip < 3; strip++) {
      IntVector words = IntVector.zero(INTS);
      IntVector highs = words;
      ShortVector sum = ShortVector.zero(SHORTS);
      for (int row = strip * 8 * STRIDE; row < (strip + 1) * 8 * STRIDE; row += STRIDE) {
        ShortVector samples =
            ByteVector.fromArray(BYTES, source, index(at + row)).reinterpretAsShorts();
        ShortVector even = samples.and(LOW_BYTE);
        ShortVector odd = samples.lanewise(LSHR, 8);
        IntVector evens = even.mul(even).reinterpretAsInts();
        IntVector odds = odd.mul(odd).reinterpretAsInts();
        sum = sum.add(even.add(odd));
        words = words.add(evens.add(odds));
        highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
      }
      words.sub(highs.lanewise(LSHL, 16)).add(highs).intoArray(halves, strip * 4);
      IntVector pairs = sum.reinterpretAsInts();
      pairs.and(0xFFFF).add(pairs.lanewise(LSHR, 16)).intoArray(halves, 12 + strip * 4);
    }
  }
}
