package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BiSearch;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.MotionSearch;

/** What P and B macroblocks share: the early skip, and the last word between inter and intra. */
abstract class InterAnalysis {
  /** By depth: nothing is tried when the free motion's whole error is worth fewer bits. */
  private static final int[] SURE_SKIP_BITS = {160, 75, 32, 10};

  /** By depth: no search runs when it is worth fewer than this and leaves no level to code. */
  private static final int[] EMPTY_SKIP_BITS = {800, 150, 70, 16};

  /** The same where nothing moves or moved before, so that a search would find little. */
  private static final int[] STILL_SKIP_BITS = {800, 240, 120, 40};

  /** By depth: intra is tried when the inter mode's levels take so many bits. */
  private static final int[] INTRA_BITS = {400, 150, 45, 12};

  /** The same, next to an intra macroblock. */
  private static final int[] INTRA_BESIDE_BITS = {150, 50, 10, 0};

  /**
   * By depth: Intra 16x16 is tried in any case where the source's roughness is under so many
   * sixteenths of the inter estimate. On a flat area it needs no levels and no vector.
   */
  private static final int[] FLAT = {0, 13, 18, 22};

  /** With no early exit, a skip is only sure when the least header would cost more. */
  private static final int LEAST_HEADER_BITS = 4;

  /** With RD decisions, intra is coded when within so many sixteenths of the inter estimate. */
  private static final int INTRA_CLOSE = 25;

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
    long error = 256L * free.error;
    if (error < work.lambda * (eager ? SURE_SKIP_BITS[depth] : LEAST_HEADER_BITS)) {
      return true;
    }
    int last = slice.colocated().macroblocks[at.index].searchVector;
    boolean still = (free.mode.vector(0, 0) | free.mode.vector(1, 0) | last) == Mv.ZERO;
    if (!eager || error >= work.lambda * (still ? STILL_SKIP_BITS : EMPTY_SKIP_BITS)[depth]) {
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
    boolean wantsIntra = wantsIntra(coded);
    Candidate best = coded;
    long skipCost = maySkip ? trial.skipCost(free) : Candidate.UNUSABLE;
    if (skipCost <= coded.cost) {
      best = trial.skip(free);
      best.cost = skipCost;
    }
    int limit = slice.tools.has(Tool.RD_DECISION) ? estimate * INTRA_CLOSE / 16 : estimate;
    if (wantsIntra) {
      return cheaper(best, intra.decide(limit, slice.tools.has(Tool.SATD)));
    }
    boolean flat = 16 * work.roughness() < FLAT[slice.tools.depth()] * estimate;
    return flat ? cheaper(best, intra.decideWhole(limit, slice.tools.has(Tool.SATD))) : best;
  }

  private boolean wantsIntra(Candidate coded) {
    if (slice.tools.has(Tool.INTRA_AFTER_16X16)) {
      return coded.mode.type == Macroblock.INTER_16X16;
    }
    int[] leastBits = at.left().isIntra() || at.above().isIntra() ? INTRA_BESIDE_BITS : INTRA_BITS;
    return coded.bits >= 256 * leastBits[slice.tools.depth()];
  }

  /** Records the macroblock's single best vector into the nearest older reference. */
  final void record(int vector, int sad) {
    at.current().searchVector = vector;
    at.current().searchSad = sad;
  }
}
