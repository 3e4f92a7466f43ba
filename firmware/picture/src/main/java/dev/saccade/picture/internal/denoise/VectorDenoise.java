package dev.saccade.picture.internal.denoise;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.UMAX;
import static jdk.incubator.vector.VectorOperators.UMIN;
import static jdk.incubator.vector.VectorOperators.XOR;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2S;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on 128 bits; {@link ScalarDenoise} explains each. No helper takes or returns a
 * vector, which would be boxed.
 */
final class VectorDenoise implements DenoiseKernels {
  private static final VectorSpecies<Byte> BLOCK_ROW = ByteVector.SPECIES_128;
  private static final VectorSpecies<Byte> CELL_ROW = ByteVector.SPECIES_64;
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_128;
  private static final ShortVector ZERO = ShortVector.zero(SHORTS);
  private static final ShortVector WHITE = ShortVector.broadcast(SHORTS, (short) 255);
  private static final ShortVector HALF = ShortVector.broadcast(SHORTS, (short) (FULL_WEIGHT / 2));
  private static final ShortVector MOST = ShortVector.broadcast(SHORTS, (short) LARGEST_DIFFERENCE);
  private static final ShortVector LEAST = MOST.neg();
  private static final IntVector SEVEN_BITS =
      IntVector.broadcast(IntVector.SPECIES_128, 0x7f7f7f7f);

  @Override
  public int sad(byte[] now, int at, byte[] past, int pastAt, int stride) {
    ShortVector sums = ShortVector.zero(SHORTS);
    for (int y = 0; y < BLOCK; y++, at += stride, pastAt += stride) {
      ByteVector a = ByteVector.fromArray(BLOCK_ROW, now, at);
      ByteVector b = ByteVector.fromArray(BLOCK_ROW, past, pastAt);
      ShortVector pairs = a.lanewise(UMAX, b).sub(a.lanewise(UMIN, b)).reinterpretAsShorts();
      sums = sums.add(pairs.and(WHITE).add(pairs.lanewise(LSHR, Byte.SIZE)));
    }
    return Short.toUnsignedInt(sums.reduceLanes(ADD));
  }

