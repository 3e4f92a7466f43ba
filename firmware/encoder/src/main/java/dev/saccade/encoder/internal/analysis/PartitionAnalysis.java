package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.FastModeDecision;
import dev.saccade.encoder.internal.search.MotionSearch;

/** Searches the 16x8, 8x16 and 8x8 partitions of a P macroblock, in its best reference. */
final class PartitionAnalysis {
  private static final int HALVES_BITS = 2;
  private static final int QUARTERS_BITS = 4;

  /** Partitions are searched when one vector leaves more than so many quantiser steps. */
  private static final int WORTH_STEPS = 40;

  private static final int WORTH_STEPS_AMONG_WHOLE = 80;
  private static final int WORTH_STEPS_THOROUGH = 24;

  private final Workspace work;
  private final BlockMatcher matcher;
  private final MotionSearch search;
  private final VectorPredictor vectors;
  private final Macroblock trial = new Macroblock();

  /** For each quadrant, one more vector to start from: a neighbour's, or its own 8x8 result. */
  private final int[] seeds = new int[4];

  private int reference;
  private int whole;
  private int bestCost;

  PartitionAnalysis(
      Workspace work, BlockMatcher matcher, MotionSearch search, VectorPredictor vectors) {
    this.work = work;
    this.matcher = matcher;
    this.search = search;
    this.vectors = vectors;
  }

  /**
   * Leaves the best split in {@code out} and returns its cost, or a rejection if none was tried.
   */
  int search(int referenceIndex, int wholeVector, int wholeCost, Macroblock out) {
    Slice slice = work.slice;
    FastModeDecision.Context context =
        slice.tools.has(Tool.FAST_MODE_DECISION)
            ? FastModeDecision.context(
                work.at, slice.reference(0, 0).picture.macroblocks[work.at.index])
            : FastModeDecision.Context.MIXED;
    int steps = context == FastModeDecision.Context.WHOLE ? WORTH_STEPS_AMONG_WHOLE : WORTH_STEPS;
    bestCost = BlockMatcher.REJECTED;
    if (wholeCost
        < matcher.steps(
            slice.tools.depth() == Toolset.THOROUGH
                ? steps * WORTH_STEPS_THOROUGH / WORTH_STEPS
                : steps)) {
      return bestCost;
    }
    reference = referenceIndex;
    whole = wholeVector;
    seeds[0] = vectors.above();
    seeds[1] = vectors.aboveRight();
    seeds[2] = vectors.left();
    seeds[3] = whole;
    int limit = wholeCost + wholeCost / 8;
    if (context == FastModeDecision.Context.MIXED) {
      tryType(Macroblock.INTER_8X8, BlockMatcher.REJECTED, out);
    }
    tryType(Macroblock.INTER_16X8, limit, out);
    tryType(Macroblock.INTER_8X16, limit, out);
    if (context != FastModeDecision.Context.MIXED && bestCost < wholeCost) {
      tryType(Macroblock.INTER_8X8, limit, out);
    }
    return bestCost;
  }

  private void tryType(int type, int limit, Macroblock out) {
    trial.reset(type);
    int cost = (type == Macroblock.INTER_8X8 ? QUARTERS_BITS : HALVES_BITS) * work.sadLambda;
    // The quadrants that a partition covers, as bits, when it starts at the first.
    int shape = type == Macroblock.INTER_16X8 ? 0b0011 : type == Macroblock.INTER_8X16 ? 0b0101 : 1;
    for (int rest = Macroblock.partitionStarts(type); rest != 0; rest &= rest - 1) {
      int first = Integer.numberOfTrailingZeros(rest);
      int predicted = vectors.predict(type, first, reference);
      search.searchPartition(
          work.slice.reference(0, reference).picture, type, first, predicted, whole, seeds[first]);
      cost += matcher.cost() + reference * work.sadLambda;
      if (cost >= Math.min(limit, bestCost)) {
        return;
      }
      for (int covered = shape << first; covered != 0; covered &= covered - 1) {
        int quadrant = Integer.numberOfTrailingZeros(covered);
        trial.setMotion(
            0, quadrant, reference, matcher.vector(), Mv.minus(matcher.vector(), predicted));
        vectors.set(quadrant, reference, matcher.vector());
        seeds[quadrant] = matcher.vector();
      }
    }
    bestCost = cost;
    out.copyMode(trial);
  }
}
