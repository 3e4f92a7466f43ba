package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.internal.search.BiSearch;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.MotionSearch;

/** What P and B macroblocks share: the early skip, and the last word between inter and intra. */
abstract class InterAnalysis {
  /** Nothing is tried when the free motion's whole error is worth fewer bits than this. */
  private static final int SURE_SKIP_BITS = 30;

  private static final int SURE_SKIP_BITS_QUICK = 50;

  /** No search runs when it is worth fewer than this and leaves no level to code. */
  private static final int EMPTY_SKIP_BITS = 100;

  private static final int EMPTY_SKIP_BITS_QUICK = 160;
  private static final int EMPTY_SKIP_BITS_THOROUGH = 60;

  /** Intra is tried when the inter mode's levels take more bits than this. */
  private static final int INTRA_BITS = 20;

  private static final int INTRA_BITS_QUICK = 40;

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
    int depth = slice.tools.depth();
    boolean eager = slice.tools.has(Tool.EARLY_EXIT);
    long error = (256L * free.error()) >> (depth == Toolset.HASTY ? 1 : 0);
    if (error
        < work.lambda
            * (!eager ? 4 : depth <= Toolset.QUICK ? SURE_SKIP_BITS_QUICK : SURE_SKIP_BITS)) {
      return true;
    }
    int emptyBits =
        depth <= Toolset.QUICK
            ? EMPTY_SKIP_BITS_QUICK
            : depth == Toolset.NORMAL ? EMPTY_SKIP_BITS : EMPTY_SKIP_BITS_THOROUGH;
    if (!eager || error >= work.lambda * emptyBits) {
      return false;
    }
    trial.code(free);
    return free.cost >= 256L * free.error();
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
    boolean wantsIntra = wantsIntra(coded);
    Candidate best = maySkip && 256L * free.error() <= coded.cost ? trial.skip(free) : coded;
    return wantsIntra ? cheaper(best, intra.decide(estimate, slice.tools.has(Tool.SATD))) : best;
  }

  private boolean wantsIntra(Candidate coded) {
    if (slice.tools.has(Tool.INTRA_AFTER_16X16)) {
      return coded.mode.type == Macroblock.INTER_16X16;
    }
    int bits = slice.tools.depth() <= Toolset.QUICK ? INTRA_BITS_QUICK : INTRA_BITS;
    boolean nearIntra = at.left().isIntra() || at.above().isIntra();
    return coded.bits > (nearIntra ? 0 : 256 * bits);
  }

  /** Records the macroblock's single best vector into the nearest older reference. */
  final void record(int vector, int sad) {
    at.current().searchVector = vector;
    at.current().searchSad = sad;
  }
}
