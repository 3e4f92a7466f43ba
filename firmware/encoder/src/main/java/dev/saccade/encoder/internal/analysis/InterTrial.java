package dev.saccade.encoder.internal.analysis;

import static dev.saccade.encoder.internal.entropy.BitCosts.BIT;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;

/** Predicts and codes an inter candidate on trial, to find its cost in distortion and bits. */
final class InterTrial {
  /** In 256ths of a bit: not being skipped, with the type and an empty pattern. */
  private static final int HEADER_BITS = 768;

  /** What a pattern that is not empty adds: the transform size and the QP's change. */
  private static final int RESIDUAL_BITS = 384;

  private static final int PARTITION_BITS = 512;

  /** The 4x4 transform is tried too when the 8x8 needed more bits than this. */
  private static final int DETAILED_BITS = 24;

  private final Workspace work;
  private final InterPredictor inter;
  private final Candidate smallBlocks = new Candidate();

  InterTrial(Workspace work, InterPredictor inter) {
    this.work = work;
    this.inter = inter;
  }

  /** Predicts from the candidate's motion, and measures the error. */
  void predict(Candidate candidate) {
    inter.predict(candidate.mode, candidate.tile);
    work.measure(candidate);
    candidate.clearResidual();
  }

  /** Quantises a predicted candidate's error and sets its cost. */
  void code(Candidate candidate) {
    Toolset tools = work.slice.tools;
    work.residual.setIntra(false);
    boolean large = tools.has(Tool.TRANSFORM_8X8);
    work.residual.codeInterLuma(candidate, large, candidate);
    boolean tryBoth =
        tools.depth() == Toolset.THOROUGH
            ? candidate.bits > 0
            : tools.depth() == Toolset.NORMAL && candidate.bits > DETAILED_BITS * BIT;
    if (large && tryBoth) {
      smallBlocks.clearResidual();
      work.residual.codeInterLuma(candidate, false, smallBlocks);
      if (profit(smallBlocks) > profit(candidate)) {
        candidate.takeResidual(smallBlocks);
      }
    }
    work.residual.codeChroma(candidate);
    long profit = profit(candidate) - work.price(RESIDUAL_BITS);
    if (candidate.mode.pattern == 0 || (profit <= 0 && tools.has(Tool.DECIMATE))) {
      candidate.clearResidual();
      profit = 0;
    }
    candidate.cost = 256L * candidate.error() - profit + work.price(headerBits(candidate.mode));
  }

  private long profit(Candidate candidate) {
    return candidate.errorRemoved - work.price(candidate.bits);
  }

  private int headerBits(Macroblock mode) {
    if (!mode.sendsVectors()) {
      return HEADER_BITS;
    }
    int bits = HEADER_BITS + (mode.type == Macroblock.INTER_16X16 ? 0 : PARTITION_BITS);
    bits += work.slice.type == Slice.B ? 2 * BIT * Integer.bitCount(Macroblock.partitionStarts(mode.type)) : 0;
    for (int rest = Macroblock.partitionStarts(mode.type) * 0x11; rest != 0; rest &= rest - 1) {
      int slot = Integer.numberOfTrailingZeros(rest);
      int reference = mode.reference(slot >> 2, slot & 3);
      if (reference >= 0) {
        bits +=
            BlockMatcher.quarterBits(mode.difference(slot >> 2, slot & 3)) * (BIT / 4)
                + reference * 2 * BIT;
      }
    }
    return bits;
  }

  /** Makes a skipped macroblock of a candidate that has the inferred motion. */
  Candidate skip(Candidate candidate) {
    candidate.clearResidual();
    candidate.mode.type = Macroblock.SKIP;
    candidate.cost = 256L * candidate.error();
    return candidate;
  }
}
