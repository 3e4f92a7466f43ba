package dev.saccade.hal.gyrolog;

import dev.saccade.config.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Rising times in a unit that is not yet known. They are kept apart from the first, because a
 * double cannot hold nanoseconds since 1970.
 */
final class TimeSeries {
  private static final int STEPS_FOR_MEDIAN = 2001;
  private static final double MAX_NANOS = 4e18;

  private BigDecimal first = BigDecimal.ZERO;
  private double[] sinceFirst = new double[1024];
  private int size;

  /** Adds the current row's time; false, and adds nothing, if it is the same as the last. */
  boolean add(NumberTable table, Column column) {
    BigDecimal time = table.number(column);
    if (size == 0) {
      first = time;
    }
    double since = time.subtract(first).doubleValue();
    if (size > 0 && since <= sinceFirst[size - 1]) {
      if (since == sinceFirst[size - 1]) {
        return false;
      }
      throw table.error(
          ("the time goes back to " + table.cell(column) + "; sort the rows by time, ")
              + "and write the times with no thousands separator");
    }
    if (size == sinceFirst.length) {
      sinceFirst = Arrays.copyOf(sinceFirst, size * 2);
    }
    sinceFirst[size++] = since;
    return true;
  }

  int size() {
    return size;
  }

  /** The median step, which gaps do not move. Needs two times. */
  double usualStep() {
    double[] steps = new double[Math.min(size - 1, STEPS_FOR_MEDIAN)];
    Arrays.setAll(steps, i -> sinceFirst[i + 1] - sinceFirst[i]);
    Arrays.sort(steps);
    return steps[(steps.length - 1) / 2];
  }

  long[] toNanos(double nanosPerUnit, Path file) {
    if ((Math.abs(first.doubleValue()) + sinceFirst[size - 1]) * nanosPerUnit > MAX_NANOS) {
      throw new InputException(
          file + " has times that are over a century from zero: check their unit");
    }
    BigDecimal exact = first.multiply(BigDecimal.valueOf(nanosPerUnit));
    long origin = exact.setScale(0, RoundingMode.HALF_UP).longValue();
    long[] nanos = new long[size];
    for (int i = 0; i < size; i++) {
      long time = origin + Math.round(sinceFirst[i] * nanosPerUnit);
      nanos[i] = i == 0 ? time : Math.max(time, nanos[i - 1] + 1);
    }
    return nanos;
  }
}
