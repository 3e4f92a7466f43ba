package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.INTS;
import static dev.saccade.encoder.internal.kernel.Lanes.SEVEN_BITS;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.SADD;
import static jdk.incubator.vector.VectorOperators.SSUB;
import static jdk.incubator.vector.VectorOperators.SUADD;
import static jdk.incubator.vector.VectorOperators.SUSUB;
import static jdk.incubator.vector.VectorOperators.UMAX;
import static jdk.incubator.vector.VectorOperators.UMIN;
import static jdk.incubator.vector.VectorOperators.XOR;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2S;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/**
 * The deblocking filter on vectors; {@link ScalarEdgeFilters} explains it. Where a condition fails,
 * that sample's limit becomes zero. Strengths under 4 work on bytes, whose shifts are those of ints
 * under a mask.
 */
final class VectorEdgeFilters implements EdgeFilters {
  private static final byte[] RUNS = Lanes.bytes(i -> i >> 2);
  private static final IntVector FIVE_BITS = IntVector.broadcast(INTS, 0x1F1F1F1F);
  private static final ByteVector SIGN = ByteVector.broadcast(BYTES, (byte) 0x80);
  private static final ByteVector ONE = ByteVector.broadcast(BYTES, (byte) 1);

  @Override
  public void luma(
      byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips) {
    ByteVector p2 = ByteVector.fromArray(BYTES, plane, at - 3 * stride);
    ByteVector p1 = ByteVector.fromArray(BYTES, plane, at - 2 * stride);
    ByteVector p0 = ByteVector.fromArray(BYTES, plane, at - stride);
    ByteVector q0 = ByteVector.fromArray(BYTES, plane, at);
    ByteVector q1 = ByteVector.fromArray(BYTES, plane, at + stride);
    ByteVector q2 = ByteVector.fromArray(BYTES, plane, at + 2 * stride);
    ByteVector clip =
        ByteVector.fromArray(BYTES, RUNS, 0)
            .selectFrom(IntVector.broadcast(INTS, strengths).reinterpretAsBytes())
            .selectFrom(IntVector.broadcast(INTS, clips).reinterpretAsBytes());
    ByteVector flat = ByteVector.broadcast(BYTES, (byte) beta);
    ByteVector step = p0.lanewise(UMAX, q0).sub(p0.lanewise(UMIN, q0));
    ByteVector sides =
        p1.lanewise(UMAX, p0)
            .sub(p1.lanewise(UMIN, p0))
            .lanewise(UMAX, q1.lanewise(UMAX, q0).sub(q1.lanewise(UMIN, q0)));
    ByteVector room =
        ByteVector.broadcast(BYTES, (byte) alpha)
            .lanewise(SUSUB, step)
            .lanewise(UMIN, flat.lanewise(SUSUB, sides))
            .lanewise(UMIN, clip);
    ByteVector flatP =
        flat.lanewise(SUSUB, p2.lanewise(UMAX, p0).sub(p2.lanewise(UMIN, p0))).lanewise(UMIN, ONE);
    ByteVector flatQ =
        flat.lanewise(SUSUB, q2.lanewise(UMAX, q0).sub(q2.lanewise(UMIN, q0))).lanewise(UMIN, ONE);
    ByteVector on = room.lanewise(UMIN, ONE).neg();
    clip = clip.sub(ONE).and(on);
    ByteVector limit = clip.add(flatP).add(flatQ).and(on);
    // With d = q0 - p0 as 8 a + b, the step is 3 a + (3 b + the sides' slopes + 4) / 8. Where d
    // saturates, that is past every limit. Biases keep what is shifted above zero.
    ByteVector p = p0.lanewise(XOR, SIGN);
    ByteVector q = q0.lanewise(XOR, SIGN);
    ByteVector d = q.lanewise(SSUB, p).lanewise(XOR, SIGN);
    ByteVector a = d.reinterpretAsInts().lanewise(LSHR, 3).and(FIVE_BITS).reinterpretAsBytes();
    ByteVector b = d.and((byte) 7);
    ByteVector rest = b.add(b).add(b).add(p1.sub(p0)).sub(q1.sub(q0)).add((byte) (4 + 8 * 8));
    ByteVector delta =
        rest.reinterpretAsInts()
            .lanewise(LSHR, 3)
            .and(FIVE_BITS)
            .reinterpretAsBytes()
            .add(a.add(a).add(a))
            .sub((byte) (8 + 3 * 16))
            .min(limit)
            .max(limit.neg());
    p.lanewise(SADD, delta).lanewise(XOR, SIGN).intoArray(plane, at - stride);
    q.lanewise(SSUB, delta).lanewise(XOR, SIGN).intoArray(plane, at);
    IntVector upper = p0.reinterpretAsInts();
    IntVector lower = q0.reinterpretAsInts();
    IntVector middle =
        upper.or(lower).sub(upper.lanewise(XOR, lower).lanewise(LSHR, 1).and(SEVEN_BITS));
    IntVector third = p2.reinterpretAsInts();
    limit = clip.and(flatP.neg());
    third
        .and(middle)
        .add(third.lanewise(XOR, middle).lanewise(LSHR, 1).and(SEVEN_BITS))
        .reinterpretAsBytes()
        .lanewise(UMIN, p1.lanewise(SUADD, limit))
        .lanewise(UMAX, p1.lanewise(SUSUB, limit))
        .intoArray(plane, at - 2 * stride);
    third = q2.reinterpretAsInts();
    limit = clip.and(flatQ.neg());
    third
        .and(middle)
        .add(third.lanewise(XOR, middle).lanewise(LSHR, 1).and(SEVEN_BITS))
        .reinterpretAsBytes()
        .lanewise(UMIN, q1.lanewise(SUADD, limit))
        .lanewise(UMAX, q1.lanewise(SUSUB, limit))
        .intoArray(plane, at + stride);
  }

