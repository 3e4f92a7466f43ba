package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings.TimeUnit;
import dev.saccade.config.InputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a recording's {@code frames.csv}. */
public final class FrameTimes {
  /** How far the real frame rate may lie from the video's for its unit to be plain. */
  private static final double RATE_TOLERANCE = 8;

  /** The first line of what {@code rpicam-vid --save-pts} and mkvextract write: milliseconds. */
  private static final Pattern TIMECODES = Pattern.compile("(?i)#\\s*time(code|stamp) format v2");

  private FrameTimes() {}

  /**
   * Each frame's time in nanoseconds. Times are seconds, unless the header names another unit or
   * they match the video's own rate in one.
   */
  public static long[] read(Path file, long nominalFrameNanos, Consumer<String> warnings)
      throws IOException {
    try (NumberTable table = new NumberTable(file, warnings)) {
      if (!table.findHeader(FrameTimes::isHeader) && table.startWithoutHeader(1).isEmpty()) {
        throw new InputException(file + " has no column of times: make its first line `t`");
      }
      List<Column> columns = table.columns();
      Column column =
          columns.stream().filter(Column::isTime).findFirst().orElse(columns.getFirst());
      TimeSeries times = new TimeSeries();
      while (table.nextRow(List.of(column))) {
        add(table, column, times);
      }
      if (times.size() == 0) {
        throw new InputException(file + " has no rows: remove it to use the video's frame rate");
      }
      boolean timecodes = table.linesAbove().stream().anyMatch(TIMECODES.asPredicate());
      TimeUnit unit =
          times.isClockText() ? TimeUnit.S : timecodes ? TimeUnit.MS : column.timeUnit();
      if (unit == TimeUnit.AUTO) {
        unit = times.size() < 2 ? TimeUnit.S : unitThatFits(times.usualStep(), nominalFrameNanos);
      }
      return times.toNanos(unit.nanos(), file);
    }
  }

  private static boolean isHeader(List<Column> columns) {
    return columns.stream().anyMatch(Column::isTime)
        && columns.stream().noneMatch(column -> column.name().equals("v2"));
  }

  /** A bad row cannot be left out, as each belongs to a frame. */
  private static void add(NumberTable table, Column column, TimeSeries times) {
    String surplus = table.surplus();
    BigDecimal time = times.parse(table.cell(column));
    if (surplus != null || time == null) {
      throw table.error(surplus != null ? surplus : table.noNumber(column));
    }
    if (!times.add(time)) {
      throw table.error(table.goesBack(column));
    }
    if (times.repeats(times.size() - 1)) {
      throw table.error("two frames have the same time; write the times with more digits");
    }
  }

  private static TimeUnit unitThatFits(double step, long frameNanos) {
    for (TimeUnit unit : List.of(TimeUnit.MS, TimeUnit.US, TimeUnit.NS)) {
      double ratio = step * unit.nanos() / frameNanos;
      if (ratio < RATE_TOLERANCE && ratio > 1 / RATE_TOLERANCE) {
        return unit;
      }
    }
    return TimeUnit.S;
  }
}
