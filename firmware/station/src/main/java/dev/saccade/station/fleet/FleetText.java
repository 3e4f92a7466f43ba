package dev.saccade.station.fleet;

import dev.saccade.internal.Json;
import dev.saccade.ota.UpdateState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A fleet's state and a roll-out's result, as tables for people and JSON for programs. */
public final class FleetText {
  private static final int FORMAT = 1;
  private static final int COLUMN_GAP = 2;

  private FleetText() {}

  public static String table(List<DeviceReport> devices) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("DEVICE", "LINK", "VERSION", "STATUS", "REASON"));
    for (DeviceReport device : devices) {
      Optional<UpdateState> state = device.settings();
      rows.add(
          List.of(
              device.id(),
              device.status(),
              state.map(known -> Long.toString(known.version())).orElse("-"),
              state.map(known -> known.status().label()).orElse("-"),
              state.map(UpdateState::reason).orElse("")));
    }
    return align(rows);
  }

  public static String table(Rollout.Result result) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("DEVICE", "RESULT", "REASON"));
    result
        .outcomes()
        .forEach(each -> rows.add(List.of(each.device(), each.kind().label(), each.reason())));
    return align(rows);
  }

  public static String json(List<DeviceReport> devices) throws IOException {
    List<Object> list = new ArrayList<>();
    for (DeviceReport device : devices) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("device", device.id());
      fields.put("link", device.status());
      device.settings().ifPresent(state -> fields.putAll(state.fields()));
      fields.remove("format");
      list.add(fields);
    }
    return document(Map.of(), list);
  }

  public static String json(Rollout.Result result) throws IOException {
    List<Object> list = new ArrayList<>();
    for (Outcome each : result.outcomes()) {
      list.add(
          new TreeMap<>(
              Map.of(
                  "device",
                  each.device(),
                  "result",
                  each.kind().label(),
                  "reason",
                  each.reason())));
    }
    return document(
        Map.of("version", result.version(), "completed", result.stoppedAtStage() == 0), list);
  }

  /** One line on how a roll-out ended. */
  public static String summary(Rollout.Result result) {
    String counts =
        Arrays.stream(Outcome.Kind.values())
            .filter(kind -> result.count(kind) > 0)
            .map(kind -> result.count(kind) + " " + kind.label().replace('_', ' '))
            .collect(Collectors.joining(", "));
    return "update "
        + result.version()
        + (result.stoppedAtStage() == 0
            ? ": "
            : " stopped at stage " + result.stoppedAtStage() + ": ")
        + (counts.isEmpty()
            ? "the broker knows no device, and keeps the update for any that come"
            : counts);
  }

  private static String document(Map<String, Object> head, List<Object> devices)
      throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.putAll(new TreeMap<>(head));
    fields.put("devices", devices);
    return Json.line(fields);
  }

  private static String align(List<List<String>> rows) {
    int[] widths = new int[rows.getFirst().size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).repeat(' ', widths[i] - row.get(i).length() + COLUMN_GAP);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
