package dev.saccade.station.fleet;

import dev.saccade.ota.UpdateState;
import java.util.Optional;

/**
 * What the broker holds of one device.
 *
 * @param status {@code online}, {@code stopped}, {@code offline} or {@code unknown}
 */
public record DeviceReport(String id, String status, Optional<UpdateState> settings) {
  public boolean isOnline() {
    return status.equals("online");
  }
}
