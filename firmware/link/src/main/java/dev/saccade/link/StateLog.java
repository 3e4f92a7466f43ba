package dev.saccade.link;

import dev.saccade.internal.RateLimit;
import java.util.function.Consumer;
import org.tinylog.Logger;

/** Logs a connection's changes: each new problem once, and few lines however often it flaps. */
final class StateLog implements Consumer<LinkState> {
  private final String name;
  private final RateLimit limit = RateLimit.forLog();
  private LinkState logged = Connection.NOT_YET;

  StateLog(String name) {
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
