package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.HeaderCosts;
import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Weights;
import dev.saccade.encoder.internal.rate.BlockQps;
import dev.saccade.encoder.internal.rate.Texture;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.residual.Reconstructor;
import dev.saccade.encoder.internal.residual.ResidualCoder;

/**
 * The macroblock that one thread is working on, and the scales that its candidates are weighed on.
 */
final class Workspace {
  /** A change of QP costs bits, so within so many fine QPs only the price of a bit changes. */
  private static final int SAME_QP = 7;

  final Slice slice;
  final Neighbours at = new Neighbours();
  final ResidualCoder residual;
  final Reconstructor reconstructor;
  final HeaderCosts headers;

  /** The price of a bit: in squared error, in 256ths; and in SAD. */
  long lambda;

  int sadLambda;

  /** The fine QP that was asked for, which sets those prices. */
  int wantedQp;

  /** The QP that is written. */
  int qp;

  private final BlockQps qps;
  private final Texture texture;
  private final Weights weights = new Weights();

  /** The QP of the row's last macroblock that sent one. */
  private int sentQp;

  private boolean quantisersSet;

  Workspace(Slice slice, BlockQps qps, BitCosts costs) {
    this.slice = slice;
    this.qps = qps;
    texture = new Texture(slice.tools.tuning());
    residual = new ResidualCoder(slice, at, weights, costs);
    headers = new HeaderCosts(slice, at, costs);
    reconstructor = new Reconstructor(slice);
  }

  void startRow(int row, BitCosts costs) {
    at.startRow(slice, row);
    residual.startRow(costs);
    headers.use(costs);
    sentQp = -Qp.MAX;
  }

  /** The fine QP of the current macroblock, if it has this texture. */
  int qpFor(long measured) {
    return qps.of(at, slice.tools.has(Tool.ADAPTIVE_QUANTISATION) ? texture.offset(measured) : 0);
  }

  /** Sets the scales for the current macroblock. */
  void calibrate() {
    Macroblock macroblock = at.current();
    if (slice.tools.has(Tool.ADAPTIVE_QUANTISATION)) {
      macroblock.texture = texture.measure(slice.kernels.metrics(), slice.source.tiles, at.tile);
      texture.spread(macroblock.texture, weights);
    }
    wantedQp = qpFor(macroblock.texture);
    lambda = Qp.lambda256(wantedQp, slice.tools.tuning());
    sadLambda = Qp.sadLambda(wantedQp);
    qp =
        Math.abs(wantedQp - Qp.FINE * sentQp) <= SAME_QP
            ? sentQp
            : Math.min(Qp.whole(wantedQp), slice.maxQp);
    quantisersSet = false;
  }

  /** Gets ready to code levels, which many macroblocks never come to. */
  void startLevels(boolean intra) {
    if (!quantisersSet) {
      residual.setQp(qp, lambda);
      reconstructor.setQp(qp);
      quantisersSet = true;
    }
    residual.setIntra(intra);
  }

  /** Notes that the current macroblock sends its QP. */
  void sendQp() {
    sentQp = qp;
  }

  /** Measures the error of a candidate's tile as it stands. */
  void measure(Candidate candidate) {
    candidate.measure(slice.kernels.metrics(), slice.source.tiles, at.tile);
    candidate.weigh(weights);
  }

  /** The SAD of the source's luma against its own middle line. */
  int roughness() {
    byte[] tiles = slice.source.tiles;
    return slice.kernels.metrics().sad16(tiles, at.tile, tiles, at.tile + 8 * Tile.STRIDE, 0, 16);
  }

  /** What so many 256ths of a bit cost. */
  long price(int bits) {
    return (lambda * bits) >> 8;
  }

  /** The SAD or SATD of some rows of a tile, 16 wide. */
  int compare(byte[] tile, int offset, int height, boolean satd) {
    Metrics metrics = slice.kernels.metrics();
    int from = at.tile + offset;
    return satd
        ? metrics.satd16(slice.source.tiles, from, tile, offset, Tile.STRIDE, height)
        : metrics.sad16(slice.source.tiles, from, tile, offset, Tile.STRIDE, height);
  }
}
