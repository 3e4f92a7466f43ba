package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.INTS;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SEVEN_BITS;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static dev.saccade.encoder.internal.kernel.Lanes.ZERO;
import static dev.saccade.encoder.internal.kernel.Lanes.index;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.SADD;
import static jdk.incubator.vector.VectorOperators.SUSUB;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/**
 * Sample movers and filters on vectors; {@link ScalarInterpolation} explains each. Sixteen bytes
 * read as words give every other sample by a mask, with no widening. Shifts work on ints where they
 * can, as x86 takes a count for words from a register.
 */
final class VectorInterpolation implements Interpolation {

  private static final short[] WEIGHTS = Lanes.repeated(0, 1, 2, 3, 4, 5, 6, 7, 8);

  private static final IntVector EVEN_BYTES = IntVector.broadcast(INTS, 0x00FF00FF);
  private static final IntVector ODD_BYTES = IntVector.broadcast(INTS, 0xFF00FF00);
  private static final ShortVector COLUMNS = Lanes.shorts(0, 1, 2, 3, 4, 5, 6, 7);
  private static final ShortVector FIVE = ShortVector.broadcast(SHORTS, (short) 5);
  private static final ShortVector TWENTY = ShortVector.broadcast(SHORTS, (short) 20);
  private static final ShortVector ROUNDING = ShortVector.broadcast(SHORTS, (short) 16);

  /** The largest sums that give a sample after a shift by 5, and by 6. */
  private static final ShortVector MOST_OF_5 = ShortVector.broadcast(SHORTS, (short) (255 << 5));

  private static final ShortVector MOST_OF_6 = ShortVector.broadcast(SHORTS, (short) (255 << 6));

  /** In the scratch array, the horizontal sums come first and the widened samples from here. */
  private static final int SAMPLES = PATCH_SCRATCH / 2;

  /** {@link Lanes#repeated} for {@link #filterAcross}. */
  private static final short[] ACROSS = Lanes.repeated(255, 5, 20, 16, 0, 255 << 5, 0xFF00);

  @Override
  public void copy(byte[] in, int from, int stride, byte[] tile, int to, int height) {
    int step = index(stride);
    for (int end = to + height * STRIDE; to < end; from += 4 * step, to += 4 * STRIDE) {
      ByteVector.fromArray(BYTES, in, index(from)).intoArray(tile, index(to));
      ByteVector.fromArray(BYTES, in, index(from) + step).intoArray(tile, index(to) + STRIDE);
      ByteVector.fromArray(BYTES, in, index(from) + 2 * step)
          .intoArray(tile, index(to) + 2 * STRIDE);
      ByteVector.fromArray(BYTES, in, index(from) + 3 * step)
          .intoArray(tile, index(to) + 3 * STRIDE);
    }
  }

  @Override
  public void spread(byte[] in, int from, int stride, byte[] tiles, int to, int count) {
    int step = index(stride);
    for (int i = 0; i < count; i++, from += 16, to += Tile.SIZE) {
      ByteVector.fromArray(BYTES, in, index(from)).intoArray(tiles, index(to));
      ByteVector.fromArray(BYTES, in, index(from) + step).intoArray(tiles, index(to) + STRIDE);
      ByteVector.fromArray(BYTES, in, index(from) + 2 * step)
          .intoArray(tiles, index(to) + 2 * STRIDE);
      ByteVector.fromArray(BYTES, in, index(from) + 3 * step)
          .intoArray(tiles, index(to) + 3 * STRIDE);
    }
  }

  @Override
  public void spreadChroma(byte[] in, int from, int stride, byte[] tiles, int to, int count) {
    int step = index(stride);
    for (int i = 0; i < count; i++, from += 8, to += Tile.SIZE) {
      ByteVector.fromArray(EIGHT_BYTES, in, index(from)).intoArray(tiles, index(to));
      ByteVector.fromArray(EIGHT_BYTES, in, index(from) + step)
          .intoArray(tiles, index(to) + STRIDE);
      ByteVector.fromArray(EIGHT_BYTES, in, index(from) + 2 * step)
          .intoArray(tiles, index(to) + 2 * STRIDE);
      ByteVector.fromArray(EIGHT_BYTES, in, index(from) + 3 * step)
          .intoArray(tiles, index(to) + 3 * STRIDE);
    }
  }

