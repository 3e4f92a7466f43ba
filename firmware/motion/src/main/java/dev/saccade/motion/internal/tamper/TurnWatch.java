package dev.saccade.motion.internal.tamper;

import dev.saccade.motion.internal.maths.Sample;
import java.util.Arrays;

/**
 * Tells a turn: the camera has come to rest further from where it was than its sway, before and
 * after, can explain. The gyro's bias is the median of its rates.
 */
final class TurnWatch {
  private static final double TICK_SECONDS = 0.1;
  private static final int MAX_TICKS = 300;
  private static final double MIN_ANGLE = Math.toRadians(4);

  /** The ticks over which it must rest before a turn, at least and at most, and after one. */
  private static final int MIN_BEFORE = 8;

  private static final int MAX_BEFORE = 80;
  private static final int AFTER = 20;

  /** A turn takes up to this long; a slower one cannot be told from a change of bias. */
  private static final int MAX_TURNING = 100;

  private static final int CHECK_TICKS = 5;

  /** The sum of the rates at each tick, oldest first, and the same without the bias. */
  private final double[][] sums = new double[3][MAX_TICKS];

  private final double[][] angles = new double[3][MAX_TICKS];
  private final double[] sum = new double[3];
  private final Sample steps = new Sample(MAX_TICKS);
  private final Rest before = new Rest();
  private final Rest after = new Rest();
  private int ticks;
  private int untilCheck;
  private double sinceTick;
  private double angle;

  /** Where the camera was over some ticks, and the width of its sway. */
  private final class Rest {
    final double[] mean = new double[3];
    double sway;

    void measure(int from, int to) {
      double squares = 0;
      for (int axis = 0; axis < 3; axis++) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        mean[axis] = 0;
        for (int tick = from; tick < to; tick++) {
          least = Math.min(least, angles[axis][tick]);
          most = Math.max(most, angles[axis][tick]);
          mean[axis] += angles[axis][tick] / (to - from);
        }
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
        sums[axis][ticks] = sum[axis] - rates[axis] * sinceTick;
      }
      ticks++;
    }
    if (untilCheck > 0) {
      return false;
    }
    untilCheck = CHECK_TICKS;
    return findTurn();
  }

  private void keepLast(int kept) {
    for (double[] axis : sums) {
      System.arraycopy(axis, ticks - kept, axis, 0, kept);
    }
    ticks = kept;
  }

  private boolean findTurn() {
    int rested = ticks - AFTER;
    if (rested <= MIN_BEFORE) {
      return false;
    }
    takeOutBias();
    after.measure(rested, ticks);
    double best = 0;
    for (int end = rested - 1; end >= Math.max(MIN_BEFORE, rested - MAX_TURNING); end--) {
      int start = Math.max(0, end - MAX_BEFORE);
      before.measure(start, end);
      // A short look at a slow sway also misjudges the bias, which adds up over the turn.
      double doubt = before.sway * (1 + (double) (rested - end) / (end - start)) + after.sway;
      if (distance() - MIN_ANGLE - doubt > best && after.sway < before.sway + MIN_ANGLE / 4) {
        best = distance() - MIN_ANGLE - doubt;
        angle = Math.abs(Math.IEEEremainder(distance(), 2 * Math.PI));
      }
    }
    if (best > 0) {
      keepLast(AFTER);
    }
    return best > 0 && angle >= MIN_ANGLE;
  }

  private void takeOutBias() {
    for (int axis = 0; axis < 3; axis++) {
      steps.clear();
      for (int tick = 1; tick < ticks; tick++) {
        steps.add(sums[axis][tick] - sums[axis][tick - 1]);
      }
      double bias = steps.median();
      for (int tick = 0; tick < ticks; tick++) {
        angles[axis][tick] = sums[axis][tick] - bias * tick;
      }
    }
  }

  private double distance() {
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
    if (end < 2) {
      return false;
    }
    takeOutBias();
    before.measure(Math.max(0, end - MAX_BEFORE), end);
    after.measure(ticks - 2, ticks);
    return distance() > MIN_ANGLE + before.sway / 2;
  }

  /** The last turn's, in radians. */
  double angle() {
    return angle;
  }
}
