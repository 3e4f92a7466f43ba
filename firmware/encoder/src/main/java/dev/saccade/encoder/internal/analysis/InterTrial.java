package dev.saccade.encoder.internal.analysis;

import static dev.saccade.encoder.internal.entropy.BitCosts.BIT;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;

/** Predicts and codes an inter candidate on trial, to find its cost in distortion and bits. */
final class InterTrial {
  /** What a pattern that is not empty adds besides its own bins, in 256ths of a bit. */
  private static final int RESIDUAL_BITS = 384;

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
    int header = work.headers.of(candidate.mode);
    candidate.cost =
        256L * candidate.error() - (profit == 0 ? 0 : profit(candidate)) + work.price(header);
  }

  private long profit(Candidate candidate) {
    return candidate.errorRemoved - work.price(candidate.bits);
  }

  /** The cost of skipping with a predicted candidate's motion. */
  long skipCost(Candidate candidate) {
    return 256L * candidate.error() + work.price(work.headers.ofSkip());
  }

  /** Makes a skipped macroblock of a candidate that has the inferred motion. */
  Candidate skip(Candidate candidate) {
    candidate.clearResidual();
    candidate.mode.type = Macroblock.SKIP;
    return candidate;
  }
}
