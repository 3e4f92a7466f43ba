package dev.saccade.rig;

import java.util.Locale;

/** Fills templates of XML or HTML, so that text stays text. */
final class Markup {
  private final StringBuilder text = new StringBuilder();

  /** Appends the template, with each {@code %s} replaced by an escaped value. */
  Markup add(String template, Object... values) {
    Object[] escaped = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      escaped[i] =
          values[i] instanceof Double real ? Limit.show(real) : escape(values[i].toString());
    }
    text.append(String.format(Locale.ROOT, template, escaped)).append('\n');
    return this;
  }

  /** Appends the rig's own markup as it is. */
  Markup raw(String markup) {
    text.append(markup).append('\n');
    return this;
  }

  private static String escape(String value) {
    return value
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\n\t]]", "?");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
