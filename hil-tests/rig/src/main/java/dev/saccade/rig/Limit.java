package dev.saccade.rig;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** The range that a measurement must lie in; an open end is infinite. */
record Limit(double min, double max) {
  static Limit atMost(double max) {
    return new Limit(Double.NEGATIVE_INFINITY, max);
  }

  static Limit atLeast(double min) {
    return new Limit(min, Double.POSITIVE_INFINITY);
  }

  /** A recovery that never came meets no limit. */
  boolean holds(double value) {
    return Double.isFinite(value) && value >= min && value <= max;
  }

  Limit and(Limit other) {
    double lowest = Math.max(min, other.min);
    double highest = Math.min(max, other.max);
    return new Limit(lowest, highest);
  }

  String describe() {
    if (Double.isInfinite(min)) {
      return "at most " + show(max);
    }
    if (Double.isInfinite(max)) {
      return "at least " + show(min);
    }
    return min == max ? "exactly " + show(min) : show(min) + " to " + show(max);
  }

  static String show(double value) {
    if (!Double.isFinite(value)) {
      return "never";
    }
    int decimals = Math.abs(value) < 1000 ? 2 : 0;
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    return rounded.stripTrailingZeros().toPlainString();
  }
}
