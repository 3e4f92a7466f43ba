package dev.saccade.motion.internal.gyro;

import dev.saccade.hal.Gyro;

/**
 * The gyro's recent past as a running integral, so that the rotation between any two times costs
 * two look-ups. Fixed point. One thread adds while others read.
 */
public final class GyroTrack {
  /** At least 14 s at any sample rate, because faster samples are merged. */
  private static final int CAPACITY = 1 << 14;

  private static final int MASK = CAPACITY - 1;
  private static final long MIN_SPACING_NANOS = 900_000;

  /** How far past the newest sample the track is forecast: more than the slowest bus is late. */
  private static final long MAX_LATENESS_NANOS = Forecast.AHEAD * Forecast.STEP_NANOS;

  /** With fewer unbroken steps to learn from, the newest rate is taken to hold. */
  private static final int MIN_FORECAST_STEPS = 16;

  /** A pause is a gap when it is this long and also several sample periods. */
  private static final long MIN_GAP_NANOS = 10_000_000;

  private static final int GAP_PERIODS = 4;
  private static final long MAX_PERIOD_NANOS = 250_000_000;
  private static final long RESTART_NANOS = 1_000_000_000;

  private final long[] times = new long[CAPACITY];

  /** Microradians a second; x, y and z for each entry. */
  private final int[] rates = new int[3 * CAPACITY];

  /** Picoradians. The sums may wrap: only their differences are used. */
  private final long[] angles = new long[3 * CAPACITY];

  /** Rises at each gap or saturated sample. Two times with equal counts have none between them. */
  private final int[] breaks = new int[CAPACITY];

  private final Forecast[] forecasts = {new Forecast(), new Forecast(), new Forecast()};
  private long forecastFrom = Long.MIN_VALUE;
  private boolean forecast;

  /** False in a copy, which is for measuring and so ends with its samples. */
  private boolean looksAhead = true;

  private long count;
  private long periodNanos;
  private boolean lastSaturated;

  public synchronized void add(long time, int x, int y, int z, int flags) {
    int last = slot(count - 1);
    long step = time - times[last];
    if (count > 0 && step <= 0) {
      if (step > -RESTART_NANOS) {
        return;
      }
      count = 0; // Another clock: nothing from before can be compared with it.
    }
    boolean saturated = (flags & Gyro.SATURATED) != 0;
    boolean broken =
        count == 0 || saturated || lastSaturated || (flags & Gyro.GAP_BEFORE) != 0 || isGap(step);
    if (count > 0 && step <= MAX_PERIOD_NANOS) {
      periodNanos = periodNanos == 0 ? step : periodNanos + (step - periodNanos) / 8;
    }
    lastSaturated = saturated;

    int before = slot(count - 2);
    boolean merge =
        !broken
            && count > 1
            && breaks[before] == breaks[last]
            && times[last] - times[before] < MIN_SPACING_NANOS;
    int entry = merge ? last : slot(count++);
    long span = broken ? 0 : step;
    extend(3 * entry, 3 * last, x, span);
    extend(3 * entry + 1, 3 * last + 1, y, span);
    extend(3 * entry + 2, 3 * last + 2, z, span);
    breaks[entry] = breaks[last] + (broken ? 1 : 0);
    times[entry] = time;
  }

  private boolean isGap(long step) {
    return step > MAX_PERIOD_NANOS
        || (periodNanos > 0 && step > Math.max(MIN_GAP_NANOS, GAP_PERIODS * periodNanos));
  }

  private void extend(int to, int from, int rate, long nanos) {
    angles[to] = angles[from] + ((long) rates[from] + rate) * nanos / 2000;
    rates[to] = rate;
  }

  public synchronized boolean isEmpty() {
    return count == 0;
  }

  /** Fills a track that no other thread uses. */
  public synchronized void copyTo(GyroTrack copy) {
    System.arraycopy(times, 0, copy.times, 0, times.length);
    System.arraycopy(rates, 0, copy.rates, 0, rates.length);
    System.arraycopy(angles, 0, copy.angles, 0, angles.length);
    System.arraycopy(breaks, 0, copy.breaks, 0, breaks.length);
    copy.count = count;
    copy.lastSaturated = lastSaturated;
    copy.looksAhead = false;
  }

  /**
   * Integrates from one time to another, which may be the earlier.
   *
   * @param nanoradians receives the angle about each of the sensor's axes, bias included
   * @return false when the samples do not cover the span unbroken
   */
  public synchronized boolean integrate(long from, long to, long[] nanoradians) {
    long start = entryAt(from);
    long end = entryAt(to);
    if (start < 0 || end < 0 || breaks[slot(start)] != breaks[slot(end)]) {
      return false;
    }
    for (int axis = 0; axis < 3; axis++) {
      nanoradians[axis] = (angleAt(end, to, axis) - angleAt(start, from, axis)) / 1000;
    }
    return true;
  }

  /** The last entry at or before a time; -1 if the time is not covered. */
  private long entryAt(long time) {
    long low = Math.max(0, count - CAPACITY);
    long high = count - 1;
    if (count == 0 || time < times[slot(low)]) {
      return -1;
    }
    if (time >= times[slot(high)]) {
      long reach = looksAhead ? MAX_LATENESS_NANOS : 0;
      return lastSaturated || time - times[slot(high)] > reach ? -1 : high;
    }
    while (high - low > 1) {
      long middle = (low + high) >>> 1;
      if (times[slot(middle)] <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return breaks[slot(low)] == breaks[slot(high)] ? low : -1;
  }

  private long angleAt(long entry, long time, int axis) {
    int here = 3 * slot(entry) + axis;
    long since = time - times[slot(entry)];
    if (entry == count - 1) {
      return angles[here]
          + (since > 0 && canForecast()
              ? forecasts[axis].angleAfter(since)
              : rates[here] * since / 1000);
    }
    // The chord between the entries, less the sag that a steadily changing rate gives it.
    int next = 3 * slot(entry + 1) + axis;
    long span = times[slot(entry + 1)] - times[slot(entry)];
    long share = (since << 12) / span;
    long sag = ((long) rates[next] - rates[here]) * (span - since) / 2000;
    return angles[here] + (((angles[next] - angles[here] - sag) * share) >> 12);
  }

  /** Brings the forecasts up to the newest sample. */
  private boolean canForecast() {
    long newest = times[slot(count - 1)];
    if (newest == forecastFrom) {
      return forecast;
    }
    forecastFrom = newest;
    int first = Forecast.PAST;
    long later = count - 1;
    for (long time = newest; first > 0; time -= Forecast.STEP_NANOS) {
      long earlier = entryAt(time - Forecast.STEP_NANOS);
      if (earlier < 0 || breaks[slot(earlier)] != breaks[slot(later)]) {
        break;
      }
      first--;
      for (int axis = 0; axis < 3; axis++) {
        forecasts[axis].set(
            first, angleAt(later, time, axis) - angleAt(earlier, time - Forecast.STEP_NANOS, axis));
      }
      later = earlier;
    }
    forecast = Forecast.PAST - first >= MIN_FORECAST_STEPS;
    for (int axis = 0; forecast && axis < 3; axis++) {
      forecasts[axis].extend(first);
    }
    return forecast;
  }

  /** The newest sample's time, of a track that is not empty. */
  public synchronized long newest() {
    return times[slot(count - 1)];
  }

  private static int slot(long entry) {
    return (int) entry & MASK;
  }
}
