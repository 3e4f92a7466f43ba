package dev.saccade.hal.gyrolog;

import dev.saccade.config.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Times that never fall, in a unit that is not yet known. They are kept apart from the first,
 * because a double cannot hold nanoseconds since 1970.
 */
final class TimeSeries {
  private static final double MAX_NANOS = 4e18;

  /** Where counters wrap; the last two count microseconds, and are written as ms or s. */
  private static final List<BigDecimal> COUNTER_WRAPS =
      Stream.of("65536", "16777216", "2147483648", "4294967296", "4294967.296", "4294.967296")
          .map(BigDecimal::new)
          .toList();

  /** Midnight, noon on a 12-hour clock, and the hour of mm:ss or of the end of summer time. */
  private static final List<BigDecimal> CLOCK_WRAPS =
      Stream.of(24, 12, 1)
          .map(hours -> BigDecimal.valueOf(hours * (long) ClockText.SECONDS_PER_HOUR))
          .toList();

  /** Across a wrap the time steps on by no more than this part of the counter's range. */
  private static final double MAX_WRAP_STEP = 0.01;

  private BigDecimal first = BigDecimal.ZERO;
  private BigDecimal wrapped = BigDecimal.ZERO;
  private double[] sinceFirst = new double[1024];
  private int size;
  private boolean clockText;

  /** Whether a cell holds a time of either kind. */
  static boolean isTime(String cell) {
    return Cells.number(cell) != null || ClockText.seconds(cell) != null;
  }

  /** The cell's time, or null if it has none of the kind that the earlier ones had. */
  @Nullable BigDecimal parse(String cell) {
    if (size == 0) {
      clockText = cell.indexOf(':') >= 0;
    }
    return clockText ? ClockText.seconds(cell) : Cells.number(cell);
  }

  /** Whether the times were written as a clock shows them, and so are seconds. */
  boolean isClockText() {
    return clockText;
  }

  /** Adds a time; false, and adds nothing, if it goes back and no counter wrapped. */
  boolean add(BigDecimal time) {
    if (size == 0) {
      first = time;
    } else if (since(time) < sinceFirst[size - 1] && !unwrap(sinceFirst[size - 1] - since(time))) {
      return false;
    }
    if (size == sinceFirst.length) {
      sinceFirst = Arrays.copyOf(sinceFirst, size * 2);
    }
    sinceFirst[size++] = since(time);
    return true;
  }

  /** Puts a time in the place of the last, if the last alone is out of order. */
  boolean replaceLast(BigDecimal time) {
    if (size < 2 || since(time) <= sinceFirst[size - 2]) {
      return false;
    }
    sinceFirst[size - 1] = since(time);
    return true;
  }

  private double since(BigDecimal time) {
    return time.subtract(first).add(wrapped).doubleValue();
  }

  private boolean unwrap(double fall) {
    for (BigDecimal range : clockText ? CLOCK_WRAPS : COUNTER_WRAPS) {
      double step = range.doubleValue() - fall;
      if (step >= 0 && step <= MAX_WRAP_STEP * range.doubleValue()) {
        wrapped = wrapped.add(range);
        return true;
      }
    }
    return false;
  }

  int size() {
    return size;
  }

  /** Whether this time is the same as the one before it. */
  boolean repeats(int index) {
    return index > 0 && sinceFirst[index] == sinceFirst[index - 1];
  }

  /** Keeps only the times at these rising indexes. */
  void keep(int[] indexes) {
    size = indexes.length;
    for (int i = 0; i < size; i++) {
      sinceFirst[i] = sinceFirst[indexes[i]];
    }
  }

  /** Needs two times. */
  Optional<Bursts> bursts() {
    return Bursts.find(sinceFirst, size);
  }

  void spread(Bursts bursts) {
    bursts.spread(sinceFirst, size);
  }

  /** The median step, which gaps do not move. Needs two times. */
  double usualStep() {
    return Quantile.median(size - 1, i -> sinceFirst[i + 1] - sinceFirst[i]);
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
