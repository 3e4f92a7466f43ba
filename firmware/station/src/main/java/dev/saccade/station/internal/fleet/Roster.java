package dev.saccade.station.internal.fleet;

import dev.saccade.config.DeviceSettings;
import dev.saccade.internal.Json;
import dev.saccade.link.Delivery;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.Envelope;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.tinylog.Logger;

/**
 * The ids that operators have met, kept on the broker. Where a wildcard brings no retained message,
 * nothing else names a device that is offline.
 */
final class Roster {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = Envelope.MAX_BYTES;

  private final Retained retained;
  private final Set<String> ids = new ConcurrentSkipListSet<>();

  Roster(Retained retained) {
    this.retained = retained;
  }

  void load() throws IOException, InterruptedException {
    retained.read(
        List.of(UpdateTopics.ROSTER),
        message -> {
          if (Json.read(message.payload(), MAX_BYTES).get("devices") instanceof List<?> listed) {
            listed.stream()
                .map(String::valueOf)
                .filter(DeviceSettings::isValidId)
                .forEach(ids::add);
          }
        });
  }

  Set<String> ids() {
    return ids;
  }

  void add(Collection<String> met) throws InterruptedException {
    if (!ids.addAll(met)) {
      return;
    }
    byte[] json = Json.write(Map.of("format", FORMAT, "devices", List.copyOf(ids)));
    if (json.length > MAX_BYTES) {
      Logger.warn("the fleet is too large for its roster; name offline devices with --device");
      return;
    }
    try {
      retained.write(Map.of(UpdateTopics.ROSTER, json), Delivery.RETAINED);
    } catch (IOException e) {
      Logger.warn("offline devices may be missed next time: {}", e.getMessage());
    }
  }
}