  @Override
  public void mean(
      byte[] a, int aAt, byte[] b, int bAt, int stride, byte[] tile, int to, int height) {
    int step = index(stride);
    for (int end = to + height * STRIDE;
        to < end;
        aAt += 2 * step, bAt += 2 * step, to += 2 * STRIDE) {
      IntVector p = ByteVector.fromArray(BYTES, a, index(aAt)).reinterpretAsInts();
      IntVector q = ByteVector.fromArray(BYTES, b, index(bAt)).reinterpretAsInts();
      // (p + q + 1) / 2 is (p | q) - (p ^ q) / 2, which carries nothing from byte to byte.
      p.or(q)
          .sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and(SEVEN_BITS))
          .reinterpretAsBytes()
          .intoArray(tile, index(to));
      p = ByteVector.fromArray(BYTES, a, index(aAt) + step).reinterpretAsInts();
      q = ByteVector.fromArray(BYTES, b, index(bAt) + step).reinterpretAsInts();
      p.or(q)
          .sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and(SEVEN_BITS))
          .reinterpretAsBytes()
          .intoArray(tile, index(to) + STRIDE);
    }
  }

  @Override
  public void chroma(
      byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height) {
    if ((dx | dy) == 0) {
      separate(in, from, stride, tile, to, height);
    } else {
      blendChroma(in, from, stride, dx, dy, tile, to, height);
    }
  }

  private static void separate(byte[] in, int from, int stride, byte[] tile, int to, int height) {
    ByteVector order = ByteVector.fromArray(BYTES, Lanes.SEPARATE, 0);
    for (int end = to + height * STRIDE; to < end; from += stride, to += STRIDE) {
      order.selectFrom(ByteVector.fromArray(BYTES, in, from)).intoArray(tile, to);
    }
  }

  private static void blendChroma(
      byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height) {
    ByteVector order = ByteVector.fromArray(BYTES, Lanes.SEPARATE, 0);
    ShortVector left = ShortVector.fromArray(SHORTS, WEIGHTS, 8 * (8 - dx));
    ShortVector right = ShortVector.fromArray(SHORTS, WEIGHTS, 8 * dx);
    ShortVector up = ShortVector.fromArray(SHORTS, WEIGHTS, 8 * (8 - dy));
    ShortVector down = ShortVector.fromArray(SHORTS, WEIGHTS, 8 * dy);
    int row = index(from);
    ShortVector cbAbove =
        ByteVector.fromArray(BYTES, in, row)
            .reinterpretAsShorts()
            .and(LOW_BYTE)
            .mul(left)
            .add(
                ByteVector.fromArray(BYTES, in, row + 2)
                    .reinterpretAsShorts()
                    .and(LOW_BYTE)
                    .mul(right));
    ShortVector crAbove =
        ByteVector.fromArray(BYTES, in, row + 1)
            .reinterpretAsShorts()
            .and(LOW_BYTE)
            .mul(left)
            .add(
                ByteVector.fromArray(BYTES, in, row + 3)
                    .reinterpretAsShorts()
                    .and(LOW_BYTE)
                    .mul(right));
    for (int end = to + height * STRIDE; to < end; to += STRIDE) {
      row = index(row + stride);
      ShortVector cbBelow =
          ByteVector.fromArray(BYTES, in, row)
              .reinterpretAsShorts()
              .and(LOW_BYTE)
              .mul(left)
              .add(
                  ByteVector.fromArray(BYTES, in, row + 2)
                      .reinterpretAsShorts()
                      .and(LOW_BYTE)
                      .mul(right));
      ShortVector crBelow =
          ByteVector.fromArray(BYTES, in, row + 1)
              .reinterpretAsShorts()
              .and(LOW_BYTE)
              .mul(left)
              .add(
                  ByteVector.fromArray(BYTES, in, row + 3)
                      .reinterpretAsShorts()
                      .and(LOW_BYTE)
                      .mul(right));
      ShortVector cb = cbAbove.mul(up).add(cbBelow.mul(down)).add((short) 32);
      ShortVector cr = crAbove.mul(up).add(crBelow.mul(down)).add((short) 32);
      order
          .selectFrom(
              cb.reinterpretAsInts()
                  .lanewise(LSHR, 6)
                  .and(EVEN_BYTES)
                  .or(cr.reinterpretAsInts().lanewise(LSHL, 2).and(ODD_BYTES))
                  .reinterpretAsBytes())
          .intoArray(tile, to);
      cbAbove = cbBelow;
      crAbove = crBelow;
    }
  }

  @Override
  public void store(byte[] tile, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride) {
    ByteVector order = ByteVector.fromArray(BYTES, Lanes.INTERLEAVE, 0);
    int step = index(stride);
    for (int from = 0;
        from < Tile.CHROMA;
        from += 4 * STRIDE, lumaAt += 4 * step, chromaAt += 2 * step) {
      ByteVector.fromArray(BYTES, tile, from).intoArray(luma, index(lumaAt));
      ByteVector.fromArray(BYTES, tile, from + STRIDE).intoArray(luma, index(lumaAt) + step);
      ByteVector.fromArray(BYTES, tile, from + 2 * STRIDE)
          .intoArray(luma, index(lumaAt) + 2 * step);
      ByteVector.fromArray(BYTES, tile, from + 3 * STRIDE)
          .intoArray(luma, index(lumaAt) + 3 * step);
      int colour = Tile.CHROMA + (from >> 1);
      order
          .selectFrom(ByteVector.fromArray(BYTES, tile, colour))
          .intoArray(chroma, index(chromaAt));
      order
          .selectFrom(ByteVector.fromArray(BYTES, tile, colour + STRIDE))
          .intoArray(chroma, index(chromaAt) + step);
    }
  }

  @Override
  public void halfPixels(byte[] planes, int at, int stride, int planeSize, short[] scratch) {
    filterAcross(planes, at - 2 * stride, stride, planeSize, scratch);
    filterDown(scratch, planes, at + 2 * planeSize, stride);
    filterSumsDown(scratch, planes, at + 3 * planeSize, stride);
  }

  /** Also keeps the sums and the samples: for each 16, the even ones and then the odd ones. */
  private static void filterAcross(byte[] planes, int at, int stride, int toOutput, short[] sums) {
    ShortVector low = ShortVector.fromArray(SHORTS, ACROSS, 0);
    ShortVector five = ShortVector.fromArray(SHORTS, ACROSS, 8);
    ShortVector twenty = ShortVector.fromArray(SHORTS, ACROSS, 16);
    ShortVector rounding = ShortVector.fromArray(SHORTS, ACROSS, 24);
    ShortVector zero = ShortVector.fromArray(SHORTS, ACROSS, 32);
    ShortVector most = ShortVector.fromArray(SHORTS, ACROSS, 40);
    ShortVector high = ShortVector.fromArray(SHORTS, ACROSS, 48);
    for (int i = 0; i < SAMPLES; i += 16) {
      int first = index(at + (i >> PATCH_SHIFT) * stride + (i & (PATCH_WIDTH - 1)) - 2);
      ShortVector before = ByteVector.fromArray(BYTES, planes, first).reinterpretAsShorts();
      ShortVector own = ByteVector.fromArray(BYTES, planes, first + 2).reinterpretAsShorts();
      ShortVector after = ByteVector.fromArray(BYTES, planes, first + 4).reinterpretAsShorts();
      ShortVector t1 = before.lanewise(LSHR, 8);
      ShortVector t2 = own.and(low);
      ShortVector t3 = own.lanewise(LSHR, 8);
      ShortVector t4 = after.and(low);
      ShortVector t5 = after.lanewise(LSHR, 8);
      ShortVector t6 =
          ByteVector.fromArray(BYTES, planes, first + 6).reinterpretAsShorts().and(low);
      ShortVector even =
          t2.add(t3)
              .mul(twenty)
              .sub(t1.add(t4).mul(five))
              .add(before.and(low).add(t5).add(rounding));
      ShortVector odd =
          t3.add(t4).mul(twenty).sub(t2.add(t5).mul(five)).add(t1.add(t6).add(rounding));
      even.intoArray(sums, i);
      odd.intoArray(sums, i + 8);
      t2.intoArray(sums, SAMPLES + i);
      t3.intoArray(sums, SAMPLES + i + 8);
      even.max(zero)
          .min(most)
          .lanewise(LSHR, 5)
          .or(odd.max(zero).min(most).lanewise(LSHL, 3).and(high))
          .reinterpretAsBytes()
          .intoArray(planes, index(first + toOutput) + 2);
    }
  }

  private static void filterDown(short[] sums, byte[] planes, int at, int stride) {
    int w = PATCH_WIDTH;
    for (int i = 0; i < w * PATCH_HEIGHT; i += 16) {
      int j = SAMPLES + i;
      ShortVector even =
          ShortVector.fromArray(SHORTS, sums, j + 2 * w)
              .add(ShortVector.fromArray(SHORTS, sums, j + 3 * w))
              .mul(TWENTY)
              .add(
                  ROUNDING
                      .add(ShortVector.fromArray(SHORTS, sums, j))
                      .add(ShortVector.fromArray(SHORTS, sums, j + 5 * w)))
              .lanewise(
                  SUSUB,
                  ShortVector.fromArray(SHORTS, sums, j + w)
                      .add(ShortVector.fromArray(SHORTS, sums, j + 4 * w))
                      .mul(FIVE))
              .min(MOST_OF_5);
      j += 8;
      ShortVector odd =
          ShortVector.fromArray(SHORTS, sums, j + 2 * w)
              .add(ShortVector.fromArray(SHORTS, sums, j + 3 * w))
              .mul(TWENTY)
              .add(
                  ROUNDING
                      .add(ShortVector.fromArray(SHORTS, sums, j))
                      .add(ShortVector.fromArray(SHORTS, sums, j + 5 * w)))
              .lanewise(
                  SUSUB,
                  ShortVector.fromArray(SHORTS, sums, j + w)
                      .add(ShortVector.fromArray(SHORTS, sums, j + 4 * w))
                      .mul(FIVE))
              .min(MOST_OF_5);
      even.reinterpretAsInts()
          .lanewise(LSHR, 5)
          .and(EVEN_BYTES)
          .or(odd.reinterpretAsInts().lanewise(LSHL, 3).and(ODD_BYTES))
          .reinterpretAsBytes()
          .intoArray(planes, at + (i >> PATCH_SHIFT) * stride + (i & (w - 1)));
    }
  }

  /**
   * Divides outer - 5 middle + 20 inner by 16 in two exact steps, to stay within 16 bits. One sum
   * can still pass them, and saturates: only where the sample clips anyway. The taps add up to 32,
   * so the rounding that the sums already hold is the one needed here.
   */
  private static void filterSumsDown(short[] sums, byte[] planes, int at, int stride) {
    int w = PATCH_WIDTH;
    for (int i = 0; i < w * PATCH_HEIGHT; i += 16) {
      ShortVector outer =
          ShortVector.fromArray(SHORTS, sums, i)
              .add(ShortVector.fromArray(SHORTS, sums, i + 5 * w));
      ShortVector middle =
          ShortVector.fromArray(SHORTS, sums, i + w)
              .add(ShortVector.fromArray(SHORTS, sums, i + 4 * w));
      ShortVector inner =
          ShortVector.fromArray(SHORTS, sums, i + 2 * w)
              .add(ShortVector.fromArray(SHORTS, sums, i + 3 * w));
      ShortVector even =
          outer
              .sub(middle)
              .lanewise(ASHR, 2)
              .sub(middle)
              .lanewise(SADD, inner)
              .lanewise(ASHR, 2)
              .add(inner);
      int j = i + 8;
      outer =
          ShortVector.fromArray(SHORTS, sums, j)
              .add(ShortVector.fromArray(SHORTS, sums, j + 5 * w));
      middle =
          ShortVector.fromArray(SHORTS, sums, j + w)
              .add(ShortVector.fromArray(SHORTS, sums, j + 4 * w));
      inner =
          ShortVector.fromArray(SHORTS, sums, j + 2 * w)
              .add(ShortVector.fromArray(SHORTS, sums, j + 3 * w));
      ShortVector odd =
          outer
              .sub(middle)
              .lanewise(ASHR, 2)
              .sub(middle)
              .lanewise(SADD, inner)
              .lanewise(ASHR, 2)
              .add(inner);
      even = even.max(ZERO).min(MOST_OF_6);
      odd = odd.max(ZERO).min(MOST_OF_6);
      even.reinterpretAsInts()
          .lanewise(LSHR, 6)
          .and(EVEN_BYTES)
          .or(odd.reinterpretAsInts().lanewise(LSHL, 2).and(ODD_BYTES))
          .reinterpretAsBytes()
          .intoArray(planes, at + (i >> PATCH_SHIFT) * stride + (i & (w - 1)));
    }
  }

  @Override
  public void ramp(int first, int across, int down, byte[] tile, int to, int height) {
    ShortVector row = COLUMNS.mul((short) across).add((short) first);
    for (int end = to + height * STRIDE; to < end; to += STRIDE) {
      ((ByteVector)
              row.max(ZERO).min(MOST_OF_5).lanewise(LSHR, 5).convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(tile, to);
      row = row.add((short) down);
    }
  }

  @Override
  public void downscale(byte[] tile, int at, byte[] out, int to, int stride) {
    for (int end = at + Tile.CHROMA; at < end; at += 2 * STRIDE, to += stride) {
      ShortVector a = ByteVector.fromArray(BYTES, tile, at).reinterpretAsShorts();
      ShortVector b = ByteVector.fromArray(BYTES, tile, at + STRIDE).reinterpretAsShorts();
      ShortVector sum =
          a.and(LOW_BYTE).add(b.and(LOW_BYTE)).add(a.lanewise(LSHR, 8).add(b.lanewise(LSHR, 8)));
      ((ByteVector) sum.add((short) 2).lanewise(LSHR, 2).convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(out, to);
    }
  }
}
