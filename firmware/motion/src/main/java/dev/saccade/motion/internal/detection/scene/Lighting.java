package dev.saccade.motion.internal.detection.scene;

import java.util.Arrays;

/** Puts the background into the light of the moment, so that a cloud or a beam changes nothing. */
final class Lighting {
  /** A cell's mean must change by this many levels before its light is looked into. */
  private static final float MIN_CHANGE = 2;

  /** The light becomes part of the background at this pace; a passing mistake leaves no trace. */
  private static final float SETTLE_SECONDS = 10;

  private static final float HIDDEN = -1;

  private final Raster raster;
  private final Background background;
  private final Likeness likeness;
  private final int columns;
  private final int rows;
  private final float[] measured;
  private final float[] gains;

  /** The pixels that have been relit, and the gain of each. */
  private final int[] lit;

  private final float[] applied;
  private int litCount;

  Lighting(Raster raster, Background background, Likeness likeness) {
    this.raster = raster;
    this.background = background;
    this.likeness = likeness;
    columns = raster.columns();
    rows = raster.rows();
    measured = new float[raster.cells()];
    gains = new float[raster.cells()];
    lit = new int[raster.pixels()];
    applied = new float[raster.pixels()];
  }

  /** Takes the background's present light for its usual one. */
  void settle() {
    Arrays.fill(gains, 1);
    litCount = 0;
  }

  /** Applies a gain for each surveyed cell, smoothly from one cell's centre to the next. */
  void relight(Cell[] cells) {
    for (int cell = 0; cell < cells.length; cell++) {
      measured[cell] = measure(cells[cell]);
    }
    for (int cell = 0; cell < gains.length; cell++) {
      gains[cell] = measured[cell] == HIDDEN ? meanAround(cell) : measured[cell];
    }
    for (int row = -1; row < rows; row++) {
      for (int column = -1; column < columns; column++) {
        applyBetween(column, row);
      }
    }
  }

  /**
   * Takes the last look's light out of the background again, but for what has settled in a time.
   */
  void undo(double elapsed) {
    float share = 1 - (float) elapsed / SETTLE_SECONDS;
    for (int i = 0; i < litCount; i++) {
      background.levels[lit[i]] /= 1 + (applied[i] - 1) * share;
    }
    litCount = 0;
  }

  private float measure(Cell cell) {
    if (Math.abs(cell.difference) <= MIN_CHANGE * cell.area()) {
      return 1;
    }
    if (cell.shielded) {
      return HIDDEN;
    }
    likeness.measure(cell);
    return likeness.isRelit() && likeness.isEven()
        ? 1 + cell.difference / cell.area() / (cell.usualMean() + 1)
        : HIDDEN;
  }

  private float meanAround(int cell) {
    int column = cell % columns;
    int row = cell / columns;
    float sum = 0;
    int count = 0;
    for (int y = Math.max(row - 1, 0); y <= Math.min(row + 1, rows - 1); y++) {
      for (int x = Math.max(column - 1, 0); x <= Math.min(column + 1, columns - 1); x++) {
        if (measured[y * columns + x] != HIDDEN) {
          sum += measured[y * columns + x];
          count++;
        }
      }
    }
    return count == 0 ? gains[cell] : sum / count;
  }

  /** Relights the square between a cell's centre and those to its right and below. */
  private void applyBetween(int column, int row) {
    int upper = Math.max(row, 0) * columns;
    int lower = Math.min(row + 1, rows - 1) * columns;
    int first = Math.max(column, 0);
    int second = Math.min(column + 1, columns - 1);
    float a = gains[upper + first];
    float b = gains[upper + second];
    float c = gains[lower + first];
    float d = gains[lower + second];
    if (a == 1 && b == 1 && c == 1 && d == 1) {
      return;
    }
    int left = column * Raster.CELL + Raster.CELL / 2;
    int top = row * Raster.CELL + Raster.CELL / 2;
    int width = raster.width();
    for (int y = Math.max(top, 0); y < Math.min(top + Raster.CELL, raster.height()); y++) {
      float down = (y - top + 0.5f) / Raster.CELL;
      float start = a + down * (c - a);
      float step = (b + down * (d - b) - start) / Raster.CELL;
      for (int x = Math.max(left, 0); x < Math.min(left + Raster.CELL, width); x++) {
        lit[litCount] = y * width + x;
        applied[litCount] = start + (x - left + 0.5f) * step;
        background.levels[y * width + x] *= applied[litCount++];
      }
    }
  }
}
