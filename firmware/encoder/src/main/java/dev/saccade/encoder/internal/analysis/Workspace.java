package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.HeaderCosts;
import dev.saccade.encoder.internal.kernel.Metrics;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.residual.Reconstructor;
import dev.saccade.encoder.internal.residual.ResidualCoder;

/**
 * The macroblock that one thread is working on, and the scales that its candidates are weighed on.
 */
final class Workspace {
  final Slice slice;
  final Neighbours at = new Neighbours();
  final ResidualCoder residual;
  final Reconstructor reconstructor;
  final HeaderCosts headers;

  /** The price of a bit: in squared error, in 256ths; and in SAD. */
  long lambda;

  int sadLambda;

  /** The QP that was asked for, which may lie past the highest that can be written. */
  int wantedQp = -1;

  Workspace(Slice slice, BitCosts costs) {
    this.slice = slice;
    residual = new ResidualCoder(slice, at, costs);
    headers = new HeaderCosts(slice, at, costs);
    reconstructor = new Reconstructor(slice);
  }

  void startRow(int row, BitCosts costs) {
    at.startRow(slice, row);
    residual.startRow(costs);
    headers.use(costs);
    wantedQp = -1;
  }

  void moveTo(int column) {
    at.moveTo(column);
    if (slice.qps[at.index] != wantedQp) {
      wantedQp = slice.qps[at.index];
      lambda = Qp.lambda256(wantedQp, slice.tools.tuning());
      sadLambda = Qp.sadLambda(wantedQp);
      residual.setQp(wantedQp);
      reconstructor.setQp(qp());
    }
  }

  int qp() {
    return Math.min(wantedQp, slice.maxQp);
  }

  /** Measures the error of a candidate's tile as it stands. */
  void measure(Candidate candidate) {
    candidate.measure(slice.kernels.metrics(), slice.source.tiles, at.tile);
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
