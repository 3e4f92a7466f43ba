package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;

/** Decides a macroblock of a P slice. */
final class PAnalysis extends InterAnalysis {
  private static final int SECOND_REFERENCE_BITS = 2;

  /** With RD decisions, a mode within so many sixteenths of the best estimate is coded too. */
  private static final int CLOSE = 18;

  private final VectorPredictor vectors = new VectorPredictor(0);
  private final PartitionAnalysis partitions;

  private int reference;
  private int vector;
  private int estimate;

  PAnalysis(Workspace work, IntraAnalysis intra, InterPredictor inter, BlockMatcher matcher) {
    super(work, intra, inter, matcher);
    partitions = new PartitionAnalysis(work, matcher, search, bi, vectors);
  }

  @Override
  Candidate decide() {
    vectors.load(at);
    int predicted = vectors.whole(0);
    int skipVector = vectors.skipVector();
    boolean maySkip = inter.reaches(skipVector);
    int skipSad = 0;
    if (maySkip) {
      free.mode.reset(Macroblock.INTER_16X16);
      free.mode.setMotion(0, 0, skipVector, Mv.minus(skipVector, predicted));
      trial.predict(free);
      skipSad = matcher.counted(free.sad);
      if (skipsEarly()) {
        record(skipVector, skipSad);
        return skip(skipVector);
      }
    }
    matcher.startMacroblock(work.wantedQp);
    search.start(0, 0, vectors);
    if (maySkip) {
      search.offerFree(skipVector, skipSad);
    }
    searchReferences();
    Candidate best = codeBest(maySkip && reference == 0 && vector == skipVector, maySkip);
    best = settle(best, maySkip, estimate);
    return best.mode.type == Macroblock.SKIP ? skip(skipVector) : best;
  }

  private Candidate skip(int skipVector) {
    free.mode.setMotion(0, 0, skipVector, Mv.ZERO);
    return trial.skip(free);
  }

  private void searchReferences() {
    search.finish(0, 0);
    reference = 0;
    vector = matcher.vector();
    estimate = matcher.cost();
    record(vector, search.sad());
    if (slice.count(0) > 1 && estimate > matcher.steps(slice.tools.tuning().secondReferenceSteps)) {
      searchSecondReference();
    }
  }

  private void searchSecondReference() {
    int rival = search.sad() + matcher.bias(vector);
    int guess =
        Mv.scaled(vector, Mv.scale(slice.reference(0, 1).distance, slice.reference(0, 0).distance));
    search.start(0, 1, vectors);
    if (!slice.tools.tuning().briefSecondReference) {
      matcher.tryNear(guess);
      search.finish(0, 1);
    } else if (!search.finishBriefly(guess, rival)) {
      return;
    }
    int cost = matcher.cost() + SECOND_REFERENCE_BITS * work.sadLambda;
    if (cost < estimate) {
      reference = 1;
      vector = matcher.vector();
      estimate = cost;
    }
  }

  private Candidate codeBest(boolean foundFree, boolean hasFree) {
    int wholeEstimate = estimate;
    int splitEstimate = partitions.search(reference, vector, Mv.ZERO, estimate, split.mode);
    estimate = Math.min(wholeEstimate, splitEstimate);
    boolean onTrial = slice.tools.has(Tool.RD_DECISION);
    int close = onTrial ? Math.max(estimate, (estimate * CLOSE) >> 4) : estimate;
    if (wholeEstimate > close) {
      return coded(split);
    }
    Candidate best = foundFree ? codedFree() : codeWhole();
    if (onTrial && splitEstimate <= close) {
      best = cheaper(best, coded(split));
    }
    if (!hasFree) {
      return best;
    }
    boolean freeIsClose = 16 * free.sad < slice.tools.tuning().freeClose * estimate;
    return cheaper(best, onTrial || freeIsClose ? codedFree() : free);
  }

  private Candidate codeWhole() {
    found.mode.reset(Macroblock.INTER_16X16);
    int predicted = vectors.whole(reference);
    found.mode.setMotion(0, reference, vector, Mv.minus(vector, predicted));
    return coded(found);
  }
}
