package dev.saccade.station.internal.live;

import static dev.saccade.station.internal.live.Event.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/** What is wrong with one camera, from all that tells of it. Its owner's lock guards it. */
final class Troubles {
  private static final int MAX_FAILURES = 16;
  private static final String TAMPERED = "Camera tampered with";

  private record Failure(long at, String words) {}

  /** The stages that have failed, until an event or a restart ends that. */
  private final SequencedMap<String, Failure> lasting = new LinkedHashMap<>();

  private List<String> reported = List.of();
  private boolean unhealthy;
  private boolean tampered;
  private String lastTamper = TAMPERED;
  private String update = "";
  private String recording = "";

  void event(Map<String, Object> fields, long now) {
    String stage = Event.fit(text(fields, "stage"));
    switch (text(fields, "type")) {
      case "fault" -> add(stage, "The " + stage + " failed", now);
      case "recovered" -> lasting.remove(stage);
      case "tamper" ->
          lastTamper =
              text(fields, "kind").equals("uncovered")
                  ? TAMPERED
                  : Event.fit(Event.tamperInWords(fields));
      default -> {}
    }
  }

  private void add(String key, String words, long now) {
    lasting.put(key, new Failure(now, words));
    if (lasting.size() > MAX_FAILURES) {
      lasting.pollFirstEntry();
    }
  }

  // An event is not kept for one who was not listening, so telemetry has the last word.
  void telemetry(Map<String, Object> fields, long now) {
    if (fields.get("uptime_s") instanceof Number uptime) {
      lasting.values().removeIf(failure -> (now - failure.at()) / 1e9 > uptime.doubleValue() + 1);
    }
    unhealthy = Boolean.FALSE.equals(fields.get("healthy"));
    if (Boolean.TRUE.equals(fields.get("healthy"))) {
      List.of("camera", "encoder").forEach(lasting::remove);
    }
    List<String> found = new ArrayList<>();
    String gyro = fields.get("gyro") instanceof Map<?, ?> table ? text(table, "state") : "";
    if (gyro.equals("failed")) {
      found.add("The gyro failed");
    } else if (gyro.equals("ok")) {
      lasting.remove("gyro");
    }
    if (Boolean.TRUE.equals(fields.get("under_voltage"))) {
      found.add("Low voltage");
    }
    if (Boolean.TRUE.equals(fields.get("throttled"))) {
      found.add("Throttled");
    }
    reported = found;
  }

  void settings(Map<String, Object> fields) {
    update =
        switch (text(fields, "status")) {
          case "rejected" -> "Update rejected";
          case "rolled_back" -> "Update rolled back";
          default -> "";
        };
  }

  void tampered(boolean on) {
    tampered = on;
    lastTamper = on ? lastTamper : TAMPERED;
  }

  void recording(String problem) {
    recording = problem;
  }

  boolean hasFailed(String stage) {
    return lasting.containsKey(Event.fit(stage));
  }

  /** The gravest, in a few words; empty if there is none. */
  String fault() {
    if (unhealthy && !hasFailed("camera") && !hasFailed("encoder")) {
      return "Camera or encoder failed";
    }
    if (!recording.isEmpty()) {
      return recording;
    }
    if (tampered) {
      return lastTamper;
    }
    if (!lasting.isEmpty()) {
      return lasting.lastEntry().getValue().words();
    }
    return reported.isEmpty() ? "" : reported.getFirst();
  }

  /** What an owner should know, though the camera works. */
  String notice() {
    return update;
  }
}
