package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.predict.DirectPredictor;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.FastDirect;

/** Decides a macroblock of a B slice: direct, or searched in either reference or both. */
final class BAnalysis extends InterAnalysis {
  /** With RD decisions, any mode is coded when within so many sixteenths of the best. */
  private static final int CLOSE = 19;

  private final VectorPredictor[] vectors = {new VectorPredictor(0), new VectorPredictor(1)};
  private final FastDirect fastDirect;
  private final PartitionAnalysis partitions;
  private final Candidate both = new Candidate();

  /** For each list: the predicted vector, the best alone with its cost, and the best as a pair. */
  private final int[] predicted = new int[2];

  private final int[] best = new int[2];
  private final int[] costs = new int[2];
  private final int[] pair = new int[2];

  BAnalysis(Workspace work, IntraAnalysis intra, InterPredictor inter, BlockMatcher matcher) {
    super(work, intra, inter, matcher);
    partitions = new PartitionAnalysis(work, matcher, search, bi, vectors);
    fastDirect = new FastDirect(slice, inter, matcher);
  }

  @Override
  Candidate decide() {
    vectors[0].load(at);
    vectors[1].load(at);
    boolean hasDirect = inferDirect();
    if (hasDirect) {
      trial.predict(free);
      int sad = matcher.counted(free.sad);
      recordDirect(sad);
      if (skipsEarly()) {
        return trial.skip(free);
      }
      Macroblock colocated = slice.reference(1, 0).picture.macroblocks[at.index];
      if (slice.tools.has(Tool.FAST_DIRECT) && fastDirect.accepts(colocated, free.mode, sad)) {
        return codedFree().cost < trial.skipCost(free) ? free : trial.skip(free);
      }
    }
    searchBothLists();
    int list = costs[1] < costs[0] ? 1 : 0;
    int bothCost =
        slice.tools.tuning().refinesPairs
            ? bi.refine(pair, predicted, costs[list])
            : bi.compare(pair, predicted, 0, 16);
    int estimate = Math.min(bothCost, costs[list]);
    int splitCost = partitions.search(0, best[0], best[1], estimate, split.mode);
    estimate = Math.min(estimate, splitCost);
    int close = slice.tools.has(Tool.RD_DECISION) ? estimate * CLOSE / 16 : estimate;
    found.cost = Candidate.UNUSABLE;
    Candidate chosen = costs[list] <= close ? code(found, 1 << list, best) : found;
    if (bothCost <= close) {
      chosen = cheaper(chosen, code(both, Macroblock.BOTH_LISTS, pair));
    }
    if (splitCost <= close) {
      chosen = cheaper(chosen, coded(split));
    }
    return settle(hasDirect ? cheaper(codedFree(), chosen) : chosen, hasDirect, estimate);
  }

  private boolean inferDirect() {
    Macroblock direct = free.mode;
    direct.reset(Macroblock.DIRECT);
    if (!slice.tools.has(Tool.FAST_DIRECT)) {
      DirectPredictor.spatial(slice, at.index, vectors, direct);
    } else if (!DirectPredictor.temporal(slice, at.index, direct)) {
      return false;
    }
    for (int slot = 0; slot < 8; slot++) {
      int vector = direct.vector(slot >> 2, slot & 3);
      if (vector != Mv.ZERO && !inter.reaches(vector)) {
        return false;
      }
    }
    return true;
  }

  /** Direct motion may point to another picture than the nearest older one; this rescales it. */
  private void recordDirect(int sad) {
    int list = free.mode.reference(0, 0) >= 0 ? 0 : 1;
    int frames = slice.reference(list, free.mode.reference(list, 0)).distance;
    int wanted = slice.reference(0, 0).distance;
    int vector = free.mode.vector(list, 0);
    record(
        frames == wanted ? vector : Mv.scaled(vector, Math.max(-2048, 256 * wanted / frames)), sad);
  }

  private void searchBothLists() {
    matcher.startMacroblock(work.wantedQp);
    for (int list = 0; list < 2; list++) {
      search.start(list, 0, vectors[list]);
      search.finish(list, 0);
      predicted[list] = vectors[list].whole(0);
      best[list] = matcher.vector();
      pair[list] = best[list];
      costs[list] = matcher.cost();
      if (list == 0) {
        record(best[0], search.sad());
      }
    }
  }

  private Candidate code(Candidate candidate, int lists, int[] motion) {
    candidate.mode.reset(Macroblock.INTER_16X16);
    for (int list = 0; list < 2; list++) {
      if (((lists >> list) & 1) != 0) {
        candidate.mode.setMotion(list, 0, motion[list], Mv.minus(motion[list], predicted[list]));
      }
    }
    return coded(candidate);
  }
}
