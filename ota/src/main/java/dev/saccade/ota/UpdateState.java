package dev.saccade.ota;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.ota.internal.Standing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a device says of its settings, on {@code config/state}.
 *
 * @param version the one in force; 0 for none
 * @param status what became of the last update
 * @param updateId the {@link Envelope#id} of that update; empty if there was none
 * @param highestVersion the highest version tried, which the next must exceed
 * @param keys the fingerprints of the keys that the device trusts
 */
public record UpdateState(
    long version,
    Status status,
    String reason,
    String updateId,
    long highestVersion,
    List<String> keys) {
  private static final int FORMAT = 1;
  private static final int MAX_REASON_CHARS = 400;

  /** What became of an update. */
  public enum Status {
    FACTORY,
    TRIAL,
    APPLIED,
    REJECTED,
    ROLLED_BACK;

    /** The name in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public UpdateState {
    reason = Messages.shorten(Messages.oneLine(reason), MAX_REASON_CHARS);
    keys = List.copyOf(keys);
  }

  /** Reads a device's message, or throws an {@link InputException}. */
  public static UpdateState fromJson(byte[] json) {
    return Standing.fromJson(json).last();
  }

  /** The fields of the JSON form, in order. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.put("version", version);
    fields.put("status", status.label());
    fields.put("reason", reason);
    fields.put("update_id", updateId);
    fields.put("highest_version", highestVersion);
    fields.put("keys", keys);
    return fields;
  }

  public byte[] toJson() {
    return Json.write(fields());
  }
}
