package dev.saccade.ota.internal;

import static java.util.stream.Collectors.joining;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.SettingsLayers;
import dev.saccade.internal.Json;
import java.util.List;
import java.util.Map;

/** The settings in force on a device, retained on {@code config/settings}. Secrets are masked. */
public record SettingsReport(List<Row> rows) {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 512 * 1024;

  /**
   * One key.
   *
   * @param value as TOML; empty if it is not set
   * @param from where the value comes from
   */
  public record Row(String key, String value, String from) {
    String line() {
      String line =
          value.isEmpty() ? "# " + key + " is not set" : key + " = " + value + "  # " + from;
      return Messages.oneLine(line) + "\n";
    }
  }

  public static SettingsReport of(SettingsLayers layers) {
    return new SettingsReport(
        layers.shownValues().entrySet().stream()
            .map(each ->
                new Row(
                    each.getKey(),
                    each.getValue(),
                    layers.originOf(each.getKey()).orElse("default")))
            .toList());
  }

  /** Reads a message, or throws an {@link InputException}. */
  public static SettingsReport fromJson(byte[] bytes) {
    return new SettingsReport(
        JsonObject.parse(bytes, MAX_BYTES, "the settings report").objects("settings").stream()
            .map(row -> new Row(row.text("key"), row.text("value"), row.text("from")))
            .toList());
  }

  public Map<String, Object> fields() {
    return Map.of(
        "format",
        FORMAT,
        "settings",
        rows.stream()
            .map(row -> Map.of("key", row.key, "value", row.value, "from", row.from))
            .toList());
  }

  public byte[] toJson() {
    return Json.write(fields());
  }

  /** As TOML, with each value's origin in a comment. */
  public String text() {
    return rows.stream().map(Row::line).collect(joining());
  }
}
