package dev.saccade.link.internal.mqtt;

import dev.saccade.config.DeviceSettings;
import dev.saccade.link.Connection;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import java.util.HashSet;
import java.util.Set;
import org.tinylog.Logger;

/**
 * Names the cameras that a broker hides from {@code saccade/+/}, by taking the dots in their ids
 * for slashes.
 */
public final class SplitIds {
  private static final int MOST_DOTS = 3;
  private static final int MOST_WARNINGS = 16;
  private static final Set<String> WARNED = new HashSet<>();

  private SplitIds() {}

  /** For a tool that finds cameras by a wildcard. It lasts as long as the connection. */
  public static void watch(Connection connection) {
    for (int dots = 1; dots <= MOST_DOTS; dots++) {
      connection.subscribe(
          Topics.everyDevice("+/".repeat(dots) + "telemetry"), SplitIds::onTelemetry);
    }
  }

  private static void onTelemetry(Message message) {
    String topic = message.topic();
    String id = topic.substring(topic.indexOf('/') + 1, topic.lastIndexOf('/')).replace('/', '.');
    // A zone may be called "telemetry" too, but says only ON or OFF.
    if (DeviceSettings.isValidId(id) && message.text().startsWith("{")) {
      warn(id);
    }
  }

  static synchronized void warn(String id) {
    if (WARNED.size() < MOST_WARNINGS && WARNED.add(id)) {
      Logger.warn(
          "the broker turns the dots of {} into slashes, as RabbitMQ does, so no list of cameras shows it;"
              + " give it a device.id with no dot",
          id);
    }
  }
}
