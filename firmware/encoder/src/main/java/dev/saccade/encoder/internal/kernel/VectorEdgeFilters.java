package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Lanes.EIGHT_BYTES;
import static dev.saccade.encoder.internal.kernel.Lanes.LOW_BYTE;
import static dev.saccade.encoder.internal.kernel.Lanes.SHORTS;
import static dev.saccade.encoder.internal.kernel.Lanes.ZERO;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.XOR;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2S;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;

/**
 * The deblocking filter on vectors; {@link ScalarEdgeFilters} explains it. A condition is the sign
 * of a difference spread over its lane, which sets that sample's limit to zero where it fails.
 */
final class VectorEdgeFilters implements EdgeFilters {
  @Override
  public void luma(
      byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt) {
    ShortVector p2 =
        (ShortVector)
            ByteVector.fromArray(EIGHT_BYTES, plane, at - 3 * stride)
                .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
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
    ShortVector q2 =
        (ShortVector)
            ByteVector.fromArray(EIGHT_BYTES, plane, at + 2 * stride)
                .convertShape(ZERO_EXTEND_B2S, SHORTS, 0);
    ShortVector clip =
        ((ShortVector)
                ByteVector.fromArray(EIGHT_BYTES, clips, clipsAt)
                    .convertShape(ZERO_EXTEND_B2S, SHORTS, 0))
            .sub((short) 1);
    ShortVector flat = ShortVector.broadcast(SHORTS, (short) beta);
    ShortVector inner = q0.sub(p0);
    ShortVector sides = p1.sub(p0).abs().max(q1.sub(q0).abs());
    ShortVector on =
        inner
            .abs()
            .sub((short) alpha)
            .and(sides.sub(flat))
            .and(clip.lanewise(XOR, (short) -1))
            .lanewise(ASHR, 15);
    ShortVector flatP = p2.sub(p0).abs().sub(flat).lanewise(ASHR, 15);
    ShortVector flatQ = q2.sub(q0).abs().sub(flat).lanewise(ASHR, 15);
    ShortVector limit = clip.sub(flatP).sub(flatQ).and(on);
    ShortVector delta =
        inner
            .lanewise(LSHL, 2)
            .add(p1.sub(q1))
            .add((short) 4)
            .lanewise(ASHR, 3)
            .min(limit)
            .max(ZERO.sub(limit));
    ((ByteVector) p0.add(delta).max(ZERO).min(LOW_BYTE).convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at - stride);
    ((ByteVector) q0.sub(delta).max(ZERO).min(LOW_BYTE).convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at);
    ShortVector middle = p0.add(q0).add((short) 1).lanewise(ASHR, 1);
    clip = clip.and(on);
    limit = clip.and(flatP);
    ((ByteVector)
            p2.add(middle)
                .lanewise(ASHR, 1)
                .min(p1.add(limit))
                .max(p1.sub(limit))
                .convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at - 2 * stride);
    limit = clip.and(flatQ);
    ((ByteVector)
            q2.add(middle)
                .lanewise(ASHR, 1)
                .min(q1.add(limit))
                .max(q1.sub(limit))
                .convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at + stride);
  }

  @Override
  public void chroma(
      byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt) {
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
    ShortVector inner = q0.sub(p0);
    ShortVector sides = p1.sub(p0).abs().max(q1.sub(q0).abs());
    ShortVector on = inner.abs().sub((short) alpha).and(sides.sub((short) beta)).lanewise(ASHR, 15);
    ShortVector limit =
        on.and(
            (ShortVector)
                ByteVector.fromArray(EIGHT_BYTES, clips, clipsAt)
                    .convertShape(ZERO_EXTEND_B2S, SHORTS, 0));
    ShortVector delta =
        inner
            .lanewise(LSHL, 2)
            .add(p1.sub(q1))
            .add((short) 4)
            .lanewise(ASHR, 3)
            .min(limit)
            .max(ZERO.sub(limit));
    ((ByteVector) p0.add(delta).max(ZERO).min(LOW_BYTE).convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at - stride);
    ((ByteVector) q0.sub(delta).max(ZERO).min(LOW_BYTE).convertShape(S2B, EIGHT_BYTES, 0))
        .intoArray(plane, at);
  }

  /** One side in each turn, against the other's samples as they were. */
  @Override
  public void strong(byte[] plane, int at, int stride, int alpha, int beta, int smallStep) {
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
          step.sub((short) smallStep)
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
