package dev.saccade.hal.gyrolog;

import dev.saccade.config.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of numbers, mostly under a header row, which titles and notes may stand above. */
final class NumberTable implements Closeable {
  private static final int MAX_LINES_ABOVE = 2000;

  /** After this many lines of numbers in a row, no header is coming. */
  private static final int MAX_NUMBER_LINES_ABOVE = 200;

  private static final int MAX_ROWS = 10_000_000;
  private static final int MAX_SHOWN_CHARS = 40;
  private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};
  private static final Pattern NUMBER_LINE = Pattern.compile("[\\s\"]*[-+.\\d]");

  private final Path file;
  private final Lines lines;
  private final Consumer<String> warnings;
  private final List<String> linesAbove = new ArrayList<>();
  private final Deque<String> unread = new ArrayDeque<>();
  private List<String> header = List.of();
  private List<String> units = List.of();
  private List<String> row = List.of();
  private char separator;
  private int rows;

  NumberTable(Path file, Consumer<String> warnings) throws IOException {
    this.file = file;
    this.lines = new Lines(file);
    this.warnings = warnings;
  }

  /** Reads down to the first row that {@code isHeader} accepts; false if there is none. */
  boolean findHeader(Predicate<List<Column>> isHeader) throws IOException {
    String line;
    int numberLines = 0;
    while (linesAbove.size() < MAX_LINES_ABOVE
        && numberLines < MAX_NUMBER_LINES_ABOVE
        && (line = lines.next()) != null) {
      for (char candidate : SEPARATORS) {
        header = Cells.split(line, candidate);
        boolean cuts = candidate == ' ' ? header.size() > 2 : line.indexOf(candidate) >= 0;
        if (cuts && isHeader.test(columns())) {
          separator = candidate;
          takeUnitsRow();
          return true;
        }
      }
      separator = Cells.NO_SEPARATOR;
      header = Cells.split(line, separator);
      if (isHeader.test(columns())) {
        takeUnitsRow();
        return true;
      }
      linesAbove.add(line);
      numberLines = NUMBER_LINE.matcher(line).lookingAt() ? numberLines + 1 : 0;
    }
    return false;
  }

  /** Some loggers write the units in a row of their own, under the titles. */
  private void takeUnitsRow() throws IOException {
    String line = lines.next();
    if (line == null) {
      return;
    }
    List<String> cells =
        Cells.split(line, separator).stream()
            .map(cell -> cell.replaceAll("[()\\[\\]]", ""))
            .toList();
    if (cells.stream().noneMatch(TimeSeries::isTime) && cells.stream().anyMatch(Column::isUnit)) {
      units = cells;
    } else {
      unread.add(line);
    }
  }

  /**
   * When no header was found: goes back to the first row of exactly {@code width} values.
   *
   * @return the rows seen so far, which will be read again; none if there is no such row, or if
   *     titles that were not understood stand above it
   */
  List<List<String>> startWithoutHeader(int width) {
    char[] candidates = width == 1 ? new char[] {Cells.NO_SEPARATOR} : SEPARATORS;
    for (int at = 0; at < linesAbove.size(); at++) {
      for (char candidate : candidates) {
        List<String> cells = Cells.split(linesAbove.get(at), candidate);
        if (cells.size() == width
            && 2 * cells.stream().filter(TimeSeries::isTime).count() > width) {
          separator = candidate;
          return startAt(at, width);
        }
      }
    }
    return List.of();
  }

  private List<List<String>> startAt(int first, int width) {
    List<String> above = linesAbove.subList(0, first);
    if (above.stream()
        .map(line -> Cells.split(line, separator))
        .anyMatch(cells ->
            cells.size() >= width
                && !isComment(cells.getFirst())
                && cells.stream().noneMatch(TimeSeries::isTime))) {
      return List.of();
    }
    header = IntStream.rangeClosed(1, width).mapToObj(number -> "column " + number).toList();
    List<String> below = linesAbove.subList(first, linesAbove.size());
    unread.addAll(below);
    below.clear();
    return unread.stream()
        .map(line -> Cells.split(line, separator))
        .filter(cells -> cells.size() == width)
        .toList();
  }

  List<String> linesAbove() {
    return linesAbove;
  }

  List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (String title : header) {
      int index = columns.size();
      Column column = Column.of(index, title);
      boolean below =
          column.unit().isEmpty() && index < units.size() && units.get(index).matches(".*\\p{L}.*");
      columns.add(below ? Column.of(index, title + " (" + units.get(index) + ")") : column);
    }
    return columns;
  }

  /** Moves to the next row, past blank rows, comments and repeats of the header. */
  boolean nextRow(List<Column> needed) throws IOException {
    String line;
    while ((line = unread.isEmpty() ? lines.next() : unread.remove()) != null) {
      row = Cells.split(line, separator);
      if (row.isEmpty() || isComment(row.getFirst()) || row.equals(header)) {
        continue;
      }
      if (unread.isEmpty()
          && lines.ended()
          && !needed.stream().map(this::cell).allMatch(TimeSeries::isTime)) {
        warnings.accept(file + " is cut inside its last row, which is left out");
        return false;
      }
      if (++rows > MAX_ROWS) {
        throw error("the file is past the limit of " + MAX_ROWS + " rows; cut it into parts");
      }
      return true;
    }
    return false;
  }

  /** What is wrong with the current row's length, or null. */
  @Nullable String surplus() {
    return row.size() <= header.size()
        ? null
        : (row.size() + " values stand under " + header.size() + " column names; ")
            + "with decimal commas, save the file with semicolons between the values";
  }

  /** A spreadsheet's errors, such as #N/A and #DIV/0!, start with the same mark. */
  private static boolean isComment(String firstCell) {
    return firstCell.startsWith("#") && !firstCell.matches("#{3,}|#[A-Z/0]+[!?]?");
  }

  String cell(Column column) {
    return column.index() < row.size() ? row.get(column.index()) : "";
  }

  String noNumber(Column column) {
    return shown(column) + " under " + column.title() + " is no number; fix or remove the row";
  }

  String goesBack(Column column) {
    return ("the time goes back to "
            + shown(column)
            + "; if the logger started again, keep one part; ")
        + "else sort the rows by time, and write the times with no thousands separator";
  }

  private String shown(Column column) {
    String cell = cell(column);
    return "'"
        + cell.substring(0, Math.min(cell.length(), MAX_SHOWN_CHARS)).replaceAll("\\p{Cc}", "?")
        + "'";
  }

  /** The number of the current row's line. */
  int line() {
    return lines.number() - unread.size();
  }

  /** An error about the current row. */
  InputException error(String problem) {
    return error(line(), problem);
  }

  InputException error(int line, String problem) {
    return lines.error(line, problem);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
