package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static dev.saccade.encoder.internal.kernel.Lanes.ZERO;
import static dev.saccade.encoder.internal.kernel.Lanes.index;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2S;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;

/** Transforms with one row of a quadrant in each vector; {@link Butterflies} explains them. */
final class VectorTransforms implements Transforms {
  private static final byte[] MIRROR_4 = Lanes.order(3, 2, 1, 0, 7, 6, 5, 4);
  private static final byte[] OUTER_4 = Lanes.order(0, 3, 0, 3, 4, 7, 4, 7);
  private static final byte[] INNER_4 = Lanes.order(1, 2, 1, 2, 5, 6, 5, 6);

  /** The signs of the fold, then the weights of the outer and of the inner samples. */
  private static final short[] FACTORS_4 = {
    1, 1, -1, -1, 1, 1, -1, -1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 1, -1, -2, 1, 1, -1, -2
  };

  private static final byte[] MIRROR_8 = Lanes.order(7, 6, 5, 4, 3, 2, 1, 0);
  private static final byte[] TERM_0 = term(0);
  private static final byte[] TERM_1 = term(1);
  private static final byte[] TERM_2 = term(2);
  private static final byte[] TERM_3 = term(3);
  private static final short[] FACTORS_8 = factors8();

  /** Even coefficients take the sum of samples x and 7 - x, odd ones their difference. */
  private static byte[] term(int x) {
    return Lanes.order(x, 7 - x, x, 7 - x, x, 7 - x, x, 7 - x);
  }

  /** The weights of each of the four terms, then the signs of the fold, and the rounding. */
  private static short[] factors8() {
    short[] factors = new short[6 * 8];
    for (int k = 0; k < 8; k++) {
      for (int x = 0; x < 4; x++) {
        factors[8 * x + k] = (short) ScalarTransforms.BASIS[k][x];
      }
      factors[32 + k] = (short) (k < 4 ? 1 : -1);
      factors[40 + k] = 4;
    }
    return factors;
  }

