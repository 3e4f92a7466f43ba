package dev.saccade.runtime.doctor;

import dev.saccade.config.Messages;
import java.util.Locale;

/** What one check showed. The text of a note or a fault ends with its fix. */
public record Finding(Status status, String part, String text) {
  /** How much a finding matters. */
  public enum Status {
    OK,
    /** Video will flow, but something is missing or could be better. */
    NOTE,
    FAULT
  }

  public Finding {
    text = Messages.oneLine(text);
  }

  static Finding ok(String part, String text) {
    return new Finding(Status.OK, part, text);
  }

  static Finding note(String part, String text) {
    return new Finding(Status.NOTE, part, text);
  }

  static Finding fault(String part, String text) {
    return new Finding(Status.FAULT, part, text);
  }

  static Finding fault(String part, Exception cause) {
    return fault(part, Messages.reason(cause));
  }

  /** One row of the report. */
  public String line() {
    String word = status == Status.FAULT ? status.name() : status.name().toLowerCase(Locale.ROOT);
    return "%-6s%-9s%s".formatted(word, part, text);
  }
}
