package dev.saccade.motion.internal.detection.scene;

import java.util.function.IntConsumer;

/**
 * A thumbnail's size, and its square cells in raster order.
 *
 * @param scale how many of the picture's pixels lie along the side of one of the thumbnail's
 */
public record Raster(int width, int height, int scale) {
  /** A cell's side. */
  public static final int CELL = 4;

  private static final double USUAL_PIXELS = 160 * 90;
  private static final double MOST_PIXELS = 320 * 180;

  /** An object of fewer pixels cannot be told from a drop of rain. */
  private static final double PIXELS_PER_OBJECT = 20;

  private static final int MAX_SCALE = 40;

  /** The raster for a picture in which objects of some share of its area must show. */
  public static Raster of(int width, int height, double minShare) {
    double pixels = Math.clamp(PIXELS_PER_OBJECT / minShare, USUAL_PIXELS, MOST_PIXELS);
    int scale = Math.clamp(Math.round(Math.sqrt(width * (height / pixels))), 1, MAX_SCALE);
    return new Raster(width / scale, height / scale, scale);
  }

  public int pixels() {
    return width * height;
  }

  public int columns() {
    return (width + CELL - 1) / CELL;
  }

  public int rows() {
    return (height + CELL - 1) / CELL;
  }

  public int cells() {
    return columns() * rows();
  }

  /** The cell that holds a point, or is nearest to it. */
  public int cellAt(double x, double y) {
    return Math.clamp((int) y, 0, height - 1) / CELL * columns()
        + Math.clamp((int) x, 0, width - 1) / CELL;
  }

  /** Visits the cells within some number of the one that holds a point. */
  public void around(double x, double y, int reach, IntConsumer visitor) {
    within(x - reach * CELL, y - reach * CELL, x + reach * CELL, y + reach * CELL, visitor);
  }

  /** Visits the cells from the one that holds a top left corner to the one that holds the other. */
  void within(double left, double top, double right, double bottom, IntConsumer visitor) {
    int first = cellAt(left, top);
    int last = cellAt(right, bottom);
    int across = last % columns() - first % columns();
    for (int start = first; start <= last; start += columns()) {
      for (int cell = start; cell <= start + across; cell++) {
        visitor.accept(cell);
      }
    }
  }

  /** The x of a cell's first pixel. */
  public int left(int cell) {
    return cell % columns() * CELL;
  }

  /** The y of a cell's first pixel. */
  public int top(int cell) {
    return cell / columns() * CELL;
  }
}
