package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.search.EarlyExitCascade.Step;

/** The whole search for one block, step by step. The result stays in the matcher. */
public final class MotionSearch {
  /** The free vector's bonus F, in bits, when its SAD is under D quantiser steps plus E. */
  private static final int FREE_BONUS_BITS = 2;

  private static final int FREE_STEPS = 48;
  private static final int FREE_MARGIN = 64;

  private static final int PARTITION_MOVES = 4;

  /** A brief search goes on within so many sixteenths of its rival. */
  private static final int NEAR = 20;

  private final Slice slice;
  private final Neighbours at;
  private final BlockMatcher matcher;
  private final Predictors predictors = new Predictors();
  private final PredictiveSearch predictive;
  private final AdaptiveSearch adaptive;
  private final HintedSearch hinted;
  private final SubpixelRefiner refiner;
  private int sad;

  public MotionSearch(Slice slice, Neighbours at, BlockMatcher matcher) {
    this.slice = slice;
    this.at = at;
    this.matcher = matcher;
    predictive = new PredictiveSearch(matcher);
    hinted = new HintedSearch(matcher);
    adaptive = new AdaptiveSearch(matcher);
    refiner = new SubpixelRefiner(matcher);
  }

  /** The last search's best SAD, from before any refinement by SATD. */
  public int sad() {
    return sad;
  }

  /** Begins the search for the whole macroblock; vectors may be offered before {@link #finish}. */
  public void start(int list, int index, VectorPredictor around) {
    Slice.Reference reference = slice.reference(list, index);
    int median = around.whole(index);
    matcher.start(reference.picture, 0, 16, 16, median);
    predictors.load(slice, at, reference, around, median);
  }

  /** Offers the vector that costs no bits, whose SAD is known. */
  public void offerFree(int vector, int freeSad) {
    boolean good = freeSad < matcher.steps(FREE_STEPS) + FREE_MARGIN;
    int bonus = good ? FREE_BONUS_BITS * matcher.lambda() : 0;
    matcher.offer(vector, freeSad + matcher.bias(vector) - bonus);
  }

  public void finish(int list, int index) {
    Slice.Reference reference = slice.reference(list, index);
    boolean refine = findWholePixels(reference);
    matcher.offerWhole();
    refine(refine, slice.tools.tuning().quarterRounds, slice.tools.has(Tool.SATD));
  }

  /**
   * In place of {@link #finish}, where a good guess is known. Returns false if no vector comes near
   * the {@code rival} cost, which is by SAD.
   */
  public boolean finishBriefly(int guess, int rival) {
    matcher.tryExact(matcher.predicted());
    matcher.tryExact(guess);
    matcher.tryExact(Mv.ZERO);
    if (!comesNear(matcher.bestCost(), rival)) {
      return false;
    }
    matcher.offerWhole();
    refine(true, slice.tools.tuning().quarterRounds, slice.tools.has(Tool.SATD));
    return true;
  }

  private static boolean comesNear(int cost, int rival) {
    return 16L * cost < (long) NEAR * rival;
  }

  /** Returns false when the match is so good that refinement is left out too. */
  private boolean findWholePixels(Slice.Reference reference) {
    boolean trusted = reference.trust == MotionHints.Trust.TRUSTED;
    matcher.tryExact(matcher.predicted());
    if (slice.tools.search() == SearchMethod.FULL) {
      FullSearch.search(matcher);
      return true;
    }
    if (exits(Step.LOW_RESOLUTION)) {
      return false;
    }
    if (trusted && hinted.stands(predictors)) {
      return !exits(Step.HALF_PIXEL);
    }
    if (slice.tools.has(Tool.PREPASS)) {
      matcher.tryNear(Mv.minus(slice.source.travel[at.index], reference.picture.travel[at.index]));
      if (exits(Step.FULL_PIXEL)) {
        return false;
      }
    }
    if (slice.tools.search() == SearchMethod.ADAPTIVE) {
      adaptive.search();
    } else {
      predictive.search(predictors, at.index, slice.tools.tuning(), trusted);
    }
    return !exits(Step.HALF_PIXEL);
  }

  private boolean exits(Step step) {
    return slice.tools.has(Tool.EARLY_EXIT)
        && EarlyExitCascade.endsBefore(step, slice.tools.tuning(), matcher);
  }

  /** Searches one partition, from the whole macroblock's vector, its prediction and one more. */
  public void searchPartition(
      ReferencePicture picture, int type, int quadrant, int predicted, int whole, int other) {
    matcher.start(
        picture,
        quadrant,
        Macroblock.partitionWidth(type),
        Macroblock.partitionHeight(type),
        predicted);
    matcher.tryExact(whole);
    matcher.tryExact(predicted);
    matcher.tryNear(whole);
    matcher.tryNear(other);
    boolean brief = slice.tools.tuning().briefPartitions;
    boolean satd = slice.tools.has(Tool.SATD);
    if (!brief || comesNear(matcher.wholeCost, matcher.cost)) {
      AdaptiveSearch.descend(matcher, PARTITION_MOVES);
    }
    matcher.offerWhole();
    refine(true, slice.tools.tuning().partitionRounds, satd && !brief);
    if (satd && brief) {
      refiner.switchToSatd();
    }
  }

  private void refine(boolean wanted, int rounds, boolean satd) {
    if (wanted) {
      refiner.halfPixels();
    }
    if (wanted && !satd) {
      refiner.quarterPixels(rounds, false);
    }
    sad = Math.max(0, matcher.cost - matcher.bias(matcher.vector));
    if (satd) {
      refiner.switchToSatd();
      refiner.quarterPixels(wanted ? rounds : 0, true);
    }
  }
}
