package dev.saccade.link.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.internal.Json;
import dev.saccade.link.Command;
import dev.saccade.link.Topics;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The rules here are those of Home Assistant's source: the discovery topic's pattern, each
 * platform's schema, and the units that each device class allows.
 */
class HomeAssistantTest {
  private static final Pattern TOPIC =
      Pattern.compile("homeassistant/(\\w+)/[a-zA-Z0-9_-]+/[a-zA-Z0-9_-]+/config");
  private static final Set<String> COMMON =
      Set.of(
          "name",
          "unique_id",
          "device",
          "origin",
          "entity_category",
          "availability_topic",
          "availability_template");
  private static final Map<String, String> REQUIRED =
      Map.of(
          "camera",
          "topic",
          "button",
          "command_topic",
          "binary_sensor",
          "state_topic",
          "sensor",
          "state_topic");
  private static final Map<String, Set<String>> OPTIONAL =
      Map.of(
          "camera", Set.of(),
          "button", Set.of("payload_press"),
          "binary_sensor", Set.of("device_class", "value_template"),
          "sensor", Set.of("device_class", "value_template", "state_class", "unit_of_measurement"));
  private static final Map<String, Set<String>> UNITS =
      Map.of(
          "data_rate", Set.of("bit/s", "kbit/s", "Mbit/s"),
          "data_size", Set.of("B", "kB", "MB", "MiB"),
          "duration", Set.of("d", "h", "min", "s", "ms"),
          "temperature", Set.of("°C", "°F", "K"));

  private static final List<String> ZONES =
      List.of(
          "a b", "a_b", "a_20b", "a%20b", "a+b", "a/#", "a.b", "Entrée 🚪", "{{ 1 }}\"", "motion");

  @Test
  void eachZoneKeepsItsNameAndHasOneTopicLevelOfItsOwn() {
    Map<Object, Object> topicByName = new HashMap<>();
    discovery("a")
        .values()
        .forEach(fields -> topicByName.put(fields.get("name"), fields.get("state_topic")));
    for (String zone : ZONES) {
      String topic = (String) topicByName.get(zone);
      assertTrue(topic.matches("saccade/a/zone/[\\w%-]+"), topic);
      assertEquals(zone, URLDecoder.decode(topic.substring("saccade/a/zone/".length()), UTF_8));
    }
  }

  private static Map<String, Map<String, Object>> discovery(String deviceId) {
    Map<String, Map<String, Object>> parsed = new HashMap<>();
    new HomeAssistant(Settings.of().homeAssistant(), Topics.of(deviceId), "1.0")
        .discovery(new Sensors(true, ZONES))
        .forEach((topic, payload) -> parsed.put(topic, Json.read(payload, 4096)));
    return parsed;
  }

  @Test
  void everyEntityFitsItsPlatformsSchema() {
    discovery("pole.7_a")
        .forEach((topic, fields) -> {
          Matcher match = TOPIC.matcher(topic);
          assertTrue(match.matches(), topic);
          String platform = match.group(1);
          Set<String> rest = new HashSet<>(fields.keySet());
          assertTrue(rest.remove(REQUIRED.get(platform)), topic);
          rest.removeAll(COMMON);
          rest.removeAll(OPTIONAL.get(platform));
          assertEquals(Set.of(), rest, topic);
          if (platform.equals("sensor") && fields.get("device_class") instanceof String kind) {
            assertTrue(UNITS.get(kind).contains(fields.get("unit_of_measurement")), topic);
          }
        });
  }

  @Test
  void entitiesShareOneDeviceAndItsAvailability() {
    for (Map<String, Object> fields : discovery("gate-1").values()) {
      assertEquals(
          Map.of(
              "identifiers",
              List.of("saccade_gate-1"),
              "name",
              "gate-1",
              "model",
              "Saccade camera",
              "sw_version",
              "1.0"),
          fields.get("device"));
      assertEquals("saccade/gate-1/status", fields.get("availability_topic"));
    }
  }

  @Test
  void noTwoEntitiesOfAFleetShareAnId() {
    List<Object> ids =
        Stream.of("a.b", "a_b", "a", "a_take")
            .flatMap(device -> discovery(device).values().stream())
            .map(fields -> fields.get("unique_id"))
            .toList();
    assertEquals(ids.size(), Set.copyOf(ids).size());
  }

  @Test
  void theButtonSendsACommandThatTheDeviceReads() {
    Object press =
        discovery("a")
            .get("homeassistant/button/saccade_a/take_snapshot/config")
            .get("payload_press");
    assertEquals(
        Optional.of(Command.SNAPSHOT), CommandGate.parse(((String) press).getBytes(UTF_8)));
  }
}
