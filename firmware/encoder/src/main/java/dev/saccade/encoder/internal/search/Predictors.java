package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.VectorPredictor;

/** The seven vectors that a search starts from, and what else is known before it begins. */
final class Predictors {
  static final int COUNT = 7;

  /** The likeliest first: median, global, left, above, above right, co-located, zero. */
  final int[] vectors = new int[COUNT];

  /** The last frame's mean best SAD; 0 when that frame had no motion search. */
  int lastMeanSad;

  /** The lowest SAD that the neighbours and the co-located block settled for. */
  int expectedSad;

  /** The hint, plus what the neighbours' vectors showed against theirs: the camera's travel. */
  int corrected;

  int global() {
    return vectors[1];
  }

  void load(
      Slice slice, Neighbours at, Slice.Reference reference, VectorPredictor around, int median) {
    ReferencePicture last = slice.colocated();
    Macroblock colocated = last.macroblocks[at.index];
    int scale =
        reference.distance == last.referenceDistance
            ? 256
            : Mv.scale(reference.distance, last.referenceDistance);
    vectors[0] = median;
    vectors[1] =
        reference.trust == MotionHints.Trust.NONE
            ? Mv.scaled(last.globalVector, scale)
            : reference.hint(at.index);
    vectors[2] = around.left();
    vectors[3] = around.above();
    vectors[4] = around.aboveRight();
    vectors[5] = Mv.scaled(colocated.searchVector, scale);
    vectors[6] = Mv.ZERO;
    lastMeanSad = last.meanSad;
    corrected =
        reference.trust == MotionHints.Trust.NONE
            ? median
            : correct(reference, at, slice.geometry.columns(), around);
    expectedSad =
        Math.max(colocated.searchSad, Math.min(at.left().searchSad, at.above().searchSad));
  }

  private int correct(
      Slice.Reference reference, Neighbours at, int columns, VectorPredictor around) {
    int left = miss(reference, at.left(), at.index - 1, around.left());
    int above = miss(reference, at.above(), at.index - columns, around.above());
    int aboveRight = miss(reference, at.aboveRight(), at.index - columns + 1, around.aboveRight());
    return Mv.minus(global(), Mv.median(left, above, aboveRight));
  }

  private static int miss(Slice.Reference reference, Macroblock neighbour, int index, int vector) {
    return neighbour == Neighbours.ABSENT || neighbour.isIntra()
        ? Mv.ZERO
        : Mv.minus(reference.hint(index), vector);
  }
}
