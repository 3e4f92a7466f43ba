package dev.saccade.encoder.internal.analysis;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.ScalarMetrics;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.DirectionalPredictor;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.residual.Candidate;

/** Codes luma as Intra 4x4 or 8x8. Each block is reconstructed before the next is predicted. */
final class IntraBlockCoder {
  private static final int PREDICTED_MODE_BITS = 1;
  private static final int OTHER_MODE_BITS = 4;

  /** For each mode, the modes next to it by angle, as bits. DC leads on to the two diagonals. */
  private static final int[] ADJACENT = {
    1 << 5 | 1 << 7,
    1 << 6 | 1 << 8,
    1 << 3 | 1 << 4,
    1 << 7 | 1 << 8,
    1 << 5 | 1 << 6,
    1 << 0 | 1 << 4,
    1 << 1 | 1 << 4,
    1 << 0 | 1 << 3,
    1 << 1 | 1 << 3
  };

  private static final int STRAIGHT_MODES = 0b111;
  private static final int ALL_MODES = (1 << DirectionalPredictor.MODES) - 1;

  private final Workspace work;
  private final DirectionalPredictor predictor;
  private int bestMode;
  private int bestEstimate;

  IntraBlockCoder(Workspace work, IntraBorder border) {
    this.work = work;
    predictor = new DirectionalPredictor(border);
  }

  /** Returns the sum of the blocks' estimates; it gives up as soon as that reaches the limit. */
  int code(Candidate out, int size, int limit, boolean satd) {
    Macroblock mode = out.mode;
    mode.reset(Macroblock.INTRA_NXN);
    out.clearResidual();
    mode.transform8x8 = size == 8;
    int total = 0;
    for (int i = 0; i < 16; i += size == 8 ? 4 : 1) {
      int block = Levels.lumaBlock(i >> 2, i & 3);
      int offset = (block >> 2) * 4 * STRIDE + (block & 3) * 4;
      predictor.load(out.tile, (block & 3) * 4, (block >> 2) * 4, size);
      int predicted = work.at.predictedIntraMode(mode.intraModes, block);
      chooseMode(out.tile, offset, size, predicted, satd);
      total += bestEstimate;
      if (total >= limit) {
        return IntraAnalysis.NO_LIMIT;
      }
      long cells = (size == 8 ? 0x110011L : 1L) << (4 * block);
      mode.intraModes = (mode.intraModes & ~(15 * cells)) | bestMode * cells;

      predictor.predict(bestMode, out.tile, offset);
      if (size == 8 && work.residual.codeQuadrant(out, i >> 2)) {
        work.reconstructor.add8x8(out, i >> 2);
      } else if (size == 4 && work.residual.codeBlock(out, i >> 2, i & 3)) {
        work.reconstructor.addBlock(out, i >> 2, i & 3);
      }
    }
    return total;
  }

  /** Short of a thorough key frame, it walks from the straight modes toward the best angle. */
  private void chooseMode(byte[] tile, int offset, int size, int predicted, boolean satd) {
    bestEstimate = IntraAnalysis.NO_LIMIT;
    boolean thorough = work.slice.tools.tuning().allIntraModes && work.slice.type == Slice.I;
    int wanted = thorough ? ALL_MODES : STRAIGHT_MODES | 1 << predicted;
    int tried = 0;
    while (wanted != 0) {
      int mode = Integer.numberOfTrailingZeros(wanted);
      tried |= 1 << mode;
      if (predictor.allows(mode)) {
        predictor.predict(mode, tile, offset);
        int bits = mode == predicted ? PREDICTED_MODE_BITS : OTHER_MODE_BITS;
        int estimate = compare(tile, offset, size, satd) + bits * work.sadLambda;
        if (estimate < bestEstimate) {
          bestEstimate = estimate;
          bestMode = mode;
        }
      }
      wanted &= ~tried;
      if (wanted == 0 && bestEstimate > OTHER_MODE_BITS * work.sadLambda) {
        wanted = ADJACENT[bestMode] & ~tried;
      }
    }
  }

  private int compare(byte[] tile, int offset, int size, boolean satd) {
    byte[] source = work.slice.source.tiles;
    int from = work.at.tile + offset;
    if (size == 4) {
      // A SATD runs at about half as much again as the SAD that it may be held against.
      int sum = ScalarMetrics.satd4x4(source, from, tile, offset, STRIDE);
      return satd ? sum : (sum * 11) >> 4;
    }
    Metrics metrics = work.slice.kernels.metrics();
    return satd
        ? metrics.satd8(source, from, tile, offset, STRIDE, 8)
        : metrics.sad8(source, from, tile, offset, STRIDE, 8);
  }
}
