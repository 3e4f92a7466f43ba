package dev.saccade.hal.gyrolog;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of a gyro log that matter: its times, and the rates about x, y and z.
 *
 * @param rates more than three when an axis has two columns of one name
 * @param hasRival whether other columns could as well be a gyro's
 */
record GyroColumns(List<Column> times, List<Column> rates, boolean hasRival) {
  /** A time and three rates. */
  static final int BARE_WIDTH = 4;

  private static final int MIN_BARE_ROWS = 10;

  /** The share of its steps in which a column of times does not fall; wraps and bad rows do. */
  private static final double RISING = 0.9;

  static Optional<GyroColumns> find(List<Column> columns) {
    List<Column> times = columns.stream().filter(Column::isTime).toList();
    if (times.isEmpty()) {
      times =
          columns.stream()
              .filter(Column::mayBeTime)
              .sorted(Comparator.comparing(Column::isDate))
              .toList();
    }
    if (times.isEmpty()) {
      return Optional.empty();
    }
    for (RateName kind : RateName.values()) {
      List<List<Column>> sets = wholeSets(columns, kind);
      if (!sets.isEmpty()) {
        return Optional.of(new GyroColumns(times, sets.getFirst(), sets.size() > 1));
      }
    }
    return Optional.empty();
  }

  /** The sets of columns whose names differ only in the axis, and that have all three. */
  private static List<List<Column>> wholeSets(List<Column> columns, RateName kind) {
    Map<String, List<RateName.Match>> families = new LinkedHashMap<>();
    for (Column column : columns) {
      kind.match(column)
          .ifPresent(
              match -> families.computeIfAbsent(match.family(), _ -> new ArrayList<>()).add(match));
    }
    return families.values().stream()
        .filter(family -> family.stream().map(RateName.Match::axis).distinct().count() == 3)
        .map(family ->
            family.stream()
                .sorted(Comparator.comparingInt(RateName.Match::axis))
                .map(RateName.Match::column)
                .toList())
        .toList();
  }

  /** For rows with no header: the time is the first or the last value, whichever keeps rising. */
  static Optional<GyroColumns> guess(List<List<String>> rows, List<Column> columns) {
    if (rows.size() < MIN_BARE_ROWS) {
      return Optional.empty();
    }
    return Stream.of(columns.getFirst(), columns.getLast())
        .filter(column -> Double.isFinite(unevenness(rows, column)))
        .min(Comparator.comparingDouble(column -> unevenness(rows, column)))
        .map(time ->
            new GyroColumns(
                List.of(time),
                columns.stream().filter(column -> !column.equals(time)).toList(),
                false));
  }

  /** How much the column's steps differ, for their size; infinite if it does not rise. */
  private static double unevenness(List<List<String>> rows, Column column) {
    TimeSeries series = new TimeSeries();
    List<BigDecimal> values =
        rows.stream()
            .map(row -> series.parse(row.get(column.index())))
            .filter(Objects::nonNull)
            .toList();
    double[] steps =
        IntStream.range(1, values.size())
            .mapToDouble(i -> values.get(i).subtract(values.get(i - 1)).doubleValue())
            .toArray();
    long rises = Arrays.stream(steps).filter(step -> step > 0).count();
    long falls = Arrays.stream(steps).filter(step -> step < 0).count();
    if (rises == 0 || rises < RISING * (rises + falls)) {
      return Double.POSITIVE_INFINITY;
    }
    double low = Quantile.of(steps.length, i -> steps[i], 0.25);
    double high = Quantile.of(steps.length, i -> steps[i], 0.75);
    return high == low ? 0 : (high - low) / (Math.abs(high) + Math.abs(low));
  }

  /** Of a date and an elapsed time, the one that counts as the frames do. */
  Column time(boolean framesAreDated) {
    return times.stream()
        .filter(column -> column.isElapsed() != framesAreDated)
        .findFirst()
        .orElse(times.getFirst());
  }

  /** Whether the form is one whose rates are rad/s by definition: ours, or Sensor Logger's. */
  boolean impliesRadians() {
    return (times.getFirst().name().equals("t") && rates.getFirst().name().equals("gx"))
        || times.stream().anyMatch(time -> time.name().equals("secondselapsed"));
  }

  /** Whether this is a flight controller's log, in whole degrees a second since its power-on. */
  boolean isBlackbox() {
    return rates.getFirst().name().matches("gyro(adc|unfilt)0");
  }
}
