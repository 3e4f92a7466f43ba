package dev.saccade.encoder.internal.analysis;

import static dev.saccade.encoder.internal.entropy.BitCosts.BIT;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.residual.ResidualCoder;
import dev.saccade.encoder.internal.search.BlockMatcher;

/** Predicts and codes an inter candidate on trial, to find its cost in distortion and bits. */
final class InterTrial {
  /** What a pattern that is not empty adds besides its own bins, in 256ths of a bit. */
  private static final int RESIDUAL_BITS = 1152;

  /** In 256ths of a bit: the type and an empty pattern, and each part of it that is not empty. */
  private static final int ROUGH_HEADER_BITS = 640;

  private static final int ROUGH_PATTERN_BITS = 192;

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
    work.startLevels(false);
    codeLuma(candidate, tools);
    work.residual.codeChroma(candidate);
    long profit = profit(candidate) - work.price(RESIDUAL_BITS);
    if (candidate.mode.pattern == 0 || (profit <= 0 && tools.has(Tool.DECIMATE))) {
      candidate.clearResidual();
      profit = 0;
    }
    int header = headerBits(candidate.mode);
    candidate.cost =
        256L * candidate.error - (profit == 0 ? 0 : profit(candidate)) + work.price(header);
  }

  /** The transform that leaves fewer coefficients mostly takes fewer bits, which spares a trial. */
  private void codeLuma(Candidate candidate, Toolset tools) {
    ResidualCoder residual = work.residual;
    boolean large = tools.has(Tool.TRANSFORM_8X8);
    int count = residual.transformInterLuma(candidate, large, false);
    if (!large || count <= tools.tuning().inter4x4Coefficients) {
      residual.codeInterLuma(large, candidate);
      return;
    }
    int lead = count - residual.transformInterLuma(candidate, false, true);
    boolean close = 16 * Math.abs(lead) < count * tools.tuning().transformsClose;
    residual.codeInterLuma(close || lead <= 0, candidate);
    if (close) {
      smallBlocks.clearResidual();
      residual.codeInterLuma(false, smallBlocks);
      if (profit(smallBlocks) > profit(candidate)) {
        candidate.takeResidual(smallBlocks);
      }
    }
  }

  /** A guess does nearly as well for a P macroblock with one vector. */
  private int headerBits(Macroblock mode) {
    if (mode.type != Macroblock.INTER_16X16
        || work.slice.type != Slice.P
        || work.slice.tools.tuning().exactHeaderBits) {
      return work.headers.of(mode);
    }
    return work.headers.ofSkipFlag(false)
        + ROUGH_HEADER_BITS
        + BIT / 4 * BlockMatcher.quarterBits(mode.difference(0, 0))
        + ROUGH_PATTERN_BITS * Integer.bitCount(mode.pattern);
  }

  private long profit(Candidate candidate) {
    return candidate.errorRemoved - work.price(candidate.bits);
  }

  /** The cost of skipping with a predicted candidate's motion. */
  long skipCost(Candidate candidate) {
    return 256L * candidate.error + work.price(work.headers.ofSkipFlag(true));
  }

  /** Makes a skipped macroblock of a candidate that has the inferred motion. */
  Candidate skip(Candidate candidate) {
    candidate.clearResidual();
    candidate.mode.type = Macroblock.SKIP;
    return candidate;
  }
}
