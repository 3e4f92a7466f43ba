package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.INTS;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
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
    for (int end = at + height * STRIDE; at < end; at += 2 * STRIDE, otherAt += 2 * stride) {
      ByteVector a = ByteVector.fromArray(BYTES, source, at);
      ByteVector b = ByteVector.fromArray(BYTES, other, otherAt);
      ByteVector c = ByteVector.fromArray(BYTES, source, at + STRIDE);
      ByteVector d = ByteVector.fromArray(BYTES, other, otherAt + stride);
      ShortVector upper = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      ShortVector lower = c.lanewise(UMAX, d).sub(c.lanewise(UMIN, d)).reinterpretAsShorts();
      words = words.add(upper.add(lower));
      highs = highs.add(upper.lanewise(LSHR, 8).add(lower.lanewise(LSHR, 8)));
    }
    return words.sub(highs.mul(LOW_BYTE)).reduceLanes(ADD) & 0xFFFF;
  }

  @Override
  public int sad8(byte[] source, int at, byte[] other, int otherAt, int stride, int height) {
    ShortVector sum = ShortVector.zero(SHORTS);
    for (int end = at + height * STRIDE; at < end; at += 2 * STRIDE, otherAt += 2 * stride) {
      ShortVector a =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, source, at)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector b =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, other, otherAt)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector c =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, source, at + STRIDE)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector d =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, other, otherAt + stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      sum = sum.add(a.sub(b).abs().add(c.sub(d).abs()));
    }
    return sum.reduceLanes(ADD);
  }

  @Override
  public int sadToMean16(
      byte[] source, int at, byte[] other, int first, int second, int stride, int height) {
    ShortVector words = ShortVector.zero(SHORTS);
    ShortVector highs = ShortVector.zero(SHORTS);
    for (int end = at + height * STRIDE;
        at < end;
        at += STRIDE, first += stride, second += stride) {
      ShortVector p = ByteVector.fromArray(BYTES, other, first).reinterpretAsShorts();
      ShortVector q = ByteVector.fromArray(BYTES, other, second).reinterpretAsShorts();
      ByteVector mean =
          p.or(q)
              .sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and((short) 0x7F7F))
              .reinterpretAsBytes();
      ByteVector own = ByteVector.fromArray(BYTES, source, at);
      ShortVector error =
          own.lanewise(UMAX, mean).sub(own.lanewise(UMIN, mean)).reinterpretAsShorts();
      words = words.add(error);
      highs = highs.add(error.lanewise(LSHR, 8));
    }
    return words.sub(highs.mul(LOW_BYTE)).reduceLanes(ADD) & 0xFFFF;
  }

  @Override
  public int satd(
      byte[] source, int at, byte[] other, int otherAt, int stride, int width, int height) {
    ByteVector swapOnes = ByteVector.fromArray(BYTES, SWAP_ONES, 0);
    ByteVector swapTwos = ByteVector.fromArray(BYTES, SWAP_TWOS, 0);
    ShortVector sum = ShortVector.zero(SHORTS);
    int across = width >> 4;
    for (int strip = (height >> 2 << across) - 1; strip >= 0; strip--) {
      int x = (strip & across) << 3;
      int y = strip >> across << 2;
      int own = at + y * STRIDE + x;
      int theirs = otherAt + y * stride + x;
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
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + stride)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector c =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + 2 * STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + 2 * stride)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector d =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, own + 3 * STRIDE)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, other, theirs + 3 * stride)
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
  public void squaredErrors(byte[] source, int at, byte[] prediction, int[] halves) {
    for (int strip = 0; strip < 3; strip++) {
      IntVector words = IntVector.zero(INTS);
      IntVector highs = words;
      for (int row = strip * 8 * STRIDE; row < (strip + 1) * 8 * STRIDE; row += STRIDE) {
        ByteVector a = ByteVector.fromArray(BYTES, source, at + row);
        ByteVector b = ByteVector.fromArray(BYTES, prediction, row);
        ShortVector error = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
        ShortVector even = error.and(LOW_BYTE);
        ShortVector odd = error.lanewise(LSHR, 8);
        IntVector evens = even.mul(even).reinterpretAsInts();
        IntVector odds = odd.mul(odd).reinterpretAsInts();
        words = words.add(evens.add(odds));
        highs = highs.add(evens.lanewise(LSHR, 16).add(odds.lanewise(LSHR, 16)));
      }
      words.sub(highs.lanewise(LSHL, 16)).add(highs).intoArray(halves, strip * 4);
    }
  }
}
