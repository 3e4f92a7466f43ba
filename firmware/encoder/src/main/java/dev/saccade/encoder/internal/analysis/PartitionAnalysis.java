package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.VectorPredictor;
import dev.saccade.encoder.internal.search.BiSearch;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.FastModeDecision;
import dev.saccade.encoder.internal.search.MotionSearch;

/** Searches the 16x8, 8x16 and 8x8 partitions of a macroblock, in one list or in two. */
final class PartitionAnalysis {
  private static final int HALVES_BITS = 2;
  private static final int QUARTERS_BITS = 4;

  /** Where all around is whole, partitions need so many times the usual error. */
  private static final int AMONG_WHOLE = 2;

  private final Workspace work;
  private final BlockMatcher matcher;
  private final MotionSearch search;
  private final BiSearch bi;
  private final VectorPredictor[] vectors;
  private final Macroblock trial = new Macroblock();

  /** By list and quadrant, one more vector to start from: a neighbour's, or an earlier result. */
  private final int[] seeds = new int[8];

  /** For each list, the current partition's predicted vector and its best. */
  private final int[] predicted = new int[2];

  private final int[] found = new int[2];
  private final int[] whole = new int[2];
  private int reference;
  private int bestCost;
  private int partitionCost;

  PartitionAnalysis(
      Workspace work,
      BlockMatcher matcher,
      MotionSearch search,
      BiSearch bi,
      VectorPredictor... vectors) {
    this.work = work;
    this.matcher = matcher;
    this.search = search;
    this.bi = bi;
    this.vectors = vectors;
  }

  /**
   * Leaves the best split in {@code out} and returns its cost, or a rejection if there is none. It
   * starts from the whole macroblock's vector in each list, and keeps to its reference index.
   */
  int search(int referenceIndex, int forward, int backward, int wholeCost, Macroblock out) {
    Slice slice = work.slice;
    bestCost = BlockMatcher.REJECTED;
    if (!slice.tools.has(Tool.PARTITIONS)) {
      return bestCost;
    }
    FastModeDecision.Context context =
        slice.tools.has(Tool.FAST_MODE_DECISION)
            ? FastModeDecision.context(work.at, slice.colocated().macroblocks[work.at.index])
            : FastModeDecision.Context.MIXED;
    int doubt = context == FastModeDecision.Context.WHOLE ? AMONG_WHOLE : 1;
    if (wholeCost < matcher.steps(doubt * slice.tools.tuning().partitionSteps)) {
      return bestCost;
    }
    reference = referenceIndex;
    whole[0] = forward;
    whole[1] = backward;
    for (int list = 0; list < vectors.length; list++) {
      vectors[list].loadRest(work.at);
      seeds[4 * list] = vectors[list].above();
      seeds[4 * list + 1] = vectors[list].aboveRight();
      seeds[4 * list + 2] = vectors[list].left();
      seeds[4 * list + 3] = whole[list];
    }
    int limit = wholeCost + wholeCost / 8;
    boolean quartersFirst =
        context == FastModeDecision.Context.MIXED && slice.tools.tuning().quartersFirst;
    if (quartersFirst) {
      tryType(Macroblock.INTER_8X8, limit + wholeCost / 8, out);
    }
    tryType(Macroblock.INTER_16X8, limit, out);
    tryType(Macroblock.INTER_8X16, limit, out);
    if (!quartersFirst
        && bestCost < wholeCost - wholeCost * slice.tools.tuning().quartersLead / 64) {
      tryType(Macroblock.INTER_8X8, limit, out);
    }
    return bestCost;
  }

  private void tryType(int type, int limit, Macroblock out) {
    trial.reset(type);
    int cost =
        (type == Macroblock.INTER_8X8 ? QUARTERS_BITS : HALVES_BITS)
            * vectors.length
            * work.sadLambda;
    for (int rest = Macroblock.partitionStarts(type); rest != 0; rest &= rest - 1) {
      int first = Integer.numberOfTrailingZeros(rest);
      int lists = searchPartition(type, first);
      cost += partitionCost + reference * work.sadLambda;
      if (cost >= Math.min(limit, bestCost)) {
        return;
      }
      keep(type, first, lists);
    }
    bestCost = cost;
    out.copyMode(trial);
  }

  /** Returns the lists that the partition does best with, as bits. */
  private int searchPartition(int type, int first) {
    int lists = 0;
    partitionCost = Integer.MAX_VALUE;
    for (int list = 0; list < vectors.length; list++) {
      predicted[list] = vectors[list].predict(type, first, reference);
      search.searchPartition(
          work.slice.reference(list, reference).picture,
          type,
          first,
          predicted[list],
          whole[list],
          seeds[4 * list + first]);
      found[list] = matcher.vector();
      if (matcher.cost() < partitionCost) {
        partitionCost = matcher.cost();
        lists = 1 << list;
      }
    }
    int bothCost =
        vectors.length == 2
            ? bi.compare(found, predicted, first, Macroblock.partitionHeight(type))
            : partitionCost;
    lists = bothCost < partitionCost ? Macroblock.BOTH_LISTS : lists;
    partitionCost = Math.min(partitionCost, bothCost);
    return lists;
  }

  private void keep(int type, int first, int lists) {
    // The quadrants that a partition covers, as bits, when it starts at the first.
    int shape = type == Macroblock.INTER_16X8 ? 0b0011 : type == Macroblock.INTER_8X16 ? 0b0101 : 1;
    for (int covered = shape << first; covered != 0; covered &= covered - 1) {
      int quadrant = Integer.numberOfTrailingZeros(covered);
      for (int list = 0; list < vectors.length; list++) {
        if (((lists >> list) & 1) != 0) {
          trial.setMotion(
              list, quadrant, reference, found[list], Mv.minus(found[list], predicted[list]));
        }
        vectors[list].set(quadrant, trial.reference(list, quadrant), trial.vector(list, quadrant));
        seeds[4 * list + quadrant] = found[list];
      }
    }
  }
}
