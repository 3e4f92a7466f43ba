package dev.saccade.runtime.internal.path;

import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.Detection;
import dev.saccade.motion.internal.detection.Findings;
import dev.saccade.motion.internal.detection.Findings.Crossing;
import dev.saccade.motion.internal.detection.Findings.Sighting;
import dev.saccade.motion.internal.detection.Findings.ZoneChange;
import dev.saccade.runtime.internal.Fields;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Turns a stream's findings into notices. */
public final class Alarms implements Consumer<Findings> {
  private final VideoFormat format;
  private final Notices notices;
  private final Set<String> occupied = new LinkedHashSet<>();
  private boolean moving;

  public Alarms(VideoFormat format, Notices notices) {
    this.format = format;
    this.notices = notices;
  }

  @Override
  public synchronized void accept(Findings findings) {
    if (findings.announces()) {
      report(findings.detection(), findings.objects());
    }
    findings.zones().forEach(zone -> report(zone, findings.objects()));
    findings.crossings().forEach(this::report);
  }

  private void report(Detection detection, List<Sighting> objects) {
    moving = detection.moving();
    notices.motion(moving);
    notices.event(
        "motion",
        sized(new Fields().put("state", moving ? "ON" : "OFF"))
            .putBoxes(detection.boxes())
            .put("objects", objects.stream().map(Alarms::fieldsOf).toList()));
  }

  private void report(ZoneChange zone, List<Sighting> objects) {
    if (zone.occupied()) {
      occupied.add(zone.name());
    } else {
      occupied.remove(zone.name());
    }
    notices.zone(zone.name(), zone.occupied());
    List<Long> inside =
        objects.stream()
            .filter(object -> object.zones().contains(zone.name()))
            .map(Sighting::id)
            .toList();
    notices.event(
        "zone",
        new Fields()
            .put("name", zone.name())
            .put("state", zone.occupied() ? "ON" : "OFF")
            .put("ids", inside));
  }

  private void report(Crossing crossing) {
    notices.event(
        "line",
        sized(new Fields().put("name", crossing.line()))
            .put("direction", crossing.toRight() ? "left_to_right" : "right_to_left")
            .put("object", fieldsOf(crossing.object())));
  }

  private Fields sized(Fields event) {
    return event.put("width", format.width()).put("height", format.height());
  }

  private static Fields fieldsOf(Sighting object) {
    return new Fields()
        .put("id", object.id())
        .putAll(Fields.of(object.box()))
        .put("age_ms", object.ageMs())
        .put("path", object.path().stream().map(point -> List.of(point.x(), point.y())).toList())
        .put("zones", object.zones());
  }

  /** From any thread: the stream ends, and so do the alarm and the zones that it raised. */
  public synchronized void end() {
    if (moving) {
      report(new Detection(0, false, List.of()), List.of());
    }
    List.copyOf(occupied).forEach(name -> report(new ZoneChange(name, false), List.of()));
  }
}
