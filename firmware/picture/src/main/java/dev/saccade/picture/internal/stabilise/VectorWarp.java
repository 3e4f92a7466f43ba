package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Taps.ACROSS;
import static dev.saccade.picture.internal.stabilise.Taps.DOWN;
import static dev.saccade.picture.internal.stabilise.Taps.PLACE_BITS;
import static dev.saccade.picture.internal.stabilise.Taps.RUN;
import static dev.saccade.picture.internal.stabilise.Taps.WEIGHT_BITS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on 128 bits; {@link ScalarWarp} explains each. No helper takes or returns a vector,
 * which would be boxed.
 */
final class VectorWarp implements WarpKernels {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_128;
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_128;
  private static final ShortVector ZERO = ShortVector.zero(SHORTS);
  private static final ShortVector TWO = ShortVector.broadcast(SHORTS, (short) 2);
  private static final ShortVector LOW_BYTE = ShortVector.broadcast(SHORTS, (short) 255);
  private static final ShortVector HALF = ShortVector.broadcast(SHORTS, (short) Taps.HALF);

  /** An offset under this mask is known to be small, so C2 folds what is added into the address. */
  private static final int SMALL = 0x1FFFFFFF;

  @Override
  public void across(
      byte[] source, int from, int stride, int place, int step, int taps, short[] strip, int rows) {
    for (int to = 0; to < rows * RUN; to += RUN, from += stride, place += step) {
      int entry = (taps + Taps.entry(place)) & SMALL;
      int at = (from + (place >> PLACE_BITS)) & SMALL;
      ByteVector pairs =
          ShortVector.fromArray(SHORTS, ACROSS, entry + 4 * RUN).reinterpretAsBytes();
      ShortVector first =
          pairs.selectFrom(ByteVector.fromArray(BYTES, source, at)).reinterpretAsShorts();
      ShortVector second =
          pairs.selectFrom(ByteVector.fromArray(BYTES, source, at + 2)).reinterpretAsShorts();
      first
          .and(LOW_BYTE)
          .mul(ShortVector.fromArray(SHORTS, ACROSS, entry))
          .add(first.lanewise(LSHR, 8).mul(ShortVector.fromArray(SHORTS, ACROSS, entry + RUN)))
          .add(second.and(LOW_BYTE).mul(ShortVector.fromArray(SHORTS, ACROSS, entry + 2 * RUN)))
          .add(second.lanewise(LSHR, 8).mul(ShortVector.fromArray(SHORTS, ACROSS, entry + 3 * RUN)))
          .add(HALF)
          .lanewise(ASHR, WEIGHT_BITS)
          .intoArray(strip, to);
    }
  }

  @Override
  public void down(
      short[] strip, int place, int step, int taps, byte[] target, int to, int stride, int rows) {
    for (int end = to + rows * stride; to < end; to += stride, place += step) {
      int entry = (taps + Taps.entry(place)) & SMALL;
      int at = ((place >> PLACE_BITS) * RUN) & SMALL;
      ShortVector.fromArray(SHORTS, strip, at)
          .mul(ShortVector.fromArray(SHORTS, DOWN, entry))
          .add(
              ShortVector.fromArray(SHORTS, strip, at + RUN)
                  .mul(ShortVector.fromArray(SHORTS, DOWN, entry + RUN)))
          .add(
              ShortVector.fromArray(SHORTS, strip, at + 2 * RUN)
                  .mul(ShortVector.fromArray(SHORTS, DOWN, entry + 2 * RUN)))
          .add(
              ShortVector.fromArray(SHORTS, strip, at + 3 * RUN)
                  .mul(ShortVector.fromArray(SHORTS, DOWN, entry + 3 * RUN)))
          .add(
              ShortVector.fromArray(SHORTS, strip, at + 4 * RUN)
                  .mul(ShortVector.fromArray(SHORTS, DOWN, entry + 4 * RUN)))
          .add(HALF)
          .lanewise(ASHR, WEIGHT_BITS)
          .max(ZERO)
          .min(LOW_BYTE)
          .convertShape(S2B, ByteVector.SPECIES_64, 0)
          .reinterpretAsBytes()
          .intoArray(target, to);
    }
  }

  @Override
  public void halve(byte[] source, int from, int stride, byte[] target, int to, int count) {
    for (int end = to + count; to < end; to += RUN, from += 2 * RUN) {
      ShortVector upper = ByteVector.fromArray(BYTES, source, from).reinterpretAsShorts();
      ShortVector lower = ByteVector.fromArray(BYTES, source, from + stride).reinterpretAsShorts();
      upper
          .and(LOW_BYTE)
          .add(upper.lanewise(LSHR, 8))
          .add(lower.and(LOW_BYTE).add(lower.lanewise(LSHR, 8)))
          .add(TWO)
          .lanewise(LSHR, 2)
          .convertShape(S2B, ByteVector.SPECIES_64, 0)
          .reinterpretAsBytes()
          .intoArray(target, to);
    }
  }
}
