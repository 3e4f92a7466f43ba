package dev.saccade.hal.gyrolog;

import dev.saccade.config.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A table of numbers under a header row, which titles and notes may stand above. */
final class NumberTable implements Closeable {
  private static final int MAX_LINES_ABOVE = 200;
  private static final int MAX_ROWS = 10_000_000;
  private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};

  private final Path file;
  private final Lines lines;
  private final Consumer<String> warnings;
  private final List<String> linesAbove = new ArrayList<>();
  private List<String> header = List.of();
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
    while (linesAbove.size() < MAX_LINES_ABOVE && (line = lines.next()) != null) {
      for (char candidate : SEPARATORS) {
        header = Cells.split(line, candidate);
        boolean cuts = candidate == ' ' ? header.size() > 2 : line.indexOf(candidate) >= 0;
        if (cuts && isHeader.test(columns())) {
          separator = candidate;
          return true;
        }
      }
      separator = Cells.NO_SEPARATOR;
      header = Cells.split(line, separator);
      if (isHeader.test(columns())) {
        return true;
      }
      linesAbove.add(line);
    }
    return false;
  }

  List<String> linesAbove() {
    return linesAbove;
  }

  List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (String title : header) {
      columns.add(Column.of(columns.size(), title));
    }
    return columns;
  }

  /** Moves to the next row, past blank rows, comments and repeats of the header. */
  boolean nextRow(List<Column> needed) throws IOException {
    String line;
    while ((line = lines.next()) != null) {
      row = Cells.split(line, separator);
      if (row.isEmpty() || isComment(row.getFirst()) || row.equals(header)) {
        continue;
      }
      if (lines.ended() && needed.stream().anyMatch(c -> Cells.number(cell(c)) == null)) {
        warnings.accept(file + " is cut inside its last row, which is left out");
        return false;
      }
      if (row.size() > header.size()) {
        throw error(
            (row.size() + " values stand under " + header.size() + " column names; ")
                + "with decimal commas, save the file with semicolons between the values");
      }
      if (++rows > MAX_ROWS) {
        throw error("the file is past the limit of " + MAX_ROWS + " rows; cut it into parts");
      }
      return true;
    }
    return false;
  }

  /** A spreadsheet's errors, such as #N/A and #DIV/0!, start with the same mark. */
  private static boolean isComment(String firstCell) {
    return firstCell.startsWith("#") && !firstCell.matches("#{3,}|#[A-Z/0]+[!?]?");
  }

  String cell(Column column) {
    return column.index() < row.size() ? row.get(column.index()) : "";
  }

  BigDecimal number(Column column) {
    String cell = cell(column);
    BigDecimal number = Cells.number(cell);
    if (number == null) {
      String shown = cell.substring(0, Math.min(cell.length(), 40)).replaceAll("\\p{Cc}", "?");
      throw error(
          "'" + shown + "' under " + column.title() + " is no number; fix or remove the row");
    }
    return number;
  }

  /** An error about the current row. */
  InputException error(String problem) {
    return lines.error(problem);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
