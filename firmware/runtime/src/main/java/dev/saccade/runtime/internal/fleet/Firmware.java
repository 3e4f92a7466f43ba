package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.Settings;
import dev.saccade.ota.OtaAgent.Health;
import java.util.List;

/** What a {@link FleetMember} needs of the device. It is called on the control thread. */
public interface Firmware {
  /** Changes what differs from the settings in force. Throwing fails the trial. */
  void apply(Settings next);

  /** The settings on trial are here to stay. */
  void committed();

  /** Opens the link anew, to {@link FleetMember#broker}. */
  void relink();

  Health health();

  /** The lines of a {@code doctor} report, from the stages as they run. */
  List<String> examine();

  /** Asks for everything to be closed and started afresh. */
  void restart();
}
