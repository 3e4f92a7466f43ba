package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Tuning;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BiSearch;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.MotionSearch;

/** What P and B macroblocks share: the early skip, and the last word between inter and intra. */
abstract class InterAnalysis {

  /** With no early exit, a skip is only sure when the least header would cost more. */
  private static final int LEAST_HEADER_BITS = 4;

  final Workspace work;
  final Slice slice;
  final Neighbours at;
  final InterPredictor inter;
  final BlockMatcher matcher;
  final MotionSearch search;
  final BiSearch bi;
  final InterTrial trial;

  /** The candidate with the motion that costs no bits, and those that the search finds. */
  final Candidate free = new Candidate();

  final Candidate found = new Candidate();
  final Candidate split = new Candidate();
  private final IntraAnalysis intra;

  InterAnalysis(Workspace work, IntraAnalysis intra, InterPredictor inter, BlockMatcher matcher) {
    this.work = work;
    this.intra = intra;
    this.inter = inter;
    this.matcher = matcher;
    slice = work.slice;
    at = work.at;
    search = new MotionSearch(slice, at, matcher);
    bi = new BiSearch(slice, inter, matcher);
    trial = new InterTrial(work, inter);
  }

  /** Returns the best candidate; an inter one is not reconstructed yet. */
  abstract Candidate decide();

  /**
   * Whether the free candidate, just predicted, is good enough to skip with no search. If it was
   * coded to find out, its cost is set; if not, that is left unusable.
   */
  final boolean skipsEarly() {
    free.cost = Candidate.UNUSABLE;
    Tuning tuning = slice.tools.tuning();
    boolean eager = slice.tools.has(Tool.EARLY_EXIT);
    long error = 256L * free.error;
    Macroblock last = slice.colocated().macroblocks[at.index];
    boolean calm = (last.skipFlag() & at.left().skipFlag() & at.above().skipFlag()) != 0;
    int sureBits = calm ? tuning.calmSkipBits : tuning.sureSkipBits;
    if (error < work.lambda * (eager ? sureBits : LEAST_HEADER_BITS)) {
      return true;
    }
    boolean still =
        (free.mode.vector(0, 0) | free.mode.vector(1, 0) | last.searchVector) == Mv.ZERO;
    if (!eager || error >= work.lambda * (still ? tuning.stillSkipBits : tuning.emptySkipBits)) {
      return false;
    }
    trial.code(free);
    return free.cost >= trial.skipCost(free);
  }

  final Candidate codedFree() {
    if (free.cost == Candidate.UNUSABLE) {
      trial.code(free);
    }
    return free;
  }

  final Candidate coded(Candidate candidate) {
    trial.predict(candidate);
    trial.code(candidate);
    return candidate;
  }

  static Candidate cheaper(Candidate first, Candidate second) {
    return second.cost < first.cost ? second : first;
  }

  /**
   * Weighs the best coded inter mode against skipping and against intra.
   *
   * @param estimate the inter mode's cost in the search's metric
   */
  final Candidate settle(Candidate coded, boolean maySkip, int estimate) {
    boolean wantsIntra = wantsIntra(coded) && (slice.isReference || slice.type == Slice.B);
    Candidate best = coded;
    long skipCost = maySkip ? trial.skipCost(free) : Candidate.UNUSABLE;
    if (skipCost <= coded.cost) {
      best = trial.skip(free);
      best.cost = skipCost;
    }
    Tuning tuning = slice.tools.tuning();
    boolean satd = slice.tools.has(Tool.SATD);
    if (wantsIntra) {
      return cheaper(best, intra.decide(estimate * tuning.intraClose / 16, satd));
    }
    if (16 * work.roughness() >= tuning.flatShare * estimate) {
      return best;
    }
    return cheaper(best, intra.decideWhole(estimate * tuning.flatClose / 16, satd, best.cost));
  }

  private boolean wantsIntra(Candidate coded) {
    if (slice.tools.has(Tool.INTRA_AFTER_16X16)) {
      return coded.mode.type == Macroblock.INTER_16X16;
    }
    Tuning tuning = slice.tools.tuning();
    boolean beside = at.left().isIntra() || at.above().isIntra();
    return coded.bits >= BitCosts.BIT * (beside ? tuning.intraBesideBits : tuning.intraBits);
  }

  /** Records the macroblock's single best vector into the nearest older reference. */
  final void record(int vector, int sad) {
    at.current().searchVector = vector;
    at.current().searchSad = sad;
  }
}
