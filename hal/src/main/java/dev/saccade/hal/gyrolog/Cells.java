package dev.saccade.hal.gyrolog;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a line into cells, and reads their numbers as a spreadsheet in any country writes them. */
final class Cells {
  /** The separator of a file with one column, where a comma is a decimal comma. */
  static final char NO_SEPARATOR = '\n';

  private static final int MAX_NUMBER_CHARS = 48;
  private static final int MAX_SCALE = 60;

  private Cells() {}

  /** Spaces as the separator count once however many there are. */
  static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
        if (separator != ' ' || !cell.isEmpty()) {
          cells.add(plain(cell.toString()));
        }
        cell.setLength(0);
      } else if (line.charAt(i) == '"') {
        quoted = !quoted;
      } else {
        cell.append(line.charAt(i));
      }
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }

  /** Turns no-break spaces and full-width digits into their plain forms, and trims. */
  private static String plain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~') {
        return Normalizer.normalize(cell, Normalizer.Form.NFKC).replace("\u200B", "").strip();
      }
    }
    return cell.strip();
  }

  /** The cell's number, or null. Of commas and points, a last one that stands alone is decimal. */
  static @Nullable BigDecimal number(String cell) {
    if (cell.length() > MAX_NUMBER_CHARS) {
      return null;
    }
    int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    boolean decimal = mark >= 0 && cell.indexOf(cell.charAt(mark)) == mark;
    StringBuilder digits = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (i == mark && decimal) {
        digits.append('.');
      } else if (c == '\u2212' || c == '\u2013') {
        digits.append('-');
      } else if (".,' \u2019".indexOf(c) < 0) {
        digits.append(c);
      } else if (!(c == '\'' && i == 0) && !threeDigitsAfter(cell, i)) {
        return null;
      }
    }
    try {
      BigDecimal number = new BigDecimal(digits.toString());
      return Math.abs((long) number.scale()) > MAX_SCALE ? null : number;
    } catch (NumberFormatException _) {
      return null;
    }
  }

  private static boolean threeDigitsAfter(String cell, int mark) {
    int end = mark + 1;
    while (end < cell.length() && Character.isDigit(cell.charAt(end))) {
      end++;
    }
    return end - mark - 1 == 3;
  }
}
