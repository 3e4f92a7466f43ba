package dev.saccade.station.fleet;

import dev.saccade.ota.UpdateState;
import dev.saccade.station.internal.fleet.Listing;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A fleet's state and a roll-out's result, as tables for people and JSON for programs. */
public final class FleetText {
  private FleetText() {}

  public static String table(List<DeviceReport> devices) {
    return listing(devices).table();
  }

  public static String table(Rollout.Result result) {
    return listing(result).table();
  }

  public static String json(List<DeviceReport> devices) throws IOException {
    return listing(devices).json(Map.of());
  }

  public static String json(Rollout.Result result) throws IOException {
    return listing(result)
        .json(Map.of("version", result.version(), "completed", result.stoppedAtStage() == 0));
  }

  /** One line on how a roll-out ended. */
  public static String summary(Rollout.Result result) {
    String counts =
        Arrays.stream(Outcome.Kind.values())
            .filter(kind -> result.count(kind) > 0)
            .map(kind -> result.count(kind) + " " + kind.label().replace('_', ' '))
            .collect(Collectors.joining(", "));
    if (counts.isEmpty()) {
      counts =
          result.stoppedAtStage() == 0
              ? "the broker knows no device, and keeps the update for any that come"
              : "no device was found to try it on; --force leaves it for any that come";
    }
    return "update "
        + result.version()
        + (result.stoppedAtStage() == 0
            ? ": "
            : " stopped at stage " + result.stoppedAtStage() + ": ")
        + counts;
  }

  private static Listing listing(List<DeviceReport> devices) {
    Listing listing = new Listing("devices", "DEVICE", "LINK", "VERSION", "STATUS", "REASON");
    for (DeviceReport device : devices) {
      Optional<UpdateState> state = device.settings();
      listing.addRow(
          device.id(),
          device.status(),
          state.map(known -> Long.toString(known.version())).orElse(""),
          state.map(known -> known.status().label()).orElse(""),
          state.map(UpdateState::reason).orElse(""));
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("device", device.id());
      fields.put("link", device.status());
      state.ifPresent(known -> fields.putAll(known.fields()));
      fields.remove("format");
      listing.addItem(fields);
    }
    return listing;
  }

  private static Listing listing(Rollout.Result result) {
    Listing listing = new Listing("devices", "DEVICE", "RESULT", "REASON");
    for (Outcome each : result.outcomes()) {
      listing.addRow(each.device(), each.kind().label(), each.reason());
      listing.addItem(
          Map.of("device", each.device(), "result", each.kind().label(), "reason", each.reason()));
    }
    return listing;
  }
}
