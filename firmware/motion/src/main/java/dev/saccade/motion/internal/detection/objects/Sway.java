package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Warp;

/** For each cell, how far things near it have gone and come back, and how often. */
final class Sway {
  /** The distance and the count fade in this time, which outlasts a lull in the wind. */
  private static final double FADE_SECONDS = 40;

  private static final int REACH_CELLS = 2;
  private static final float MAX_PX = 16;

  /** Fewer turns may be a passer-by's limbs. More are not counted, or they would never fade. */
  private static final float MIN_TURNS = 5;

  private static final float MAX_TURNS = 20;

  private final Raster raster;
  private final float[] distances;
  private final float[] turns;

  Sway(Raster raster) {
    this.raster = raster;
    distances = new float[raster.cells()];
    turns = new float[raster.cells()];
  }

  /** The distance in a cell; 0 where little has turned back. */
  double at(int cell) {
    return turns[cell] >= MIN_TURNS ? distances[cell] : 0;
  }

  void learn(double x, double y, double distance) {
    float known = Math.min((float) distance, MAX_PX);
    raster.around(
        x,
        y,
        REACH_CELLS,
        cell -> {
          distances[cell] = Math.max(distances[cell], known);
          turns[cell] = Math.min(turns[cell] + 1, MAX_TURNS);
        });
  }

  void fade(double elapsed) {
    float kept = (float) Math.exp(-elapsed / FADE_SECONDS);
    for (int cell = 0; cell < turns.length; cell++) {
      float share = turns[cell] < 0.1f ? 0 : kept;
      distances[cell] *= share;
      turns[cell] *= share;
    }
  }

  /** Moves with the background. */
  void move(Warp warp) {
    float[] oldDistances = distances.clone();
    float[] oldTurns = turns.clone();
    for (int cell = 0; cell < turns.length; cell++) {
      double x = raster.left(cell) + Raster.CELL / 2.0;
      double y = raster.top(cell) + Raster.CELL / 2.0;
      int source = raster.cellAt(x - warp.offsetX(x, y), y - warp.offsetY(x, y));
      distances[cell] = oldDistances[source];
      turns[cell] = oldTurns[source];
    }
  }
}
