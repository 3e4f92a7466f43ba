package dev.saccade.hal.gyrolog;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A log's times and rates as it wrote them, without its few bad rows. */
final class GyroRows {
  /** With more than one bad row in this many, the file is at fault and not a row. */
  private static final int ROWS_PER_BAD_ROW = 10;

  /** So many bad rows with hardly a good one end the reading. */
  private static final int HOPELESS_ROWS = 10_000;

  /** More rows than this in a row that lie in the past are a clock that started again. */
  private static final int MAX_ROWS_BEHIND = 3;

  private final NumberTable table;
  private final Column time;
  private final List<Column> axes;
  private final TimeSeries times = new TimeSeries();
  private final float[] row = new float[3];
  private float[] rates = new float[3 * 1024];
  private int rowsBehind;
  private int badRows;
  private int firstBadLine;
  private String firstProblem = "";

  GyroRows(NumberTable table, Column time, List<Column> axes) throws IOException {
    this.table = table;
    this.time = time;
    this.axes = axes;
    List<Column> needed = new ArrayList<>(axes);
    needed.add(time);
    while (badRows - times.size() < HOPELESS_ROWS && table.nextRow(needed)) {
      String problem = readRow();
      if (problem != null && badRows++ == 0) {
        firstBadLine = table.line();
        firstProblem = problem;
      }
    }
    if (badRows > (badRows + times.size()) / ROWS_PER_BAD_ROW) {
      throw table.error(firstBadLine, firstProblem);
    }
  }

  /** Returns what is wrong with it, or null. */
  private @Nullable String readRow() {
    BigDecimal when = times.parse(table.cell(time));
    String surplus = table.surplus();
    if (surplus != null) {
      return surplus;
    }
    // Loggers that put several sensors in one table leave the others' cells empty.
    if (axes.stream().allMatch(column -> table.cell(column).isEmpty())) {
      return null;
    }
    if (when == null) {
      return table.noNumber(time);
    }
    for (int axis = 0; axis < row.length; axis++) {
      BigDecimal rate = Cells.number(table.cell(axes.get(axis)));
      if (rate == null) {
        return table.noNumber(axes.get(axis));
      }
      row[axis] = rate.floatValue();
    }
    boolean inOrder = times.add(when);
    if (inOrder || times.replaceLast(when)) {
      rowsBehind = 0;
      if (3 * times.size() > rates.length) {
        rates = Arrays.copyOf(rates, 2 * rates.length);
      }
      System.arraycopy(row, 0, rates, 3 * (times.size() - 1), row.length);
    } else if (++rowsBehind > MAX_ROWS_BEHIND) {
      throw table.error(table.goesBack(time));
    }
    return inOrder ? null : table.goesBack(time);
  }

  /** Says which rows were left out, if any were. */
  Optional<String> leftOut() {
    String count =
        badRows == 1 ? "1 bad row, which is left out" : badRows + " bad rows, which are left out";
    return badRows == 0
        ? Optional.empty()
        : Optional.of(
            count
                + " (line "
                + firstBadLine
                + ": "
                + firstProblem.replaceFirst("; (?!.*').*", "")
                + ")");
  }

  /** How many samples have the time of the one before. */
  int repeats() {
    return (int) IntStream.range(0, times.size()).filter(times::repeats).count();
  }

  void dropRepeats() {
    int[] kept = IntStream.range(0, times.size()).filter(i -> !times.repeats(i)).toArray();
    times.keep(kept);
    for (int i = 0; i < kept.length; i++) {
      System.arraycopy(rates, 3 * kept[i], rates, 3 * i, 3);
    }
  }

  TimeSeries times() {
    return times;
  }

  /** x, y and z for each time. */
  float[] rates() {
    return Arrays.copyOf(rates, 3 * times.size());
  }
}
