package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that a device says on {@code config/state}.
 *
 * @param last what became of the last update, in any layer
 * @param layers one for each of its slots; none if its firmware knows no layers
 * @param problem what is wrong with its keys or stored updates; or empty
 */
public record Standing(UpdateState last, List<Layer> layers, String problem) {
  private static final int MAX_JSON_BYTES = 16 * 1024;
  private static final int MAX_PROBLEM_CHARS = 600;
  private static final int MAX_LAYER_REASON_CHARS = 200;

  /**
   * One slot.
   *
   * @param version the one in force
   * @param highestVersion the last that was tried, of which the rest tell
   * @param outage true if pushing it again retries it
   */
  public record Layer(
      Slot slot,
      long version,
      long highestVersion,
      Status status,
      String reason,
      String updateId,
      long trials,
      boolean outage) {
    public Layer {
      reason = Messages.shorten(Messages.oneLine(reason), MAX_LAYER_REASON_CHARS);
    }

    static Layer of(JsonObject json) {
      return new Layer(
          Slot.parse(json.text("layer")),
          json.wholeOrZero("version"),
          json.wholeOrZero("highest_version"),
          json.has("status") ? json.choice("status", Status.class) : Status.FACTORY,
          json.textOrEmpty("reason"),
          json.textOrEmpty("update_id"),
          json.wholeOrZero("trials"),
          json.isTrue("outage"));
    }

    Map<String, Object> fields() {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("layer", slot.path());
      fields.put("version", version);
      if (status != Status.FACTORY) {
        fields.put("highest_version", highestVersion);
        fields.put("status", status.label());
        fields.put("reason", reason);
        fields.put("update_id", updateId);
        fields.put("trials", trials);
        fields.put("outage", outage);
      }
      return fields;
    }
  }

  public Standing {
    problem = Messages.shorten(Messages.oneLine(problem), MAX_PROBLEM_CHARS);
  }

  /** Reads a device's message, or throws an {@link InputException}. */
  public static Standing fromJson(byte[] bytes) {
    JsonObject json = JsonObject.parse(bytes, MAX_JSON_BYTES, "the state");
    long version = json.whole("version");
    UpdateState last =
        new UpdateState(
            version,
            json.choice("status", Status.class),
            json.textOrEmpty("reason"),
            json.textOrEmpty("update_id"),
            json.has("highest_version") ? json.whole("highest_version") : version,
            json.textsOrNone("keys"));
    return new Standing(
        last, json.objects("layers").stream().map(Layer::of).toList(), json.textOrEmpty("problem"));
  }

  public boolean knowsLayers() {
    return !layers.isEmpty();
  }

  public List<String> groups() {
    return layers.stream().map(Layer::slot).filter(Slot::isGroup).map(Slot::group).toList();
  }

  /** Empty if the device has no such slot. */
  public Optional<Layer> layer(Slot slot) {
    if (!knowsLayers() && slot.equals(Slot.WHOLE)) {
      return Optional.of(
          new Layer(
              slot,
              last.version(),
              last.highestVersion(),
              last.status(),
              last.reason(),
              last.updateId(),
              0,
              false));
    }
    return layers.stream().filter(layer -> layer.slot().equals(slot)).findFirst();
  }

  /** The fields of the JSON form, in order. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = last.fields();
    if (knowsLayers()) {
      fields.put("problem", problem);
      fields.put("groups", groups());
      fields.put("layers", layers.stream().map(Layer::fields).toList());
    }
    return fields;
  }
}
