package dev.saccade.ota;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.util.Arrays;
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
  private static final int MAX_JSON_BYTES = 16 * 1024;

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
    if (json.length > MAX_JSON_BYTES) {
      throw new InputException("the state is past the limit of " + MAX_JSON_BYTES + " bytes");
    }
    JsonObject state = JsonObject.parse(json, "the state");
    String label = state.text("status");
    Status status =
        Arrays.stream(Status.values())
            .filter(known -> known.label().equals(label))
            .findFirst()
            .orElseThrow(() -> new InputException("unknown status " + Messages.quote(label)));
    long version = state.whole("version");
    return new UpdateState(
        version,
        status,
        state.has("reason") ? state.text("reason") : "",
        state.has("update_id") ? state.text("update_id") : "",
        state.has("highest_version") ? state.whole("highest_version") : version,
        state.has("keys") ? state.texts("keys") : List.of());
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
    return JsonObject.write(fields());
  }
}
