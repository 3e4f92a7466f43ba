package dev.saccade.link.internal.device;

import dev.saccade.link.Topics;
import java.util.List;
import java.util.stream.Stream;

/** The alarms that a device has besides {@code motion}. */
public record Sensors(boolean tamper, List<String> zones) {
  public static final Sensors NONE = new Sensors(false, List.of());

  public Sensors {
    zones = List.copyOf(zones);
  }

  /** Where each says {@code ON} or {@code OFF}. */
  public List<String> stateTopics(Topics topics) {
    Stream<String> own = tamper ? Stream.of(topics.tamper()) : Stream.empty();
    return Stream.concat(own, zones.stream().map(topics::zone)).toList();
  }
}