  @Override
  public void forward4x4(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients) {
    ByteVector mirror4 = ByteVector.fromArray(BYTES, MIRROR_4, 0);
    ByteVector outer4 = ByteVector.fromArray(BYTES, OUTER_4, 0);
    ByteVector inner4 = ByteVector.fromArray(BYTES, INNER_4, 0);
    ShortVector signs = ShortVector.fromArray(SHORTS, FACTORS_4, 0);
    ShortVector outerWeights = ShortVector.fromArray(SHORTS, FACTORS_4, 8);
    ShortVector innerWeights = ShortVector.fromArray(SHORTS, FACTORS_4, 16);
    for (int i = 0; i < 64; i += 8, at += STRIDE, tileAt += STRIDE) {
      ShortVector row =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, index(at))
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, tile, index(tileAt))
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector folded =
          row.mul(signs).add(mirror4.selectFrom(row.reinterpretAsBytes()).reinterpretAsShorts());
      outer4
          .selectFrom(folded.reinterpretAsBytes())
          .reinterpretAsShorts()
          .mul(outerWeights)
          .add(
              inner4
                  .selectFrom(folded.reinterpretAsBytes())
                  .reinterpretAsShorts()
                  .mul(innerWeights))
          .intoArray(coefficients, i);
    }
    for (int i = 0; i < 64; i += 32) {
      ShortVector a = ShortVector.fromArray(SHORTS, coefficients, i);
      ShortVector b = ShortVector.fromArray(SHORTS, coefficients, i + 8);
      ShortVector c = ShortVector.fromArray(SHORTS, coefficients, i + 16);
      ShortVector d = ShortVector.fromArray(SHORTS, coefficients, i + 24);
      ShortVector outerSum = a.add(d);
      ShortVector outerDifference = a.sub(d);
      ShortVector innerSum = b.add(c);
      ShortVector innerDifference = b.sub(c);
      outerSum.add(innerSum).intoArray(coefficients, i);
      outerDifference.add(outerDifference).add(innerDifference).intoArray(coefficients, i + 8);
      outerSum.sub(innerSum).intoArray(coefficients, i + 16);
      outerDifference.sub(innerDifference).sub(innerDifference).intoArray(coefficients, i + 24);
    }
  }

  @Override
  public void forward8x8(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients) {
    ByteVector mirror8 = ByteVector.fromArray(BYTES, MIRROR_8, 0);
    ByteVector term0 = ByteVector.fromArray(BYTES, TERM_0, 0);
    ByteVector term1 = ByteVector.fromArray(BYTES, TERM_1, 0);
    ByteVector term2 = ByteVector.fromArray(BYTES, TERM_2, 0);
    ByteVector term3 = ByteVector.fromArray(BYTES, TERM_3, 0);
    ShortVector weights0 = ShortVector.fromArray(SHORTS, FACTORS_8, 0);
    ShortVector weights1 = ShortVector.fromArray(SHORTS, FACTORS_8, 8);
    ShortVector weights2 = ShortVector.fromArray(SHORTS, FACTORS_8, 16);
    ShortVector weights3 = ShortVector.fromArray(SHORTS, FACTORS_8, 24);
    ShortVector signs = ShortVector.fromArray(SHORTS, FACTORS_8, 32);
    ShortVector rounding = ShortVector.fromArray(SHORTS, FACTORS_8, 40);
    for (int i = 0; i < 64; i += 8, at += STRIDE, tileAt += STRIDE) {
      ShortVector row =
          ((ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, source, index(at))
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .sub(
                  (ShortVector)
                      ByteVector.fromArray(EIGHT_BYTES, tile, index(tileAt))
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ShortVector folded =
          row.mul(signs).add(mirror8.selectFrom(row.reinterpretAsBytes()).reinterpretAsShorts());
      term0
          .selectFrom(folded.reinterpretAsBytes())
          .reinterpretAsShorts()
          .mul(weights0)
          .add(term1.selectFrom(folded.reinterpretAsBytes()).reinterpretAsShorts().mul(weights1))
          .add(term2.selectFrom(folded.reinterpretAsBytes()).reinterpretAsShorts().mul(weights2))
          .add(term3.selectFrom(folded.reinterpretAsBytes()).reinterpretAsShorts().mul(weights3))
          .add(rounding)
          .lanewise(ASHR, 3)
          .intoArray(coefficients, i);
    }
    forwardColumns8(coefficients);
  }

  private static void forwardColumns8(short[] c) {
    ShortVector upper = ShortVector.fromArray(SHORTS, c, 0);
    ShortVector lower = ShortVector.fromArray(SHORTS, c, 56);
    ShortVector s0 = upper.add(lower);
    ShortVector d0 = upper.sub(lower);
    upper = ShortVector.fromArray(SHORTS, c, 8);
    lower = ShortVector.fromArray(SHORTS, c, 48);
    ShortVector s1 = upper.add(lower);
    ShortVector d1 = upper.sub(lower);
    upper = ShortVector.fromArray(SHORTS, c, 16);
    lower = ShortVector.fromArray(SHORTS, c, 40);
    ShortVector s2 = upper.add(lower);
    ShortVector d2 = upper.sub(lower);
    upper = ShortVector.fromArray(SHORTS, c, 24);
    lower = ShortVector.fromArray(SHORTS, c, 32);
    ShortVector s3 = upper.add(lower);
    ShortVector d3 = upper.sub(lower);
    ShortVector e0 = s0.add(s3);
    ShortVector e1 = s1.add(s2);
    ShortVector e2 = s0.sub(s3);
    ShortVector e3 = s1.sub(s2);
    e0.add(e1).intoArray(c, 0);
    e2.add(e3.lanewise(ASHR, 1)).intoArray(c, 16);
    e0.sub(e1).intoArray(c, 32);
    e2.lanewise(ASHR, 1).sub(e3).intoArray(c, 48);
    ShortVector o0 = d1.add(d2).add(d0).add(d0.lanewise(ASHR, 1));
    ShortVector o1 = d0.sub(d3).sub(d2).sub(d2.lanewise(ASHR, 1));
    ShortVector o2 = d0.add(d3).sub(d1).sub(d1.lanewise(ASHR, 1));
    ShortVector o3 = d1.sub(d2).add(d3).add(d3.lanewise(ASHR, 1));
    o0.add(o3.lanewise(ASHR, 2)).intoArray(c, 8);
    o1.add(o2.lanewise(ASHR, 2)).intoArray(c, 24);
    o2.sub(o1.lanewise(ASHR, 2)).intoArray(c, 40);
    o0.lanewise(ASHR, 2).sub(o3).intoArray(c, 56);
  }

  @Override
  public long outsideDeadZone(short[] coefficients, short[] deadZone) {
    // Each lane gathers its column's signs, from the last row up.
    ShortVector columns = ShortVector.zero(SHORTS);
    for (int i = 48; i >= 0; i -= 16) {
      ShortVector upper =
          ShortVector.fromArray(SHORTS, deadZone, i)
              .sub(ShortVector.fromArray(SHORTS, coefficients, i).abs())
              .lanewise(LSHR, 15);
      ShortVector lower =
          ShortVector.fromArray(SHORTS, deadZone, i + 8)
              .sub(ShortVector.fromArray(SHORTS, coefficients, i + 8).abs())
              .lanewise(LSHR, 15);
      columns = columns.lanewise(LSHL, 2).add(lower.add(lower).add(upper));
    }
    return ByteVector.fromArray(BYTES, Lanes.SEPARATE, 0)
        .selectFrom(columns.reinterpretAsBytes())
        .reinterpretAsLongs()
        .lane(0);
  }

  @Override
  public void addColumns4x4(short[] rows, byte[] tile, int at) {
    for (int i = 0; i < 64; i += 32) {
      ShortVector a = ShortVector.fromArray(SHORTS, rows, i);
      ShortVector b = ShortVector.fromArray(SHORTS, rows, i + 8);
      ShortVector c = ShortVector.fromArray(SHORTS, rows, i + 16);
      ShortVector d = ShortVector.fromArray(SHORTS, rows, i + 24);
      ShortVector e0 = a.add(c);
      ShortVector e1 = a.sub(c);
      ShortVector e2 = b.lanewise(ASHR, 1).sub(d);
      ShortVector e3 = b.add(d.lanewise(ASHR, 1));
      e0.add(e3).intoArray(rows, i);
      e1.add(e2).intoArray(rows, i + 8);
      e1.sub(e2).intoArray(rows, i + 16);
      e0.sub(e3).intoArray(rows, i + 24);
    }
    addScaled(rows, tile, at);
  }

  @Override
  public void addColumns8x8(short[] rows, byte[] tile, int at) {
    ShortVector d0 = ShortVector.fromArray(SHORTS, rows, 0);
    ShortVector d1 = ShortVector.fromArray(SHORTS, rows, 8);
    ShortVector d2 = ShortVector.fromArray(SHORTS, rows, 16);
    ShortVector d3 = ShortVector.fromArray(SHORTS, rows, 24);
    ShortVector d4 = ShortVector.fromArray(SHORTS, rows, 32);
    ShortVector d5 = ShortVector.fromArray(SHORTS, rows, 40);
    ShortVector d6 = ShortVector.fromArray(SHORTS, rows, 48);
    ShortVector d7 = ShortVector.fromArray(SHORTS, rows, 56);
    ShortVector e0 = d0.add(d4);
    ShortVector e2 = d0.sub(d4);
    ShortVector e4 = d2.lanewise(ASHR, 1).sub(d6);
    ShortVector e6 = d2.add(d6.lanewise(ASHR, 1));
    ShortVector e1 = d5.sub(d3).sub(d7).sub(d7.lanewise(ASHR, 1));
    ShortVector e3 = d1.add(d7).sub(d3).sub(d3.lanewise(ASHR, 1));
    ShortVector e5 = d7.sub(d1).add(d5).add(d5.lanewise(ASHR, 1));
    ShortVector e7 = d3.add(d5).add(d1).add(d1.lanewise(ASHR, 1));
    ShortVector even = e0.add(e6);
    ShortVector odd = e7.sub(e1.lanewise(ASHR, 2));
    even.add(odd).intoArray(rows, 0);
    even.sub(odd).intoArray(rows, 56);
    even = e2.add(e4);
    odd = e3.lanewise(ASHR, 2).sub(e5);
    even.add(odd).intoArray(rows, 8);
    even.sub(odd).intoArray(rows, 48);
    even = e2.sub(e4);
    odd = e3.add(e5.lanewise(ASHR, 2));
    even.add(odd).intoArray(rows, 16);
    even.sub(odd).intoArray(rows, 40);
    even = e0.sub(e6);
    odd = e1.add(e7.lanewise(ASHR, 2));
    even.add(odd).intoArray(rows, 24);
    even.sub(odd).intoArray(rows, 32);
    addScaled(rows, tile, at);
  }

  private static void addScaled(short[] residual, byte[] tile, int at) {
    for (int i = 0; i < 64; i += 8, at += STRIDE) {
      ShortVector error =
          ShortVector.fromArray(SHORTS, residual, i).add((short) 32).lanewise(ASHR, 6);
      ShortVector sum =
          error.add(
              (ShortVector)
                  ByteVector.fromArray(EIGHT_BYTES, tile, at)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
      ((ByteVector) sum.max(ZERO).min(LOW_BYTE).convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(tile, at);
    }
  }
}
