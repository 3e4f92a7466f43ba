package dev.saccade.motion.internal.tamper;

import java.util.Arrays;

/**
 * Tells a turn: the camera has come to rest further from where it was than its sway, before and
 * after, can explain. The gyro's bias is the slope of its angles before the turn.
 */
final class TurnWatch {
  private static final double TICK_SECONDS = 0.1;
  private static final double MIN_ANGLE = Math.toRadians(4);

  /** The ticks over which it must rest before a turn, at least and at most, and after one. */
  private static final int MIN_BEFORE = 8;

  private static final int MAX_BEFORE = 180;
  private static final int AFTER = 20;

  /** A turn takes up to this long; a slower one cannot be told from a change of bias. */
  private static final int MAX_TURNING = 100;

  private static final int MAX_TICKS = MAX_BEFORE + MAX_TURNING + AFTER;

  /** A rest of fewer ticks than this may show only a part of the sway. */
  private static final int SLOWEST_SWAY = 80;

  /** It looks this often, and tries a start of the turn at every so many ticks. */
  private static final int CHECK_TICKS = 4;

  /** The sum of the rates at each tick, oldest first. */
  private final double[][] angles = new double[3][MAX_TICKS];

  private final double[] sum = new double[3];
  private final double[] bias = new double[3];
  private final Rest before = new Rest();
  private final Rest after = new Rest();
  private int ticks;
  private int untilCheck;
  private double sinceTick;
  private boolean suspected;
  private double angle;

  /** Where the camera was over some ticks, and the width of its sway, without the bias. */
  private final class Rest {
    final double[] mean = new double[3];
    double sway;

    void measure(int from, int to) {
      double squares = 0;
      for (int axis = 0; axis < 3; axis++) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        double total = 0;
        for (int tick = from; tick < to; tick++) {
          double here = angles[axis][tick] - bias[axis] * tick;
          least = Math.min(least, here);
          most = Math.max(most, here);
          total += here;
        }
        mean[axis] = total / (to - from);
        squares += (most - least) * (most - least);
      }
      sway = Math.sqrt(squares);
    }
  }

  void forget() {
    ticks = 0;
    sinceTick = 0;
    Arrays.fill(sum, 0);
  }

  /** Takes a sample; true when it shows a turn of {@link #angle}. */
  boolean add(double[] rates, double seconds) {
    for (int axis = 0; axis < 3; axis++) {
      sum[axis] += rates[axis] * seconds;
    }
    for (sinceTick += seconds; sinceTick >= TICK_SECONDS; untilCheck--) {
      sinceTick -= TICK_SECONDS;
      keepLast(Math.min(ticks, MAX_TICKS - 1));
      for (int axis = 0; axis < 3; axis++) {
        angles[axis][ticks] = sum[axis] - rates[axis] * sinceTick;
      }
      ticks++;
    }
    if (untilCheck > 0) {
      return false;
    }
    untilCheck = CHECK_TICKS;
    // The first sign may come while the turn's end still hides in the sway.
    boolean wasSuspected = suspected;
    suspected = findTurn();
    if (!suspected || !wasSuspected) {
      return false;
    }
    keepLast(AFTER);
    return angle >= MIN_ANGLE;
  }

  private void keepLast(int kept) {
    for (double[] axis : angles) {
      System.arraycopy(axis, ticks - kept, axis, 0, kept);
    }
    ticks = kept;
  }

  private boolean findTurn() {
    int rested = ticks - AFTER;
    // Part of a slow sway looks like rest with a bias, so a short rest vouches for a short turn
    // only.
    int earliest = Math.max(Math.max(MIN_BEFORE, rested - MAX_TURNING), (rested - AFTER) * 2 / 3);
    double best = 0;
    double usualSway = Double.POSITIVE_INFINITY;
    for (int end = earliest; end < rested; end += CHECK_TICKS) {
      double distance = compare(end, rested);
      usualSway = Math.min(usualSway, before.sway);
      double length = Math.min(end, MAX_BEFORE);
      double doubt =
          Math.max(1, SLOWEST_SWAY * SLOWEST_SWAY / (length * length)) + (rested - end) / length;
      double beyond = distance - MIN_ANGLE - doubt * before.sway - after.sway;
      if (beyond > best && after.sway < 1.2 * usualSway + MIN_ANGLE / 4) {
        best = beyond;
        angle = Math.abs(Math.IEEEremainder(distance, 2 * Math.PI));
      }
    }
    return best > 0;
  }

  /** How far the ticks from {@code start} on lie from those before {@code end}. */
  private double compare(int end, int start) {
    int first = Math.max(0, end - MAX_BEFORE);
    double count = end - first;
    for (int axis = 0; axis < 3; axis++) {
      double moment = 0;
      for (int tick = first; tick < end; tick++) {
        moment += (tick - (first + end - 1) / 2.0) * angles[axis][tick];
      }
      bias[axis] = 12 * moment / (count * (count * count - 1));
    }
    before.measure(first, end);
    after.measure(start, ticks);
    double squares = 0;
    for (int axis = 0; axis < 3; axis++) {
      double apart = after.mean[axis] - before.mean[axis];
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }

  /** Whether a jolt so long ago began or ended a turn. */
  boolean hasLeft(double seconds) {
    int jolt = ticks - 1 - (int) Math.ceil(seconds / TICK_SECONDS);
    int end = Math.max(jolt - MIN_BEFORE, Math.min(jolt, MIN_BEFORE));
    return end >= 2 && compare(end, ticks - 2) > MIN_ANGLE + before.sway;
  }

  /** The last turn's, in radians. */
  double angle() {
    return angle;
  }
}
