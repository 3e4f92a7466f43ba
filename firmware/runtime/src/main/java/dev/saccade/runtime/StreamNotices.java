package dev.saccade.runtime;

import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.path.Notices;

/** One stream's notices, which stop when it is abandoned: a hung encoder may wake much later. */
final class StreamNotices implements Notices {
  private static final Notices NOBODY = _ -> {};

  private Notices target;

  StreamNotices(Notices target) {
    this.target = target;
  }

  synchronized void end() {
    target.tamper(false);
    target = NOBODY;
  }

  @Override
  public synchronized void event(String type, Fields details) {
    target.event(type, details);
  }

  @Override
  public synchronized void motion(boolean on) {
    target.motion(on);
  }

  @Override
  public synchronized void zone(String name, boolean on) {
    target.zone(name, on);
  }

  @Override
  public synchronized void tamper(boolean on) {
    target.tamper(on);
  }

  @Override
  public synchronized void warn(String line) {
    target.warn(line);
  }
}