  @Override
  public void chroma(
      byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips) {
    ByteVector p1 = ByteVector.fromArray(BYTES, plane, at - 2 * stride);
    ByteVector p0 = ByteVector.fromArray(BYTES, plane, at - stride);
    ByteVector q0 = ByteVector.fromArray(BYTES, plane, at);
    ByteVector q1 = ByteVector.fromArray(BYTES, plane, at + stride);
    ByteVector clip =
        ByteVector.fromArray(BYTES, RUNS, 0)
            .selectFrom(IntVector.broadcast(INTS, strengths).reinterpretAsBytes())
            .selectFrom(IntVector.broadcast(INTS, clips).reinterpretAsBytes());
    ByteVector flat = ByteVector.broadcast(BYTES, (byte) beta);
    ByteVector step = p0.lanewise(UMAX, q0).sub(p0.lanewise(UMIN, q0));
    ByteVector sides =
        p1.lanewise(UMAX, p0)
            .sub(p1.lanewise(UMIN, p0))
            .lanewise(UMAX, q1.lanewise(UMAX, q0).sub(q1.lanewise(UMIN, q0)));
    ByteVector room =
        ByteVector.broadcast(BYTES, (byte) alpha)
            .lanewise(SUSUB, step)
            .lanewise(UMIN, flat.lanewise(SUSUB, sides))
            .lanewise(UMIN, clip);
    ByteVector limit = clip.and(room.lanewise(UMIN, ONE).neg());
    ByteVector p = p0.lanewise(XOR, SIGN);
    ByteVector q = q0.lanewise(XOR, SIGN);
    ByteVector d = q.lanewise(SSUB, p).lanewise(XOR, SIGN);
    ByteVector a = d.reinterpretAsInts().lanewise(LSHR, 3).and(FIVE_BITS).reinterpretAsBytes();
    ByteVector b = d.and((byte) 7);
    ByteVector rest = b.add(b).add(b).add(p1.sub(p0)).sub(q1.sub(q0)).add((byte) (4 + 8 * 8));
    ByteVector delta =
        rest.reinterpretAsInts()
            .lanewise(LSHR, 3)
            .and(FIVE_BITS)
            .reinterpretAsBytes()
            .add(a.add(a).add(a))
            .sub((byte) (8 + 3 * 16))
            .min(limit)
            .max(limit.neg());
    p.lanewise(SADD, delta).lanewise(XOR, SIGN).intoArray(plane, at - stride);
    q.lanewise(SSUB, delta).lanewise(XOR, SIGN).intoArray(plane, at);
  }

