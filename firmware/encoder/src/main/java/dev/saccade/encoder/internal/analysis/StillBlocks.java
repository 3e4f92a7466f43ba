package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.residual.Candidate;

/**
 * The short way through a P picture. A block that was judged not worth coding, and has not changed
 * since, is skipped again after one comparison: with no prediction, no trial and no copy.
 */
final class StillBlocks {
  /** A verdict holds until the fine QP is lower by more than this. */
  private static final int QP_MARGIN = 8;

  /** And until the error has risen by so many 64ths, plus the worth of so many bits. */
  private static final int NOISE_SHARE = 12;

  private static final int NOISE_BITS = 14;

  private final Workspace work;
  private final Slice slice;
  private final Neighbours at;

  /** The row's verdicts from the last picture. */
  private final int[] settledErrors;

  /** The squared error of the block that was last skipped here. */
  int error;

  StillBlocks(Workspace work) {
    this.work = work;
    slice = work.slice;
    at = work.at;
    settledErrors = new int[slice.geometry.columns()];
  }

  /** Fetched together, the records' cache misses overlap. */
  void startRow() {
    Macroblock[] last = slice.colocated().macroblocks;
    for (int column = 0; column < settledErrors.length; column++) {
      settledErrors[column] = last[at.row * settledErrors.length + column].settledError;
    }
  }

  /** Skips the current macroblock if it is as it was. Its row must hold the reference's samples. */
  boolean skip() {
    if (settledErrors[at.column] == 0 || !(holdsStill(at.left(), 1) || holdsStill(at.above(), 2))) {
      return false;
    }
    ReferencePicture reference = slice.colocated();
    Macroblock last = reference.macroblocks[at.index];
    int fineQp = work.qpFor(last.texture);
    if (fineQp < last.settledQp - QP_MARGIN) {
      return false;
    }
    long both =
        slice
            .kernels
            .metrics()
            .errorAt(
                slice.source.tiles,
                at.tile,
                reference.luma,
                reference.lumaAt(at.column * 16, at.row * 16),
                reference.chroma,
                reference.chromaAt(at.column * 8, at.row * 8),
                reference.stride);
    error = (int) both;
    long rise = error - last.settledError - ((last.settledError * (long) NOISE_SHARE) >> 6);
    if (256 * rise > NOISE_BITS * Qp.lambda256(fineQp, slice.tools.tuning())) {
      return false;
    }
    Macroblock own = at.current();
    own.reset(Macroblock.SKIP);
    own.setMotion(0, 0, Mv.ZERO, Mv.ZERO);
    own.qp = (byte) Math.min(Qp.whole(fineQp), slice.maxQp);
    own.searchVector = Mv.ZERO;
    own.searchSad = (int) (both >> 32);
    own.texture = last.texture;
    own.settledError = last.settledError;
    own.settledQp = last.settledQp;
    return true;
  }

  /** 8.4.1.1: a neighbour that is missing or stands still forces the skip vector to zero. */
  private static boolean holdsStill(Macroblock neighbour, int quadrant) {
    return neighbour == Neighbours.ABSENT
        || (neighbour.reference(0, quadrant) == 0 && neighbour.vector(0, quadrant) == Mv.ZERO);
  }

  /** Notes the verdict on the current macroblock, which went the long way. */
  void judged(Candidate best) {
    Macroblock own = at.current();
    boolean rests =
        slice.type == Slice.P && own.type == Macroblock.SKIP && own.vector(0, 0) == Mv.ZERO;
    own.settledError = rests ? best.plainError + 1 : 0;
    own.settledQp = (short) work.wantedQp;
  }
}
