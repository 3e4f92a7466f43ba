package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.DeviceSettings;
import java.net.URLEncoder;
import java.util.Optional;

/** The topics of one device, which stand under {@code saccade/<device id>/}. */
public record Topics(String deviceId) {
  /** Where a signed update reaches every device. */
  public static final String FLEET_CONFIG_SET = "saccade/all/config/set";

  private static final String ROOT = "saccade/";

  /** Throws an {@link InputException} for an id that is not safe in a topic. */
  public Topics {
    DeviceSettings.requireValidId("the device's id", deviceId);
  }

  public static Topics of(String deviceId) {
    return new Topics(deviceId);
  }

  /** A filter for one topic, such as {@code status}, of every device. */
  public static String everyDevice(String name) {
    return ROOT + "+/" + name;
  }

  /** The device that a topic belongs to; empty if the topic holds no valid id. */
  public static Optional<String> deviceOf(String topic) {
    int end = topic.indexOf('/', ROOT.length());
    if (!topic.startsWith(ROOT) || end < 0) {
      return Optional.empty();
    }
    return Optional.of(topic.substring(ROOT.length(), end)).filter(DeviceSettings::isValidId);
  }

  public String video() {
    return named("video");
  }

  public String status() {
    return named("status");
  }

  public String telemetry() {
    return named("telemetry");
  }

  public String motion() {
    return named("motion");
  }

  public String tamper() {
    return named("tamper");
  }

  /** Each byte of the name but ASCII letters, digits, dashes and underscores is written as %XX. */
  public String zone(String name) {
    String escaped = URLEncoder.encode(name, UTF_8);
    return named("zone/" + escaped.replace("+", "%20").replace("*", "%2A").replace(".", "%2E"));
  }

  public String events() {
    return named("events");
  }

  public String snapshot() {
    return named("snapshot");
  }

  public String command() {
    return named("command");
  }

  public String configSet() {
    return named("config/set");
  }

  public String configState() {
    return named("config/state");
  }

  public String backlog() {
    return named("backlog");
  }

  public String backlogAck() {
    return named("backlog/ack");
  }

  private String named(String name) {
    return ROOT + deviceId + "/" + name;
  }
}
