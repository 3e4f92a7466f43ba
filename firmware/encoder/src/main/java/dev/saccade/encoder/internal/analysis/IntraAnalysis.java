package dev.saccade.encoder.internal.analysis;

import static dev.saccade.encoder.internal.entropy.BitCosts.BIT;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.predict.WholeBlockPredictor;
import dev.saccade.encoder.internal.residual.Candidate;

/** Chooses among Intra 16x16, 8x8 and 4x4, and the chroma mode. */
final class IntraAnalysis {
  static final int NO_LIMIT = 1 << 26;

  /** What intra costs more in a slice that has references, in bits. */
  private static final int AMONG_INTER_BITS = 2;

  private final Workspace work;
  private final Slice slice;
  private final IntraBorder border;
  private final WholeBlockPredictor predictor;
  private final IntraBlockCoder blocks;
  private final Candidate whole = new Candidate();
  private final Candidate large = new Candidate();
  private final Candidate small = new Candidate();

  IntraAnalysis(Workspace work, IntraBorder border) {
    this.work = work;
    this.border = border;
    slice = work.slice;
    predictor = new WholeBlockPredictor(border);
    blocks = new IntraBlockCoder(work, border);
  }

  /**
   * Returns the best intra candidate, reconstructed; or one whose cost is unusable, when none comes
   * under {@code limit}, which is a SATD if {@code satd} and otherwise a SAD.
   */
  Candidate decide(int limit, boolean satd) {
    border.load(slice.picture);
    int extraBits = slice.type == Slice.I ? 0 : AMONG_INTER_BITS;
    int room = limit - extraBits * work.sadLambda;
    int wholeEstimate = chooseWholeMode(satd);
    Candidate best = whole;
    whole.cost = Candidate.UNUSABLE;
    if (wholeEstimate > ((long) room * slice.tools.tuning().intraHope) >> 4) {
      return best;
    }
    work.startLevels(true);
    int blockEstimate = NO_LIMIT;
    int blockLimit = Math.min(room, wholeEstimate + wholeEstimate / 8);
    if (slice.tools.has(Tool.TRANSFORM_8X8)) {
      blockEstimate = blocks.code(large, 8, blockLimit, satd);
      best = blockEstimate < blockLimit ? weigh(large) : best;
    }
    if (wants4x4(best)) {
      blockLimit = Math.min(blockLimit, blockEstimate + blockEstimate / 8);
      int estimate = blocks.code(small, 4, blockLimit, satd);
      best = estimate < blockLimit && weigh(small).cost < best.cost ? small : best;
      blockEstimate = Math.min(blockEstimate, estimate);
    }
    boolean close = 16L * wholeEstimate < (long) slice.tools.tuning().wholeClose * blockEstimate;
    if (wholeEstimate < room && (best == whole || close)) {
      long rival = best.cost;
      best = codeWhole().cost < rival ? whole : best;
    }
    if (best.cost != Candidate.UNUSABLE) {
      codeChroma(best, satd);
    }
    return best;
  }

  /** As {@link #decide}, with Intra 16x16 alone. Luma that costs more than a rival ends it. */
  Candidate decideWhole(int limit, boolean satd, long rival) {
    border.load(slice.picture);
    whole.cost = Candidate.UNUSABLE;
    if (chooseWholeMode(satd) < limit - AMONG_INTER_BITS * work.sadLambda) {
      work.startLevels(true);
      if (codeWhole().cost < rival) {
        codeChroma(whole, satd);
      }
    }
    return whole;
  }

  private boolean wants4x4(Candidate best) {
    if (!slice.tools.has(Tool.INTRA_4X4)) {
      return false;
    }
    int detailed = slice.tools.tuning().intra4x4Bits;
    return !slice.tools.has(Tool.TRANSFORM_8X8) || (best == large && large.bits > detailed * BIT);
  }

  private int chooseWholeMode(boolean satd) {
    int best = NO_LIMIT;
    for (int mode = 0; mode <= lastWholeMode(); mode++) {
      if (predictor.allows(mode)) {
        predictor.luma(mode, whole.tile, slice.kernels.interpolation());
        int estimate = work.compare(whole.tile, 0, 16, satd);
        if (estimate < best) {
          best = estimate;
          whole.mode.intra16x16Mode = (byte) mode;
        }
      }
    }
    return best;
  }

  /** The plane mode is the dearest to try, and seldom beats a reference. */
  private int lastWholeMode() {
    boolean worthIt = slice.type == Slice.I && slice.tools.tuning().planeMode;
    return worthIt ? WholeBlockPredictor.PLANE : WholeBlockPredictor.DC;
  }

  private Candidate codeWhole() {
    whole.mode.reset(Macroblock.INTRA_16X16);
    whole.clearResidual();
    predictor.luma(whole.mode.intra16x16Mode, whole.tile, slice.kernels.interpolation());
    work.residual.codeLumaWithDc(whole);
    work.reconstructor.addLumaWithDc(whole);
    return weigh(whole);
  }

  private Candidate weigh(Candidate candidate) {
    work.measure(candidate);
    candidate.cost =
        256L * candidate.lumaError() + work.price(candidate.bits + work.headers.of(candidate.mode));
    return candidate;
  }

  private void codeChroma(Candidate best, boolean satd) {
    int lumaBits = best.bits + work.headers.of(best.mode);
    int bestEstimate = NO_LIMIT;
    int bestMode = WholeBlockPredictor.DC;
    int lastPredicted = bestMode;
    for (int mode = 0; mode <= lastWholeMode(); mode++) {
      if (predictor.allows(mode)) {
        predictor.chroma(mode, best.tile, slice.kernels.interpolation());
        lastPredicted = mode;
        int estimate =
            work.compare(best.tile, Tile.CHROMA, 8, satd) + chromaModeBits(mode) * work.sadLambda;
        if (estimate < bestEstimate) {
          bestEstimate = estimate;
          bestMode = mode;
        }
      }
    }
    if (bestMode != lastPredicted) {
      predictor.chroma(bestMode, best.tile, slice.kernels.interpolation());
    }
    best.mode.chromaMode = (byte) WholeBlockPredictor.chromaSyntax(bestMode);
    work.measure(best);
    best.errorRemoved = 0;
    best.plainRemoved = 0;
    work.residual.codeChroma(best);
    work.reconstructor.addChroma(best);
    int bits = best.bits + work.headers.of(best.mode) - lumaBits;
    best.cost += 256L * best.chromaError() - best.errorRemoved + work.price(bits);
  }

  private static int chromaModeBits(int mode) {
    return mode == WholeBlockPredictor.DC ? 1 : 3;
  }
}
