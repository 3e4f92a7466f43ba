package dev.saccade.encoder.internal.kernel;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shapes in use: 128 bits on every machine, the width of NEON and of a macroblock's row.
 *
 * <p>The vector kernels repeat themselves on purpose. A vector that crosses a call which C2 does
 * not inline is boxed on the heap, so no helper takes or returns one. And C2 stops inlining in a
 * method of much over a hundred vector operations, so a larger job is cut into passes.
 */
final class Lanes {
  static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_128;
  static final VectorSpecies<Byte> EIGHT_BYTES = ByteVector.SPECIES_64;
  static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_128;
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_128;

  /** Not to start a sum with: C2 boxes a loop variable that begins as a constant object. */
  static final ShortVector ZERO = ShortVector.zero(SHORTS);

  static final ShortVector LOW_BYTE = ShortVector.broadcast(SHORTS, (short) 255);

  static final IntVector SEVEN_BITS = IntVector.broadcast(INTS, 0x7F7F7F7F);

  /** Byte orders from interleaved CbCr to a tile's chroma row, and back. */
  static final byte[] SEPARATE = bytes(i -> (i & 7) * 2 + (i >> 3));

  static final byte[] INTERLEAVE = bytes(i -> (i & 1) * 8 + (i >> 1));

  private Lanes() {}

  /** The same offset, but known to be small: C2 then folds what is added to it into the address. */
  static int index(int offset) {
    return offset & 0x1FFFFFFF;
  }

  static ShortVector shorts(int... values) {
    short[] lanes = new short[values.length];
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = (short) values[i];
    }
    return ShortVector.fromArray(SHORTS, lanes, 0);
  }

  static LongVector longs(long first, long second) {
    return LongVector.fromArray(LongVector.SPECIES_128, new long[] {first, second}, 0);
  }

  /**
   * Eight copies of each value, to load before a loop. C2 repeats a broadcast in every turn, and so
   * too the load of a constant vector if the loop stores into an array of its type.
   */
  static short[] repeated(int... values) {
    short[] lanes = new short[8 * values.length];
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = (short) values[i / 8];
    }
    return lanes;
  }

  /** A reordering of words, as byte indexes: the only kind that AVX2 and NEON shuffle directly. */
  static byte[] order(int... words) {
    return bytes(i -> 2 * words[i >> 1] + (i & 1));
  }

  static byte[] bytes(IntUnaryOperator ofLane) {
    byte[] bytes = new byte[16];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ofLane.applyAsInt(i);
    }
    return bytes;
  }
}
