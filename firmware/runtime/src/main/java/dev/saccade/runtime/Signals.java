package dev.saccade.runtime;

import dev.saccade.config.DetectionSettings.Zone;
import dev.saccade.config.Settings;
import dev.saccade.internal.Release;
import dev.saccade.link.DeviceLink;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.path.Notices;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Publishes what the path notices, and tells each new link which alarms stand. Any thread. */
final class Signals implements Notices {
  private final Reports reports;
  private @Nullable DeviceLink link;
  private volatile boolean moving;
  private boolean tampered;
  private final Set<String> occupied = new HashSet<>();

  Signals(Reports reports) {
    this.reports = reports;
  }

  /** The lock keeps the state that a new link is given from overtaking a change. */
  synchronized void attach(DeviceLink opened) {
    link = opened;
    opened.motion(moving);
  }

  /** Names the sensors that the settings ask for, to Home Assistant too, and gives their states. */
  void announce(Settings settings) throws IOException {
    DeviceLink open;
    synchronized (this) {
      open = link;
    }
    if (open == null) {
      return;
    }
    List<String> zones =
        settings.detection().zones().stream()
            .filter(zone -> !zone.ignore())
            .map(Zone::name)
            .toList();
    // Outside the lock, since it may write a file, and no frame waits for a disk.
    open.announce(
        settings.homeAssistant(), Release.version(), true, zones, settings.device().stateDir());
    synchronized (this) {
      occupied.retainAll(zones);
      occupied.forEach(name -> open.zone(name, true));
      open.tamper(tampered);
    }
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
  public synchronized void zone(String name, boolean on) {
    boolean changed = on ? occupied.add(name) : occupied.remove(name);
    if (changed && link != null) {
      link.zone(name, on);
    }
  }

  @Override
  public synchronized void tamper(boolean on) {
    if (on != tampered && link != null) {
      link.tamper(on);
    }
    tampered = on;
  }

  @Override
  public void warn(String line) {
    reports.log("picture", line);
  }
}