  @Override
  public void subtract(
      byte[] now,
      int at,
      byte[] past,
      int pastAt,
      int stride,
      int eighthsX,
      int eighthsY,
      byte[] change) {
    ShortVector topLeft =
        ShortVector.broadcast(SHORTS, (short) ((EIGHTHS - eighthsX) * (EIGHTHS - eighthsY)));
    ShortVector topRight = ShortVector.broadcast(SHORTS, (short) (eighthsX * (EIGHTHS - eighthsY)));
    ShortVector bottomLeft =
        ShortVector.broadcast(SHORTS, (short) ((EIGHTHS - eighthsX) * eighthsY));
    ShortVector bottomRight = ShortVector.broadcast(SHORTS, (short) (eighthsX * eighthsY));
    for (int y = 0; y < CELL; y++, at += stride, pastAt += stride) {
      ShortVector row =
          topLeft
              .mul(
                  ByteVector.fromArray(CELL_ROW, past, pastAt)
                      .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .add(
                  topRight.mul(
                      ByteVector.fromArray(CELL_ROW, past, pastAt + 1)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0)))
              .add(
                  bottomLeft.mul(
                      ByteVector.fromArray(CELL_ROW, past, pastAt + stride)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0)))
              .add(
                  bottomRight.mul(
                      ByteVector.fromArray(CELL_ROW, past, pastAt + stride + 1)
                          .convertShape(ZERO_EXTEND_B2S, SHORTS, 0)))
              .add(HALF)
              .lanewise(ASHR, WEIGHT_BITS)
              .sub(ByteVector.fromArray(CELL_ROW, now, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
              .min(MOST)
              .max(LEAST)
              .add(MOST);
      ((ByteVector) row.convertShape(S2B, CELL_ROW, 0)).intoArray(change, at);
    }
  }

  @Override
  public void smooth(
      byte[] source, int before, int middle, int after, byte[] target, int to, int count) {
    // A mean of bytes is their common bits and half of the others, so none overflows.
    for (int next = 0; next < count; next += BLOCK) {
      int i = Math.min(next, count - BLOCK);
      IntVector a = ByteVector.fromArray(BLOCK_ROW, source, before + i).reinterpretAsInts();
      IntVector b = ByteVector.fromArray(BLOCK_ROW, source, middle + i).reinterpretAsInts();
      IntVector c = ByteVector.fromArray(BLOCK_ROW, source, after + i).reinterpretAsInts();
      IntVector sides = a.and(c).add(a.lanewise(XOR, c).lanewise(LSHR, 1).and(SEVEN_BITS));
      sides
          .or(b)
          .sub(sides.lanewise(XOR, b).lanewise(LSHR, 1).and(SEVEN_BITS))
          .reinterpretAsBytes()
          .intoArray(target, to + i);
    }
  }

  @Override
  public void split(
      byte[] now,
      byte[] softNow,
      byte[] change,
      byte[] softChange,
      int at,
      int stride,
      short[] bands) {
    for (int i = 0; i < CELL_SAMPLES; i += CELL, at += stride) {
      ShortVector soft =
          (ShortVector)
              ByteVector.fromArray(CELL_ROW, softChange, at)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector whole =
          (ShortVector)
              ByteVector.fromArray(CELL_ROW, change, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector samples =
          (ShortVector)
              ByteVector.fromArray(CELL_ROW, now, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      soft.sub(MOST).min(MOST).intoArray(bands, COARSE_CHANGE + i);
      whole.sub(soft).min(MOST).max(LEAST).intoArray(bands, FINE_CHANGE + i);
      samples
          .sub(ByteVector.fromArray(CELL_ROW, softNow, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
          .min(MOST)
          .max(LEAST)
          .intoArray(bands, DETAIL + i);
    }
  }

  @Override
  public int energy(short[] bands, int band) {
    ShortVector squares = ShortVector.zero(SHORTS);
    for (int i = 0; i < CELL_SAMPLES; i += CELL) {
      ShortVector row = ShortVector.fromArray(SHORTS, bands, band + i);
      squares = squares.add(row.mul(row));
    }
    IntVector pairs = squares.reinterpretAsInts();
    IntVector upper = pairs.lanewise(LSHR, Short.SIZE);
    return pairs.sub(upper.lanewise(LSHL, Short.SIZE)).add(upper).reduceLanes(ADD);
  }

  @Override
  public void blend(
      byte[] now,
      int at,
      int stride,
      short[] bands,
      int coarse,
      int fine,
      int cut,
      byte[] kept,
      byte[] shown) {
    ShortVector coarses = ShortVector.broadcast(SHORTS, (short) coarse);
    ShortVector fines = ShortVector.broadcast(SHORTS, (short) fine);
    ShortVector cuts = ShortVector.broadcast(SHORTS, (short) cut);
    for (int i = 0; i < CELL_SAMPLES; i += CELL, at += stride) {
      ShortVector fineStep =
          ShortVector.fromArray(SHORTS, bands, FINE_CHANGE + i).mul(fines).add(HALF);
      ShortVector step =
          ShortVector.fromArray(SHORTS, bands, COARSE_CHANGE + i).mul(coarses).add(fineStep);
      ShortVector detail =
          ShortVector.fromArray(SHORTS, bands, DETAIL + i)
              .add(fineStep.lanewise(ASHR, WEIGHT_BITS));
      ShortVector samples =
          (ShortVector)
              ByteVector.fromArray(CELL_ROW, now, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector blended = samples.add(step.lanewise(ASHR, WEIGHT_BITS));
      ShortVector calmed = samples.add(step.sub(detail.mul(cuts)).lanewise(ASHR, WEIGHT_BITS));
      ((ByteVector) blended.max(ZERO).min(WHITE).convertShape(S2B, CELL_ROW, 0))
          .intoArray(kept, at);
      ((ByteVector) calmed.max(ZERO).min(WHITE).convertShape(S2B, CELL_ROW, 0))
          .intoArray(shown, at);
    }
  }
}
