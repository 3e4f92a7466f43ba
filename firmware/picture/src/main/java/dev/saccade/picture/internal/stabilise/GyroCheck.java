package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Turns.AXES;

import dev.saccade.motion.internal.view.Lens;
import dev.saccade.motion.internal.view.Mesh;

/**
 * Decides whether the gyro tells the truth, frame by frame and before the frame is drawn: whether
 * its own errors shake less than the picture does. Only changes count, so bias and travel drop out.
 */
final class GyroCheck {
  /**
   * Shake of this size, as one part in so many of the picture's width, is too small to judge by.
   */
  private static final int FLOOR_PARTS = 2000;

  private static final int MEMORY_FRAMES = 12;

  /** The errors' energy in hundredths of the shake's, at which trust is won and lost. */
  private static final int WON_AT_ONCE = 10;

  private static final int WON = 40;
  private static final int LOST = 80;

  /** The first few frames may happen to shake little, so only a gross error counts in them. */
  private static final int LOST_AT_ONCE = 400;

  private static final int FEW_FRAMES = 4;

  /** A gyro that has failed must agree for this many frames in a row. */
  private static final int PROBATION = 20;

  /** So many frames in a row of shake with no landmark in its place count as a failure. */
  private static final int MAX_LOST = 8;

  private final long floor;
  private final long radius;
  private final long[] lastTurn = new long[AXES];
  private final long[] lastError = new long[AXES];
  private boolean hasLast;
  private long errorEnergy;
  private long shakeEnergy;
  private int frames;
  private int lost;
  private int probation;
  private boolean trusted;

  GyroCheck(int width) {
    floor = ((long) width << Mesh.BITS) / FLOOR_PARTS + 1;
    radius = ((long) width << Mesh.BITS) / 3;
  }

  /** Takes a frame for which the gyro gave {@code turn}, and the picture {@code error} more. */
  void add(long[] turn, long[] error, long focal) {
    lost = 0;
    if (hasLast) {
      long errors = 0;
      long shake = 0;
      for (int axis = 0; axis < AXES; axis++) {
        long change = error[axis] - lastError[axis];
        errors += energy(axis, change, focal);
        shake += energy(axis, change + turn[axis] - lastTurn[axis], focal);
      }
      frames = Math.min(frames + 1, MEMORY_FRAMES);
      errorEnergy += (errors - errorEnergy) / frames;
      shakeEnergy += (shake - shakeEnergy) / frames;
      judge(100 * errorEnergy / (shakeEnergy + floor * floor));
    }
    Turns.copy(turn, lastTurn);
    Turns.copy(error, lastError);
    hasLast = true;
  }

  private void judge(long hundredths) {
    if (hundredths > (frames < FEW_FRAMES && !trusted ? LOST_AT_ONCE : LOST)) {
      fail();
    } else if (hundredths <= (frames == 1 ? WON_AT_ONCE : WON)) {
      probation = Math.max(0, probation - 1);
      trusted = probation == 0;
    }
  }

  /** Takes a frame without its landmarks. While the gyro feels nothing, they may just be hidden. */
  void addLost(long[] turn, long focal) {
    long shake = 0;
    for (int axis = 0; axis < AXES; axis++) {
      shake += energy(axis, turn[axis] - lastTurn[axis], focal);
    }
    Turns.copy(turn, lastTurn);
    hasLast = false;
    lost += shake > 16 * floor * floor ? 1 : 0;
    if (lost > (trusted ? MAX_LOST : 1)) {
      fail();
    }
  }

  /** Takes a frame that shows nothing. A gyro that calibration has confirmed is believed then. */
  void addBlind(boolean confirmed) {
    hasLast = false;
    if (confirmed) {
      judge(0);
    }
  }

  /** Takes a frame that the gyro does not cover. */
  void addGap() {
    hasLast = false;
  }

  private long energy(int axis, long angle, long focal) {
    long shift = Lens.times(angle, axis == Turns.ROLL ? radius : focal);
    return shift * shift;
  }

  private void fail() {
    trusted = false;
    probation = PROBATION;
  }

  boolean trusted() {
    return trusted;
  }

  /**
   * Whether it is out of trust because of what it said, and not just too new to have earned any.
   */
  boolean failed() {
    return probation > 0;
  }
}
