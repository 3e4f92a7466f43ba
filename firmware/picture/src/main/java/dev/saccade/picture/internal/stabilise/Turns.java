package dev.saccade.picture.internal.stabilise;

import dev.saccade.motion.internal.view.Lens;

/** Small rotations, as angles about the picture's x (tilt), y (pan) and z (roll). */
final class Turns {
  static final int TILT = 0;
  static final int PAN = 1;
  static final int ROLL = 2;
  static final int AXES = 3;

  private Turns() {}

  /** Turns {@code turn} back by {@code by}, afterwards: exp(-by) exp(turn), to second order. */
  static void undo(long[] turn, long[] by) {
    long x = turn[0];
    long y = turn[1];
    long z = turn[2];
    turn[0] -= by[0] + (by[1] * z - by[2] * y) / (2 * Lens.ONE);
    turn[1] -= by[1] + (by[2] * x - by[0] * z) / (2 * Lens.ONE);
    turn[2] -= by[2] + (by[0] * y - by[1] * x) / (2 * Lens.ONE);
  }

  static void copy(long[] from, long[] to) {
    System.arraycopy(from, 0, to, 0, AXES);
  }
}
