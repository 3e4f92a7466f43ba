package dev.saccade.motion.internal.flow;

/** One frame's motion, measured closely at one macroblock in each cell of a coarse grid. */
public final class Flow {
  public static final int CELLS_ACROSS = 8;
  static final int CELLS_DOWN = 6;
  public static final int CELLS = CELLS_ACROSS * CELLS_DOWN;

  /** With fewer points than this, a frame says nothing about the camera. */
  public static final int MIN_POINTS = 8;

  /** Each cell's macroblock, or -1 where nothing could be measured. */
  public final int[] block = new int[CELLS];

  /** Where each cell's point lies, in pixels from the centre. */
  public final float[] atX = new float[CELLS];

  public final float[] atY = new float[CELLS];

  /** Each cell's vector in pixels, pointing into the reference. */
  public final float[] x = new float[CELLS];

  public final float[] y = new float[CELLS];

  /** 1 if the rows were read from the top, else -1. */
  public int rowOrder = 1;

  public long time;
  public long referenceTime;

  public boolean has(int cell) {
    return block[cell] >= 0;
  }

  public int points() {
    int points = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      points += has(cell) ? 1 : 0;
    }
    return points;
  }

  public long interval() {
    return time - referenceTime;
  }

  public void copyFrom(Flow other) {
    System.arraycopy(other.block, 0, block, 0, CELLS);
    System.arraycopy(other.atX, 0, atX, 0, CELLS);
    System.arraycopy(other.atY, 0, atY, 0, CELLS);
    System.arraycopy(other.x, 0, x, 0, CELLS);
    System.arraycopy(other.y, 0, y, 0, CELLS);
    rowOrder = other.rowOrder;
    time = other.time;
    referenceTime = other.referenceTime;
  }
}
