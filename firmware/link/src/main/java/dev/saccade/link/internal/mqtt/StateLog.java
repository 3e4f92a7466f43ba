package dev.saccade.link.internal.mqtt;

import dev.saccade.internal.RateLimit;
import dev.saccade.link.LinkState;
import java.util.function.Consumer;
import org.tinylog.Logger;

/** Logs a connection's changes: each new problem once, and few lines however often it flaps. */
public final class StateLog implements Consumer<LinkState> {
  private final String name;
  private final RateLimit limit = RateLimit.forLog();
  private LinkState logged = Diagnosis.NOT_YET;

  public StateLog(String name) {
    this.name = name;
  }

  @Override
  public synchronized void accept(LinkState state) {
    if (state.problem().equals(logged.problem()) || !limit.allow()) {
      return;
    }
    logged = state;
    if (state.connected()) {
      Logger.info("{}: connected", name);
    } else {
      Logger.warn("{}: {}; retrying", name, state.problem());
    }
  }
}
