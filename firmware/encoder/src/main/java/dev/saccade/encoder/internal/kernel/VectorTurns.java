package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.index;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/**
 * The transpositions of {@link VectorEdgeFilters}. A vector's two longs hold a row of the upper and
 * of the lower half of the edge, and both halves are turned at once, by swapping ever larger
 * squares.
 */
final class VectorTurns {
  private static final LongVector ONES = Lanes.longs(0x00FF00FF00FF00FFL, 0x00FF00FF00FF00FFL);
  private static final LongVector TWOS = Lanes.longs(0x0000FFFF0000FFFFL, 0x0000FFFF0000FFFFL);
  private static final LongVector FOURS = Lanes.longs(0xFFFFFFFFL, 0xFFFFFFFFL);
  private static final LongVector FIRST = Lanes.longs(-1, 0);
  private static final LongVector SECOND = Lanes.longs(0, -1);
  private static final byte[] SECOND_FIRST = Lanes.bytes(i -> i ^ 8);

  private VectorTurns() {}

  /** Leaves only the squares of four to be swapped. */
  static void gatherLuma(byte[] plane, int at, int stride, byte[] turned) {
    int step = index(stride);
    for (int to = 0; to < 8 * STRIDE; to += 4 * STRIDE, at += 4 * step) {
      int upper = index(at);
      int lower = index(at + 8 * step - 8);
      LongVector a =
          ByteVector.fromArray(BYTES, plane, upper)
              .reinterpretAsLongs()
              .and(FIRST)
              .or(ByteVector.fromArray(BYTES, plane, lower).reinterpretAsLongs().and(SECOND));
      LongVector b =
          ByteVector.fromArray(BYTES, plane, upper + step)
              .reinterpretAsLongs()
              .and(FIRST)
              .or(
                  ByteVector.fromArray(BYTES, plane, lower + step)
                      .reinterpretAsLongs()
                      .and(SECOND));
      LongVector c =
          ByteVector.fromArray(BYTES, plane, upper + 2 * step)
              .reinterpretAsLongs()
              .and(FIRST)
              .or(
                  ByteVector.fromArray(BYTES, plane, lower + 2 * step)
                      .reinterpretAsLongs()
                      .and(SECOND));
      LongVector d =
          ByteVector.fromArray(BYTES, plane, upper + 3 * step)
              .reinterpretAsLongs()
              .and(FIRST)
              .or(
                  ByteVector.fromArray(BYTES, plane, lower + 3 * step)
                      .reinterpretAsLongs()
                      .and(SECOND));
      LongVector moved = a.lanewise(LSHR, 8).lanewise(XOR, b).and(ONES);
      a = a.lanewise(XOR, moved.lanewise(LSHL, 8));
      b = b.lanewise(XOR, moved);
      moved = c.lanewise(LSHR, 8).lanewise(XOR, d).and(ONES);
      c = c.lanewise(XOR, moved.lanewise(LSHL, 8));
      d = d.lanewise(XOR, moved);
      moved = a.lanewise(LSHR, 16).lanewise(XOR, c).and(TWOS);
      a = a.lanewise(XOR, moved.lanewise(LSHL, 16));
      c = c.lanewise(XOR, moved);
      moved = b.lanewise(LSHR, 16).lanewise(XOR, d).and(TWOS);
      b = b.lanewise(XOR, moved.lanewise(LSHL, 16));
      d = d.lanewise(XOR, moved);
      a.reinterpretAsBytes().intoArray(turned, to);
      b.reinterpretAsBytes().intoArray(turned, to + STRIDE);
      c.reinterpretAsBytes().intoArray(turned, to + 2 * STRIDE);
      d.reinterpretAsBytes().intoArray(turned, to + 3 * STRIDE);
    }
  }

  static void swapFours(byte[] turned) {
    for (int at = 0; at < 4 * STRIDE; at += STRIDE) {
      LongVector a = ByteVector.fromArray(BYTES, turned, at).reinterpretAsLongs();
      LongVector b = ByteVector.fromArray(BYTES, turned, at + 4 * STRIDE).reinterpretAsLongs();
      LongVector moved = a.lanewise(LSHR, 32).lanewise(XOR, b).and(FOURS);
      a.lanewise(XOR, moved.lanewise(LSHL, 32)).reinterpretAsBytes().intoArray(turned, at);
      b.lanewise(XOR, moved).reinterpretAsBytes().intoArray(turned, at + 4 * STRIDE);
    }
  }

