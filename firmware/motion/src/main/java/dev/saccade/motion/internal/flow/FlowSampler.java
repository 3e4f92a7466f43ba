package dev.saccade.motion.internal.flow;

/**
 * Picks a well-textured macroblock in each cell, and polishes the encoder's vector for it on the
 * source pictures. That removes the encoder's lean toward cheap vectors, and toward its hints.
 */
public final class FlowSampler {
  private static final int MAX_STEPS = 5;
  private static final double SETTLED_PX = 0.12;
  private static final double MAX_STEP_PX = 1.5;
  private static final double MIN_SLOPE_ENERGY = 1.5;

  /** A true match leaves less than this share of the block's variance. */
  private static final double MAX_UNEXPLAINED = 0.3;

  private final Grid grid;
  private final BlockMatch match;
  private final boolean sideways;
  private final Flow flow = new Flow();

  /** Cells follow the sensor's rows, which run down a picture that is {@code sideways}. */
  public FlowSampler(Grid grid, BlockMatch match, boolean sideways) {
    this.sideways = sideways;
    this.grid = grid;
    this.match = match;
  }

  /** Measures a frame whose pictures the match holds. The result is valid until the next call. */
  public Flow sample(FrameVectors frame) {
    flow.time = frame.time;
    flow.referenceTime = frame.referenceTime;
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      int block = bestTextured(cell, frame);
      flow.block[cell] = block >= 0 && polish(cell, block, frame) ? block : -1;
    }
    return flow;
  }

  /** Tries the macroblocks at the centres of the cell's four quarters. */
  private int bestTextured(int cell, FrameVectors frame) {
    int best = -1;
    int bestTexture = -1;
    for (int quarter = 0; quarter < 4; quarter++) {
      int across = 4 * (cell % Flow.CELLS_ACROSS) + 1 + 2 * (quarter % 2);
      int down = 4 * (cell / Flow.CELLS_ACROSS) + 1 + 2 * (quarter / 2);
      int along =
          across
              * ((sideways ? grid.height() : grid.width()) / Grid.BLOCK)
              / (4 * Flow.CELLS_ACROSS);
      int line =
          down * ((sideways ? grid.width() : grid.height()) / Grid.BLOCK) / (4 * Flow.CELLS_DOWN);
      int column = sideways ? line : along;
      int row = sideways ? along : line;
      int block = row * grid.columns() + column;
      if (frame.known[block] && Math.min(grid.width(), grid.height()) >= Grid.BLOCK) {
        int texture = match.texture(column, row);
        if (texture > bestTexture) {
          bestTexture = texture;
          best = block;
        }
      }
    }
    return best;
  }

  private boolean polish(int cell, int block, FrameVectors frame) {
    if (!match.load(block % grid.columns(), block / grid.columns())
        || match.weakestSlopeEnergy() < MIN_SLOPE_ENERGY) {
      return false;
    }
    double x = frame.xy[2 * block] / 4.0;
    double y = frame.xy[2 * block + 1] / 4.0;
    for (int step = 0; step < MAX_STEPS; step++) {
      double leftover = match.compare(x, y);
      if (Double.isNaN(leftover)) {
        return false;
      }
      // On sharp texture the slopes are too flat, and a full step overshoots for ever.
      double damping = step == 0 ? 1 : 0.7;
      x += damping * Math.clamp(match.stepX(), -MAX_STEP_PX, MAX_STEP_PX);
      y += damping * Math.clamp(match.stepY(), -MAX_STEP_PX, MAX_STEP_PX);
      if (Math.max(Math.abs(match.stepX()), Math.abs(match.stepY())) < SETTLED_PX) {
        flow.atX[cell] = grid.x(block % grid.columns());
        flow.atY[cell] = grid.y(block / grid.columns());
        flow.x[cell] = (float) x;
        flow.y[cell] = (float) y;
        return leftover < MAX_UNEXPLAINED * match.variance();
      }
    }
    return false;
  }
}
