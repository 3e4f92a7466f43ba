package dev.saccade.motion;

/** One frame's motion, measured closely at one macroblock in each cell of a coarse grid. */
final class Flow {
  static final int CELLS_ACROSS = 8;
  static final int CELLS_DOWN = 6;
  static final int CELLS = CELLS_ACROSS * CELLS_DOWN;

  /** With fewer points than this, a frame says nothing about the camera. */
  static final int MIN_POINTS = 8;

  /** Each cell's macroblock, or -1 where nothing could be measured. */
  final int[] block = new int[CELLS];

  /** Each cell's vector in pixels, pointing into the reference. */
  final float[] x = new float[CELLS];

  final float[] y = new float[CELLS];

  long time;
  long referenceTime;

  boolean has(int cell) {
    return block[cell] >= 0;
  }

  int points() {
    int points = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      points += has(cell) ? 1 : 0;
    }
    return points;
  }

  long interval() {
    return time - referenceTime;
  }

  void copyFrom(Flow other) {
    System.arraycopy(other.block, 0, block, 0, CELLS);
    System.arraycopy(other.x, 0, x, 0, CELLS);
    System.arraycopy(other.y, 0, y, 0, CELLS);
    time = other.time;
    referenceTime = other.referenceTime;
  }
}