  static void scatterLuma(byte[] turned, byte[] plane, int at, int stride) {
    ByteVector down = ByteVector.fromArray(BYTES, SECOND_FIRST, 0);
    int step = index(stride);
    for (int from = 0; from < 8 * STRIDE; from += 4 * STRIDE, at += 4 * step) {
      int upper = index(at);
      int lower = index(at + 8 * step);
      LongVector a = ByteVector.fromArray(BYTES, turned, from).reinterpretAsLongs();
      LongVector b = ByteVector.fromArray(BYTES, turned, from + STRIDE).reinterpretAsLongs();
      LongVector c = ByteVector.fromArray(BYTES, turned, from + 2 * STRIDE).reinterpretAsLongs();
      LongVector d = ByteVector.fromArray(BYTES, turned, from + 3 * STRIDE).reinterpretAsLongs();
      LongVector moved = a.lanewise(LSHR, 8).lanewise(XOR, b).and(ONES);
      a = a.lanewise(XOR, moved.lanewise(LSHL, 8));
      b = b.lanewise(XOR, moved);
      moved = c.lanewise(LSHR, 8).lanewise(XOR, d).and(ONES);
      c = c.lanewise(XOR, moved.lanewise(LSHL, 8));
      d = d.lanewise(XOR, moved);
      moved = a.lanewise(LSHR, 16).lanewise(XOR, c).and(TWOS);
      a = a.lanewise(XOR, moved.lanewise(LSHL, 16));
      c = c.lanewise(XOR, moved);
      moved = b.lanewise(LSHR, 16).lanewise(XOR, d).and(TWOS);
      b = b.lanewise(XOR, moved.lanewise(LSHL, 16));
      d = d.lanewise(XOR, moved);
      ((ByteVector) a.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, upper);
      ((ByteVector) down.selectFrom(a.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, lower);
      ((ByteVector) b.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, upper + step);
      ((ByteVector) down.selectFrom(b.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, lower + step);
      ((ByteVector) c.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, upper + 2 * step);
      ((ByteVector) down.selectFrom(c.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, lower + 2 * step);
      ((ByteVector) d.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, upper + 3 * step);
      ((ByteVector) down.selectFrom(d.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
          .intoArray(plane, lower + 3 * step);
    }
  }

  static void gatherChroma(byte[] plane, int at, int stride, byte[] turned) {
    int step = index(stride);
    int upper = index(at);
    int lower = index(at + 4 * step - 8);
    LongVector a =
        ByteVector.fromArray(BYTES, plane, upper)
            .reinterpretAsLongs()
            .and(FIRST)
            .or(ByteVector.fromArray(BYTES, plane, lower).reinterpretAsLongs().and(SECOND));
    LongVector b =
        ByteVector.fromArray(BYTES, plane, upper + step)
            .reinterpretAsLongs()
            .and(FIRST)
            .or(ByteVector.fromArray(BYTES, plane, lower + step).reinterpretAsLongs().and(SECOND));
    LongVector c =
        ByteVector.fromArray(BYTES, plane, upper + 2 * step)
            .reinterpretAsLongs()
            .and(FIRST)
            .or(
                ByteVector.fromArray(BYTES, plane, lower + 2 * step)
                    .reinterpretAsLongs()
                    .and(SECOND));
    LongVector d =
        ByteVector.fromArray(BYTES, plane, upper + 3 * step)
            .reinterpretAsLongs()
            .and(FIRST)
            .or(
                ByteVector.fromArray(BYTES, plane, lower + 3 * step)
                    .reinterpretAsLongs()
                    .and(SECOND));
    LongVector moved = a.lanewise(LSHR, 16).lanewise(XOR, b).and(TWOS);
    a = a.lanewise(XOR, moved.lanewise(LSHL, 16));
    b = b.lanewise(XOR, moved);
    moved = c.lanewise(LSHR, 16).lanewise(XOR, d).and(TWOS);
    c = c.lanewise(XOR, moved.lanewise(LSHL, 16));
    d = d.lanewise(XOR, moved);
    moved = a.lanewise(LSHR, 32).lanewise(XOR, c).and(FOURS);
    a = a.lanewise(XOR, moved.lanewise(LSHL, 32));
    c = c.lanewise(XOR, moved);
    moved = b.lanewise(LSHR, 32).lanewise(XOR, d).and(FOURS);
    b = b.lanewise(XOR, moved.lanewise(LSHL, 32));
    d = d.lanewise(XOR, moved);
    a.reinterpretAsBytes().intoArray(turned, 0);
    b.reinterpretAsBytes().intoArray(turned, STRIDE);
    c.reinterpretAsBytes().intoArray(turned, 2 * STRIDE);
    d.reinterpretAsBytes().intoArray(turned, 3 * STRIDE);
  }

  static void scatterChroma(byte[] turned, byte[] plane, int at, int stride) {
    ByteVector down = ByteVector.fromArray(BYTES, SECOND_FIRST, 0);
    int step = index(stride);
    int upper = index(at);
    int lower = index(at + 4 * step);
    LongVector a = ByteVector.fromArray(BYTES, turned, 0).reinterpretAsLongs();
    LongVector b = ByteVector.fromArray(BYTES, turned, STRIDE).reinterpretAsLongs();
    LongVector c = ByteVector.fromArray(BYTES, turned, 2 * STRIDE).reinterpretAsLongs();
    LongVector d = ByteVector.fromArray(BYTES, turned, 3 * STRIDE).reinterpretAsLongs();
    LongVector moved = a.lanewise(LSHR, 16).lanewise(XOR, b).and(TWOS);
    a = a.lanewise(XOR, moved.lanewise(LSHL, 16));
    b = b.lanewise(XOR, moved);
    moved = c.lanewise(LSHR, 16).lanewise(XOR, d).and(TWOS);
    c = c.lanewise(XOR, moved.lanewise(LSHL, 16));
    d = d.lanewise(XOR, moved);
    moved = a.lanewise(LSHR, 32).lanewise(XOR, c).and(FOURS);
    a = a.lanewise(XOR, moved.lanewise(LSHL, 32));
    c = c.lanewise(XOR, moved);
    moved = b.lanewise(LSHR, 32).lanewise(XOR, d).and(FOURS);
    b = b.lanewise(XOR, moved.lanewise(LSHL, 32));
    d = d.lanewise(XOR, moved);
    ((ByteVector) a.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0)).intoArray(plane, upper);
    ((ByteVector) down.selectFrom(a.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, lower);
    ((ByteVector) b.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, upper + step);
    ((ByteVector) down.selectFrom(b.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, lower + step);
    ((ByteVector) c.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, upper + 2 * step);
    ((ByteVector) down.selectFrom(c.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, lower + 2 * step);
    ((ByteVector) d.reinterpretAsBytes().reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, upper + 3 * step);
    ((ByteVector) down.selectFrom(d.reinterpretAsBytes()).reinterpretShape(EIGHT_BYTES, 0))
        .intoArray(plane, lower + 3 * step);
  }
}
