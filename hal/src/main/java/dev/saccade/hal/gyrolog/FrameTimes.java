package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings.TimeUnit;
import dev.saccade.config.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Reads a recording's {@code frames.csv}. */
public final class FrameTimes {
  /** How far the real frame rate may lie from the video's for its unit to be plain. */
  private static final double RATE_TOLERANCE = 8;

  private FrameTimes() {}

  /**
   * Each frame's time in nanoseconds. Times are seconds, unless the header names another unit or
   * they match the video's own rate in one.
   */
  public static long[] read(Path file, long nominalFrameNanos, Consumer<String> warnings)
      throws IOException {
    try (NumberTable table = new NumberTable(file, warnings)) {
      if (!table.findHeader(columns -> columns.stream().anyMatch(Column::isTime))) {
        throw new InputException(file + " has no column of times: make its first line `t`");
      }
      Column column = table.columns().stream().filter(Column::isTime).findFirst().orElseThrow();
      List<Column> needed = List.of(column);
      TimeSeries times = new TimeSeries();
      while (table.nextRow(needed)) {
        if (!times.add(table, column)) {
          throw table.error("two frames have the same time; write the times with more digits");
        }
      }
      if (times.size() == 0) {
        throw new InputException(file + " has no rows: remove it to use the video's frame rate");
      }
      TimeUnit unit = column.timeUnit();
      if (unit == TimeUnit.AUTO) {
        unit = times.size() < 2 ? TimeUnit.S : unitThatFits(times.usualStep(), nominalFrameNanos);
      }
      return times.toNanos(unit.nanos(), file);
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
