package dev.saccade.motion.internal.view;

import java.util.Arrays;

/**
 * For each place in a steadied picture, how far from the plain crop's place it was taken. It is
 * known at the corners of square cells, and straight between them.
 */
public final class Mesh {
  /** Places and shifts are in pixels with this many fractional bits. */
  public static final int BITS = 8;

  private static final int CELL_BITS = 5;

  /** A cell's side in pixels. */
  public static final int CELL = 1 << CELL_BITS;

  private static final int SPAN_BITS = CELL_BITS + BITS;

  private final int columns;
  private final int rows;
  private final int[] shifts;

  public Mesh(int width, int height) {
    columns = Math.ceilDiv(width, CELL) + 1;
    rows = Math.ceilDiv(height, CELL) + 1;
    shifts = new int[2 * columns * rows];
  }

  /** How many corners there are across. */
  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  /** Makes it the plain crop. */
  public void clear() {
    Arrays.fill(shifts, 0);
  }

  public void set(int column, int row, int shiftX, int shiftY) {
    shifts[2 * (row * columns + column)] = shiftX;
    shifts[2 * (row * columns + column) + 1] = shiftY;
  }

  /** The shift across at a place, which is measured from the picture's top left corner. */
  public int shiftX(int x, int y) {
    return shift(0, x, y);
  }

  public int shiftY(int x, int y) {
    return shift(1, x, y);
  }

  private int shift(int component, int x, int y) {
    int column = Math.max(0, Math.min(x >> SPAN_BITS, columns - 2));
    int row = Math.max(0, Math.min(y >> SPAN_BITS, rows - 2));
    int across = x - (column << SPAN_BITS);
    int at = 2 * (row * columns + column) + component;
    int upper = between(shifts[at], shifts[at + 2], across);
    int lower = between(shifts[at + 2 * columns], shifts[at + 2 * columns + 2], across);
    return between(upper, lower, y - (row << SPAN_BITS));
  }

  private static int between(int from, int to, long share) {
    return from + (int) (((to - from) * share + (1 << (SPAN_BITS - 1))) >> SPAN_BITS);
  }
}
