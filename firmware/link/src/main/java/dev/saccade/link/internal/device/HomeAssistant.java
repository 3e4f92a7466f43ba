package dev.saccade.link.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.internal.Json;
import dev.saccade.link.Command;
import dev.saccade.link.Topics;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One device's entities, as Home Assistant's MQTT discovery sees them. */
public final class HomeAssistant {
  /** A sensor that shows one field of the telemetry. An empty unit or class is left out. */
  private record Gauge(String field, String name, String unit, String deviceClass, String kind) {}

  private static final String MEASUREMENT = "measurement";
  private static final List<Gauge> GAUGES =
      List.of(
          new Gauge("fps", "Frame rate", "fps", "", MEASUREMENT),
          new Gauge("bitrate_kbps", "Bitrate", "kbit/s", "data_rate", MEASUREMENT),
          new Gauge("encode_ms", "Encode time", "ms", "duration", MEASUREMENT),
          new Gauge("temperature_c", "Temperature", "°C", "temperature", MEASUREMENT),
          new Gauge("cpu_percent", "CPU", "%", "", MEASUREMENT),
          new Gauge("resident_mb", "Memory", "MB", "data_size", MEASUREMENT),
          new Gauge("dropped_frames", "Dropped frames", "", "", "total_increasing"),
          new Gauge("uptime_s", "Uptime", "s", "duration", ""),
          new Gauge("settings_version", "Settings version", "", "", ""));

  private final HomeAssistantSettings settings;
  private final Topics topics;
  private final String softwareVersion;
  private final String node;

  public HomeAssistant(HomeAssistantSettings settings, Topics topics, String softwareVersion) {
    this.settings = settings;
    this.topics = topics;
    this.softwareVersion = softwareVersion;
    this.node = nodeId(topics.deviceId());
  }

  // A discovery topic may hold no dot. The hash keeps "a.b" apart from "a_b".
  private static String nodeId(String deviceId) {
    String hash =
        deviceId.contains(".") ? "_" + HexFormat.of().toHexDigits(deviceId.hashCode()) : "";
    return "saccade_" + deviceId.replace('.', '_') + hash;
  }

  /** The payloads to retain, by topic. */
  public Map<String, byte[]> discovery(Sensors sensors) {
    Map<String, byte[]> all = new LinkedHashMap<>();
    add(all, "camera", "snapshot", "Snapshot", Map.of("topic", topics.snapshot()));
    add(
        all,
        "button",
        "take_snapshot",
        "Take snapshot",
        Map.of(
            "command_topic",
            topics.command(),
            "payload_press",
            new String(Command.SNAPSHOT.payload(), UTF_8)));
    add(all, "binary_sensor", "motion", "Motion", alarm(topics.motion(), "motion"));
    if (sensors.tamper()) {
      add(all, "binary_sensor", "tamper", "Tamper", alarm(topics.tamper(), "tamper"));
    }
    for (String zone : sensors.zones()) {
      add(all, "binary_sensor", zoneObject(zone), zone, alarm(topics.zone(zone), "motion"));
    }
    add(all, "binary_sensor", "problem", "Problem", problem("healthy", false));
    add(all, "binary_sensor", "throttled", "Throttled", problem("throttled", true));
    GAUGES.forEach(gauge -> add(all, "sensor", gauge.field(), gauge.name(), sensor(gauge)));
    return all;
  }

  // An object's id may hold no percent sign, so the underscore escapes instead, itself too.
  private String zoneObject(String zone) {
    String topic = topics.zone(zone);
    String level = topic.substring(topic.lastIndexOf('/') + 1);
    return "zone_" + level.replace("_", "_5F").replace('%', '_');
  }

  private static Map<String, String> alarm(String topic, String deviceClass) {
    return Map.of("state_topic", topic, "device_class", deviceClass);
  }

  // A field that the board cannot tell is absent, and Home Assistant shows "None" as unknown.
  private Map<String, String> sensor(Gauge gauge) {
    Map<String, String> fields = diagnostic("{{ value_json.get('" + gauge.field() + "') }}");
    fields.put("unit_of_measurement", gauge.unit());
    fields.put("device_class", gauge.deviceClass());
    fields.put("state_class", gauge.kind());
    fields.values().removeIf(String::isEmpty);
    return fields;
  }

  private Map<String, String> problem(String field, boolean badValue) {
    Map<String, String> fields =
        diagnostic(
            "{{ {%s: 'ON', %s: 'OFF'}.get(value_json.get('%s')) }}"
                .formatted(badValue, !badValue, field));
    fields.put("device_class", "problem");
    return fields;
  }

  private Map<String, String> diagnostic(String template) {
    return new HashMap<>(
        Map.of(
            "state_topic",
            topics.telemetry(),
            "value_template",
            template,
            "entity_category",
            "diagnostic"));
  }

  private void add(
      Map<String, byte[]> all,
      String component,
      String object,
      String name,
      Map<String, String> own) {
    Map<String, Object> fields = new TreeMap<>(own);
    fields.put("name", name);
    fields.put("unique_id", node + ":" + object);
    fields.put("availability_topic", topics.status());
    // Without this, "stopped" would leave the entities available.
    fields.put("availability_template", "{{ 'online' if value == 'online' else 'offline' }}");
    fields.put("origin", Map.of("name", "Saccade", "sw_version", softwareVersion));
    fields.put(
        "device",
        Map.of(
            "identifiers",
            List.of(node),
            "name",
            topics.deviceId(),
            "model",
            "Saccade camera",
            "sw_version",
            softwareVersion));
    all.put(
        String.join("/", settings.discoveryPrefix(), component, node, object, "config"),
        Json.write(fields));
  }
}
