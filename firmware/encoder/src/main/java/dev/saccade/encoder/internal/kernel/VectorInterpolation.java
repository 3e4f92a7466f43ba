package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static dev.saccade.encoder.internal.kernel.Lanes.ZERO;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.SADD;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * Sample movers and filters on vectors; {@link ScalarInterpolation} explains each. Sixteen bytes
 * read as words give the even samples by a mask and the odd ones by a shift, with no widening.
 */
final class VectorInterpolation implements Interpolation {
  private static final VectorShuffle<Byte> SEPARATE =
      VectorShuffle.fromOp(BYTES, i -> (i & 7) * 2 + (i >> 3));
  private static final VectorShuffle<Byte> INTERLEAVE =
      VectorShuffle.fromOp(BYTES, i -> (i & 1) * 8 + (i >> 1));

  @Override
  public void copy(
      byte[] in, int from, int inStride, byte[] out, int to, int outStride, int height) {
    for (int y = 0; y < height; y += 2, from += 2 * inStride, to += 2 * outStride) {
      ByteVector.fromArray(BYTES, in, from).intoArray(out, to);
      ByteVector.fromArray(BYTES, in, from + inStride).intoArray(out, to + outStride);
    }
  }

  @Override
  public void mean(
      byte[] a, int aAt, byte[] b, int bAt, int stride, byte[] tile, int to, int height) {
    for (int end = to + height * STRIDE; to < end; aAt += stride, bAt += stride, to += STRIDE) {
      ShortVector p = ByteVector.fromArray(BYTES, a, aAt).reinterpretAsShorts();
      ShortVector q = ByteVector.fromArray(BYTES, b, bAt).reinterpretAsShorts();
      // (p + q + 1) / 2 is (p | q) - (p ^ q) / 2, which carries nothing from byte to byte.
      p.or(q)
          .sub(p.lanewise(XOR, q).lanewise(LSHR, 1).and((short) 0x7F7F))
          .reinterpretAsBytes()
          .intoArray(tile, to);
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
    for (int end = to + height * STRIDE; to < end; from += stride, to += STRIDE) {
      ByteVector.fromArray(BYTES, in, from).rearrange(SEPARATE).intoArray(tile, to);
    }
  }

  private static void blendChroma(
      byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height) {
    ShortVector left = ShortVector.broadcast(SHORTS, (short) (8 - dx));
    ShortVector right = ShortVector.broadcast(SHORTS, (short) dx);
    ShortVector up = ShortVector.broadcast(SHORTS, (short) (8 - dy));
    ShortVector down = ShortVector.broadcast(SHORTS, (short) dy);
    ShortVector a = ByteVector.fromArray(BYTES, in, from).reinterpretAsShorts();
    ShortVector b = ByteVector.fromArray(BYTES, in, from + 2).reinterpretAsShorts();
    ShortVector cbAbove = a.and(LOW_BYTE).mul(left).add(b.and(LOW_BYTE).mul(right));
    ShortVector crAbove = a.lanewise(LSHR, 8).mul(left).add(b.lanewise(LSHR, 8).mul(right));
    for (int end = to + height * STRIDE; to < end; to += STRIDE) {
      from += stride;
      a = ByteVector.fromArray(BYTES, in, from).reinterpretAsShorts();
      b = ByteVector.fromArray(BYTES, in, from + 2).reinterpretAsShorts();
      ShortVector cbBelow = a.and(LOW_BYTE).mul(left).add(b.and(LOW_BYTE).mul(right));
      ShortVector crBelow = a.lanewise(LSHR, 8).mul(left).add(b.lanewise(LSHR, 8).mul(right));
      ShortVector cb = cbAbove.mul(up).add(cbBelow.mul(down)).add((short) 32).lanewise(LSHR, 6);
      ShortVector cr = crAbove.mul(up).add(crBelow.mul(down)).add((short) 32).lanewise(LSHR, 6);
      cb.or(cr.lanewise(LSHL, 8)).reinterpretAsBytes().rearrange(SEPARATE).intoArray(tile, to);
      cbAbove = cbBelow;
      crAbove = crBelow;
    }
  }

  @Override
  public void interleave(byte[] tile, byte[] out, int to, int stride) {
    for (int from = Tile.CHROMA; from < Tile.SIZE; from += STRIDE, to += stride) {
      ByteVector.fromArray(BYTES, tile, from).rearrange(INTERLEAVE).intoArray(out, to);
    }
  }

  @Override
  public void halfPixels(byte[] planes, int at, int stride, int planeSize, short[] scratch) {
    filterAcross(planes, at - 2 * stride, stride, planeSize, scratch);
    filterDown(planes, at, stride, 2 * planeSize);
    filterSumsDown(scratch, planes, at + 3 * planeSize, stride);
  }

  /** Also keeps the unrounded sums: for each 16 samples, the even ones and then the odd ones. */
  private static void filterAcross(byte[] planes, int at, int stride, int toOutput, short[] sums) {
    for (int i = 0; i < PATCH_SCRATCH; i += 16) {
      int sample = at + (i >> PATCH_SHIFT) * stride + (i & (PATCH_WIDTH - 1));
      ShortVector a = ByteVector.fromArray(BYTES, planes, sample - 2).reinterpretAsShorts();
      ShortVector b = ByteVector.fromArray(BYTES, planes, sample).reinterpretAsShorts();
      ShortVector c = ByteVector.fromArray(BYTES, planes, sample + 2).reinterpretAsShorts();
      ShortVector d = ByteVector.fromArray(BYTES, planes, sample + 4).reinterpretAsShorts();
      ShortVector t1 = a.lanewise(LSHR, 8);
      ShortVector t2 = b.and(LOW_BYTE);
      ShortVector t3 = b.lanewise(LSHR, 8);
      ShortVector t4 = c.and(LOW_BYTE);
      ShortVector t5 = c.lanewise(LSHR, 8);
      ShortVector even =
          t2.add(t3).lanewise(LSHL, 2).sub(t1.add(t4)).mul((short) 5).add(a.and(LOW_BYTE).add(t5));
      ShortVector odd =
          t3.add(t4).lanewise(LSHL, 2).sub(t2.add(t5)).mul((short) 5).add(d.and(LOW_BYTE).add(t1));
      even.intoArray(sums, i);
      odd.intoArray(sums, i + 8);
      even = even.add((short) 16).lanewise(ASHR, 5).max(ZERO).min(LOW_BYTE);
      odd = odd.add((short) 16).lanewise(ASHR, 5).max(ZERO).min(LOW_BYTE);
      even.or(odd.lanewise(LSHL, 8)).reinterpretAsBytes().intoArray(planes, sample + toOutput);
    }
  }

  private static void filterDown(byte[] planes, int at, int stride, int toOutput) {
    for (int i = 0; i < PATCH_WIDTH * PATCH_HEIGHT; i += 16) {
      int sample = at + (i >> PATCH_SHIFT) * stride + (i & (PATCH_WIDTH - 1));
      ShortVector a =
          ByteVector.fromArray(BYTES, planes, sample - 2 * stride).reinterpretAsShorts();
      ShortVector b = ByteVector.fromArray(BYTES, planes, sample - stride).reinterpretAsShorts();
      ShortVector c = ByteVector.fromArray(BYTES, planes, sample).reinterpretAsShorts();
      ShortVector d = ByteVector.fromArray(BYTES, planes, sample + stride).reinterpretAsShorts();
      ShortVector e =
          ByteVector.fromArray(BYTES, planes, sample + 2 * stride).reinterpretAsShorts();
      ShortVector f =
          ByteVector.fromArray(BYTES, planes, sample + 3 * stride).reinterpretAsShorts();
      ShortVector odd =
          c.lanewise(LSHR, 8)
              .add(d.lanewise(LSHR, 8))
              .lanewise(LSHL, 2)
              .sub(b.lanewise(LSHR, 8).add(e.lanewise(LSHR, 8)))
              .mul((short) 5)
              .add(a.lanewise(LSHR, 8).add(f.lanewise(LSHR, 8)));
      // The filter is linear: on whole words it gives the even sums plus 256 times the odd ones.
      ShortVector even =
          c.add(d)
              .lanewise(LSHL, 2)
              .sub(b.add(e))
              .mul((short) 5)
              .add(a.add(f))
              .sub(odd.lanewise(LSHL, 8));
      even = even.add((short) 16).lanewise(ASHR, 5).max(ZERO).min(LOW_BYTE);
      odd = odd.add((short) 16).lanewise(ASHR, 5).max(ZERO).min(LOW_BYTE);
      even.or(odd.lanewise(LSHL, 8)).reinterpretAsBytes().intoArray(planes, sample + toOutput);
    }
  }

  /**
   * Divides outer - 5 middle + 20 inner by 16 in two exact steps, to stay within 16 bits. One sum
   * can still pass them, and saturates: only where the sample clips anyway.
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
      even = even.add((short) 32).lanewise(ASHR, 6).max(ZERO).min(LOW_BYTE);
      odd = odd.add((short) 32).lanewise(ASHR, 6).max(ZERO).min(LOW_BYTE);
      even.or(odd.lanewise(LSHL, 8))
          .reinterpretAsBytes()
          .intoArray(planes, at + (i >> PATCH_SHIFT) * stride + (i & (w - 1)));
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
