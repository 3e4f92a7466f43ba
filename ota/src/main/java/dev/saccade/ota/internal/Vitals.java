package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import java.util.Map;

/**
 * How a device was doing when it last spoke, retained on {@code config/health}.
 *
 * @param epochMillis by the device's own clock
 * @param problem empty if it is healthy
 */
public record Vitals(long epochMillis, String software, String problem) {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 8 * 1024;
  private static final int MAX_SOFTWARE_CHARS = 40;
  private static final int MAX_PROBLEM_CHARS = 400;

  public Vitals {
    software = Messages.shorten(Messages.oneLine(software), MAX_SOFTWARE_CHARS);
    problem = Messages.shorten(Messages.oneLine(problem), MAX_PROBLEM_CHARS);
  }

  /** Reads a message, or throws an {@link InputException}. */
  public static Vitals fromJson(byte[] bytes) {
    JsonObject json = JsonObject.parse(bytes, MAX_BYTES, "the health report");
    return new Vitals(json.whole("time_ms"), json.text("software"), json.textOrEmpty("problem"));
  }

  public byte[] toJson() {
    return Json.write(
        Map.of(
            "format", FORMAT,
            "time_ms", epochMillis,
            "software", software,
            "healthy", problem.isEmpty(),
            "problem", problem));
  }
}
