package dev.saccade.ota.internal;

import dev.saccade.config.Settings;
import dev.saccade.ota.OtaAgent.Health;

/** What the {@link Agent} needs of the running firmware. It is called on the agent's thread. */
public interface Host {
  /** Asked again and again before a trial, which waits until it says yes. */
  default boolean isReadyFor(Settings next) {
    return true;
  }

  /** Changes what differs from the settings in force. Throwing fails the trial. */
  void apply(Settings next);

  Health health();

  /** Why a next update could not arrive under the settings on trial; empty if it could. */
  default String deafness() {
    return "";
  }

  /** The settings on trial are here to stay, so what cannot be undone may now be done. */
  default void committed() {}

  /** Publishes it, now and on each new connection. */
  void report(Standing standing);
}
