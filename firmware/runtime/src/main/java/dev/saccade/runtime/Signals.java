package dev.saccade.runtime;

import dev.saccade.link.DeviceLink;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.path.Notices;
import org.jspecify.annotations.Nullable;

/** Publishes what the path notices, and tells each new link which alarms stand. Any thread. */
final class Signals implements Notices {
  private final Reports reports;
  private @Nullable DeviceLink link;
  private volatile boolean moving;

  Signals(Reports reports) {
    this.reports = reports;
  }

  /** The lock keeps the state that a new link is given from overtaking a change. */
  synchronized void attach(DeviceLink opened) {
    link = opened;
    opened.motion(moving);
  }

  synchronized void detach() {
    link = null;
  }

  boolean isMoving() {
    return moving;
  }

  @Override
  public void event(String type, Fields details) {
    reports.event(type, details);
  }

  @Override
  public synchronized void motion(boolean on) {
    if (on != moving) {
      moving = on;
      if (link != null) {
        link.motion(on);
      }
    }
  }

  @Override
  public void warn(String line) {
    reports.log("picture", line);
  }
}