  @Override
  public void turnLuma(byte[] plane, int at, int stride, byte[] turned) {
    VectorTurns.gatherLuma(plane, at, stride, turned);
    VectorTurns.swapFours(turned);
  }

  @Override
  public void turnLumaBack(byte[] turned, byte[] plane, int at, int stride) {
    VectorTurns.swapFours(turned);
    VectorTurns.scatterLuma(turned, plane, at, stride);
  }

  @Override
  public void turnChroma(byte[] plane, int at, int stride, byte[] turned) {
    VectorTurns.gatherChroma(plane, at, stride, turned);
  }

  @Override
  public void turnChromaBack(byte[] turned, byte[] plane, int at, int stride) {
    VectorTurns.scatterChroma(turned, plane, at, stride);
  }

  /** One side in each turn, against the other's samples as they were. */
  @Override
  public void strong(byte[] plane, int at, int stride, int alpha, int beta) {
    ShortVector q0 =
        (ShortVector)
            ByteVector.fromArray(EIGHT_BYTES, plane, at - stride)
                .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
    ShortVector q1 =
        (ShortVector)
            ByteVector.fromArray(EIGHT_BYTES, plane, at - 2 * stride)
                .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
    for (int side = 0; side < 2; side++, at -= stride, stride = -stride) {
      ShortVector p0 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector p1 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at + stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector p2 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at + 2 * stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector p3 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at + 3 * stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector step = q0.sub(p0).abs();
      ShortVector sides = p1.sub(p0).abs().max(q1.sub(q0).abs());
      ShortVector on = step.sub((short) alpha).and(sides.sub((short) beta)).lanewise(ASHR, 15);
      ShortVector flat =
          step.sub((short) ((alpha >> 2) + 2))
              .and(p2.sub(p0).abs().sub((short) beta))
              .lanewise(ASHR, 15)
              .and(on);
      ShortVector core = p1.add(p0).add(q0).add((short) 2);
      ShortVector gentle = p1.add(p1).add(p0).add(q1).add((short) 2).lanewise(ASHR, 2);
      ShortVector first = core.add(core).add(p2).add(q1).lanewise(ASHR, 3);
      ShortVector second = core.add(p2);
      ShortVector third = p3.add(p2).add((short) 1).lanewise(LSHL, 1).add(second).lanewise(ASHR, 3);
      ((ByteVector)
              p0.add(gentle.sub(p0).and(on))
                  .add(first.sub(gentle).and(flat))
                  .convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(plane, at);
      ((ByteVector)
              p1.add(second.lanewise(ASHR, 2).sub(p1).and(flat)).convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(plane, at + stride);
      ((ByteVector) p2.add(third.sub(p2).and(flat)).convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(plane, at + 2 * stride);
      q0 = p0;
      q1 = p1;
    }
  }

  @Override
  public void strongChroma(byte[] plane, int at, int stride, int alpha, int beta) {
    for (int half = 0; half < 2; half++, at += 8) {
      ShortVector p1 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at - 2 * stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector p0 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at - stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector q0 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at).convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector q1 =
          (ShortVector)
              ByteVector.fromArray(EIGHT_BYTES, plane, at + stride)
                  .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
      ShortVector sides = p1.sub(p0).abs().max(q1.sub(q0).abs());
      ShortVector on =
          q0.sub(p0).abs().sub((short) alpha).and(sides.sub((short) beta)).lanewise(ASHR, 15);
      ShortVector outer = p1.add(q1).add((short) 2);
      ((ByteVector)
              p0.add(outer.add(p1).add(p0).lanewise(ASHR, 2).sub(p0).and(on))
                  .convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(plane, at - stride);
      ((ByteVector)
              q0.add(outer.add(q1).add(q0).lanewise(ASHR, 2).sub(q0).and(on))
                  .convertShape(S2B, EIGHT_BYTES, 0))
          .intoArray(plane, at);
    }
  }
}
