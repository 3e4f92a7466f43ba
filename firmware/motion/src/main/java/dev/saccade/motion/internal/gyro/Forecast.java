package dev.saccade.motion.internal.gyro;

import java.util.Arrays;

/**
 * Continues one axis of the gyro past its newest sample, by linear prediction (Burg's method).
 * Shake is mostly a few resonances, which go on as they were; noise gives the mean. Fixed point.
 */
final class Forecast {
  static final long STEP_NANOS = 5_000_000;

  /** How many steps it learns from, and how many it looks ahead. */
  static final int PAST = 128;

  static final int AHEAD = 24;

  private static final int MAX_ORDER = 24;
  private static final int STEPS_AN_ORDER = 4;
  private static final int BITS = 20;

  /** Turns are kept in picoradians without this many low bits. */
  private static final int COARSE_BITS = 14;

  /** Keeps the sums of squares within a long: this is 55 rad/s, past any chip's range. */
  private static final long MAX_TURN = 1 << 24;

  private final long[] turns = new long[PAST + AHEAD];
  private final long[] forward = new long[PAST];
  private final long[] backward = new long[PAST];
  private final long[] weights = new long[MAX_ORDER + 1];
  private final long[] ahead = new long[AHEAD + 2];

  /** Sets the angle that was turned in a past step. The last ends at the newest sample. */
  void set(int step, long picoradians) {
    turns[step] = Math.clamp(picoradians >> COARSE_BITS, -MAX_TURN, MAX_TURN);
  }

  /** Learns from the steps from {@code first} on, and predicts those that follow. */
  void extend(int first) {
    long mean = 0;
    for (int i = first; i < PAST; i++) {
      mean += turns[i];
    }
    mean /= PAST - first;
    for (int i = first; i < PAST; i++) {
      turns[i] -= mean;
      forward[i] = turns[i];
      backward[i] = turns[i];
    }
    int order = Math.min(MAX_ORDER, (PAST - first) / STEPS_AN_ORDER);
    Arrays.fill(weights, 0);
    for (int stage = 1; stage <= order; stage++) {
      addStage(stage, first + stage);
    }
    for (int i = PAST; i < PAST + AHEAD; i++) {
      long sum = 0;
      for (int lag = 1; lag <= order; lag++) {
        sum += weights[lag] * turns[i - lag];
      }
      turns[i] = Math.clamp(sum >> BITS, -MAX_TURN, MAX_TURN);
      ahead[i - PAST + 1] = ahead[i - PAST] + ((turns[i] + mean) << COARSE_BITS);
    }
  }

  private void addStage(int stage, int first) {
    long product = 0;
    long energy = 1;
    for (int i = first; i < PAST; i++) {
      product += 2 * forward[i] * backward[i - 1];
      energy += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
    }
    int excess = Math.max(0, BITS + 2 - Long.numberOfLeadingZeros(energy));
    long reflection = ((product >> excess) << BITS) / (energy >> excess);
    for (int i = PAST - 1; i >= first; i--) {
      long error = forward[i];
      forward[i] -= (reflection * backward[i - 1]) >> BITS;
      backward[i] = backward[i - 1] - ((reflection * error) >> BITS);
    }
    for (int low = 1, high = stage - 1; low <= high; low++, high--) {
      long lowWeight = weights[low];
      long highWeight = weights[high];
      weights[low] = lowWeight - ((reflection * highWeight) >> BITS);
      weights[high] = highWeight - ((reflection * lowWeight) >> BITS);
    }
    weights[stage] = reflection;
  }

  /** Picoradians turned in so long after the newest sample, up to {@link #AHEAD} steps. */
  long angleAfter(long nanos) {
    int step = (int) (nanos / STEP_NANOS);
    return ahead[step] + (ahead[step + 1] - ahead[step]) * (nanos % STEP_NANOS) / STEP_NANOS;
  }
}
