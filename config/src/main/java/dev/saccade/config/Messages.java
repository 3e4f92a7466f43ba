package dev.saccade.config;

import dev.saccade.internal.Reasons;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Helps to word errors and log lines that hold other people's text. */
public final class Messages {
  private static final int MAX_QUOTED_CHARS = 80;

  private Messages() {}

  /** Spells out line breaks, terminal escapes and invisible characters. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            line.append(c == '\n' ? "\\n" : "\\u%04x".formatted((int) c));
        default -> line.append(c);
      }
    }
    return line.toString();
  }

  /** The text in quotes, on one line, and cut short if it is long. */
  public static String quote(String text) {
    return '"' + oneLine(shorten(text, MAX_QUOTED_CHARS)) + '"';
  }

  /** The text, or its first {@code maxChars} and an ellipsis. */
  public static String shorten(String text, int maxChars) {
    if (text.length() <= maxChars) {
      return text;
    }
    boolean splitsPair = Character.isLowSurrogate(text.charAt(maxChars));
    return text.substring(0, splitsPair ? maxChars - 1 : maxChars) + "...";
  }

  /** Why an operation failed, in words, and without the name of the file. */
  public static String reason(Throwable failure) {
    return Reasons.of(failure);
  }

  /** The name that the fewest edits turn {@code typed} into. There must be at least one. */
  public static String nearest(String typed, Collection<String> names) {
    String word = shorten(typed, MAX_QUOTED_CHARS).toLowerCase(Locale.ROOT);
    return names.stream().min(Comparator.comparingInt(name -> edits(word, name))).orElseThrow();
  }

  static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
