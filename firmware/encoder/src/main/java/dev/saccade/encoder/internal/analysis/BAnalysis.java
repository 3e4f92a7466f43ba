package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.predict.DirectPredictor;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.FastDirect;

/** Decides a macroblock of a B slice: direct, or 16x16 from either reference or both. */
final class BAnalysis extends InterAnalysis {
  private static final int BOTH = 0b11;
  private static final int BOTH_BITS = 2;

  /** With RD decisions, the runner-up is coded too when within so many sixteenths of the best. */
  private static final int CLOSE = 19;

  private final VectorPredictor[] vectors = {new VectorPredictor(0), new VectorPredictor(1)};
  private final FastDirect fastDirect;
  private final Candidate runnerUp = new Candidate();
  private final byte[][] halves = new byte[2][Tile.SIZE];
  private final int[] best = new int[2];
  private final int[] costs = new int[2];
  private int biases;

  BAnalysis(Workspace work, IntraAnalysis intra, InterPredictor inter, BlockMatcher matcher) {
    super(work, intra, inter, matcher);
    fastDirect = new FastDirect(slice, inter, matcher);
  }

  @Override
  Candidate decide() {
    vectors[0].load(at);
    vectors[1].load(at);
    boolean hasDirect = inferDirect();
    if (hasDirect) {
      trial.predict(free);
      int sad = matcher.compare(free.tile, false);
      recordDirect(sad);
      if (skipsEarly()) {
        return trial.skip(free);
      }
      Macroblock colocated = slice.reference(1, 0).picture.macroblocks[at.index];
      if (slice.tools.has(Tool.FAST_DIRECT) && fastDirect.accepts(colocated, free.mode, sad)) {
        return codedFree().cost < 256L * free.error() ? free : trial.skip(free);
      }
    }
    searchBothLists();
    int oneList = costs[1] < costs[0] ? 1 : 0;
    int bothCost = compareBoth();
    int estimate = Math.min(bothCost, costs[oneList]);
    int first = bothCost == estimate ? BOTH : 1 << oneList;
    Candidate chosen = code(found, first);
    if (slice.tools.has(Tool.RD_DECISION)
        && Math.max(bothCost, costs[oneList]) < (estimate * CLOSE) >> 4) {
      chosen = cheaper(chosen, code(runnerUp, first == BOTH ? 1 << oneList : BOTH));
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
    biases = 0;
    for (int list = 0; list < 2; list++) {
      search.start(list, 0, vectors[list]);
      search.finish(list, 0);
      best[list] = matcher.vector();
      costs[list] = matcher.cost();
      biases += matcher.bias(best[list]);
      if (list == 0) {
        record(best[0], search.sad());
      }
    }
  }

  private int compareBoth() {
    for (int list = 0; list < 2; list++) {
      inter.predictLuma(slice.reference(list, 0).picture, best[list], 0, 16, halves[list]);
    }
    slice.kernels.interpolation().mean(halves[0], 0, halves[1], 0, Tile.STRIDE, halves[0], 0, 16);
    return matcher.compare(halves[0], slice.tools.has(Tool.SATD))
        + biases
        + BOTH_BITS * work.sadLambda;
  }

  private Candidate code(Candidate candidate, int lists) {
    candidate.mode.reset(Macroblock.INTER_16X16);
    for (int list = 0; list < 2; list++) {
      if ((lists >> list & 1) != 0) {
        int predicted = vectors[list].predict(Macroblock.INTER_16X16, 0, 0);
        candidate.mode.setMotion(list, 0, best[list], Mv.minus(best[list], predicted));
      }
    }
    return coded(candidate);
  }
}
