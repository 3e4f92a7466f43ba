package dev.saccade.station.internal.live;

import dev.saccade.config.Messages;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * Something that happened, as the timeline shows it.
 *
 * @param timeMillis on the camera's wall clock, as its recordings are
 * @param text a few words for a person, with names of the camera's choosing in them
 */
public record Event(String type, long timeMillis, long durationMillis, String text) {
  public static final String MOTION = "motion";

  private static final long LATEST_MILLIS = Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();
  private static final int MAX_TEXT_CHARS = 200;

  /** Reads a message on {@code events}. Empty for motion, which the video itself tells of. */
  static Optional<Event> ofMessage(Map<String, Object> fields) {
    String type = text(fields, "type");
    boolean ends = text(fields, "state").equals("OFF");
    String words =
        switch (type) {
          case "tamper" -> tamperInWords(fields);
          case "zone" -> ends ? "" : "Motion in " + text(fields, "name");
          case "line" -> "Crossed " + text(fields, "name") + ", " + phrase(fields, "direction");
          case "trigger" -> "The trigger fired";
          case "fault" -> "The " + text(fields, "stage") + " failed: " + text(fields, "reason");
          default -> "";
        };
    long time =
        fields.get("time_ms") instanceof Number millis
            ? Math.clamp(millis.longValue(), 0, LATEST_MILLIS)
            : System.currentTimeMillis();
    return words.isEmpty() ? Optional.empty() : Optional.of(new Event(type, time, 0, fit(words)));
  }

  static String tamperInWords(Map<?, ?> fields) {
    String kind = phrase(fields, "kind");
    String words = "Camera " + (kind.isEmpty() ? "tampered with" : kind);
    return kind.equals("turned") && fields.get("degrees") instanceof Number degrees
        ? words + " by " + Math.round(degrees.doubleValue()) + "°"
        : words;
  }

  private static String phrase(Map<?, ?> fields, String name) {
    return text(fields, name).replace('_', ' ');
  }

  static String text(Map<?, ?> fields, String name) {
    return fields.get(name) instanceof String text ? text : "";
  }

  static String fit(String words) {
    return Messages.shorten(Messages.oneLine(words), MAX_TEXT_CHARS);
  }

  /** Reverses {@link #fields}. */
  public static Optional<Event> ofFields(Map<String, Object> fields) {
    return fields.get("time_ms") instanceof Number time
            && fields.get("duration_ms") instanceof Number duration
        ? Optional.of(
            new Event(
                text(fields, "type"), time.longValue(), duration.longValue(), text(fields, "text")))
        : Optional.empty();
  }

  public Map<String, Object> fields() {
    return Map.of("type", type, "time_ms", timeMillis, "duration_ms", durationMillis, "text", text);
  }
}
