package dev.saccade.station.internal.fleet;

import dev.saccade.ota.internal.Slot;
import dev.saccade.ota.internal.Standing;
import java.util.List;
import java.util.Optional;

/**
 * What the broker holds of one device.
 *
 * @param link {@code online}, {@code stopped}, {@code offline} or {@code unknown}
 */
public record Member(String id, String link, Optional<Standing> standing) {
  static final String UNKNOWN = "unknown";

  static Member unknown(String id) {
    return new Member(id, UNKNOWN, Optional.empty());
  }

  public boolean isOnline() {
    return link.equals("online");
  }

  boolean isComplete() {
    return !link.equals(UNKNOWN) && standing.isPresent();
  }

  boolean knowsLayers() {
    return standing.filter(Standing::knowsLayers).isPresent();
  }

  List<String> groups() {
    return standing.map(Standing::groups).orElse(List.of());
  }

  Optional<Standing.Layer> layer(Slot slot) {
    return standing.flatMap(known -> known.layer(slot));
  }
}
