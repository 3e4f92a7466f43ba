package dev.saccade.hal.gyrolog;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Quantiles of a series of any length, from values taken evenly along it. */
final class Quantile {
  /** A prime, so that the values taken do not fall in step with a pattern in the series. */
  private static final int MAX_VALUES = 4099;

  private Quantile() {}

  static double median(int count, IntToDoubleFunction value) {
    return of(count, value, 0.5);
  }

  /** {@code count} is at least 1. */
  static double of(int count, IntToDoubleFunction value, double share) {
    double[] values = new double[Math.min(count, MAX_VALUES)];
    Arrays.setAll(values, i -> value.applyAsDouble((int) ((long) i * count / values.length)));
    Arrays.sort(values);
    return values[(int) ((values.length - 1) * share)];
  }
}
