package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings;
import dev.saccade.motion.Box;
import dev.saccade.motion.Detection;
import dev.saccade.motion.internal.detection.Findings.Crossing;
import dev.saccade.motion.internal.detection.Findings.Sighting;
import dev.saccade.motion.internal.detection.Findings.ZoneChange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Holds the alarm and each zone's state after the last motion, and paces the reports. */
final class Alarm {
  private static final long REPORT_PERIOD_NANOS = 200_000_000;
  private static final long NANOS_PER_MS = 1_000_000;
  private static final int MAX_BOXES = 16;
  private static final Comparator<Sighting> LARGEST_FIRST =
      Comparator.comparingInt(object -> -object.box().width() * object.box().height());

  private final Consumer<Findings> listener;
  private final List<Sighting> gathered = new ArrayList<>();
  private final List<Crossing> crossings = new ArrayList<>();

  /** For each zone that is held, when something last moved in it. */
  private final Map<String, Long> zonesStirred = new LinkedHashMap<>();

  private final Set<String> zonesTold = new LinkedHashSet<>();
  private List<Sighting> objects = List.of();
  private List<Box> boxes = List.of();
  private long stirred;
  private long nextReport;
  private boolean moving;
  private boolean toldBoxes;

  Alarm(Consumer<Findings> listener) {
    this.listener = listener;
  }

  /** Adds an object of the look in progress, with the time at which it last moved. */
  void add(Sighting object, long lastMoved) {
    stirred = moving || !gathered.isEmpty() ? Math.max(stirred, lastMoved) : lastMoved;
    gathered.add(object);
    for (String zone : object.zones()) {
      zonesStirred.merge(zone, lastMoved, Math::max);
    }
  }

  /** Where the look in progress adds its crossings. */
  List<Crossing> crossings() {
    return crossings;
  }

  void endLook() {
    if (!gathered.isEmpty() || !objects.isEmpty()) {
      objects = gathered.stream().sorted(LARGEST_FIRST).limit(MAX_BOXES).toList();
      boxes = objects.stream().map(Sighting::box).toList();
      gathered.clear();
    }
  }

  /** Lets go of the zones that are no longer watched. */
  void keepZones(List<String> watched) {
    zonesStirred.keySet().retainAll(watched);
  }

  /** Moves on to a frame's time, looked at or not, and tells the listener of any news. */
  void advance(long time, DetectionSettings settings) {
    long heldSince = time - settings.offAfterMs() * NANOS_PER_MS;
    if (!zonesStirred.isEmpty()) {
      zonesStirred
          .entrySet()
          .removeIf(zone -> zone.getValue() <= heldSince && isEmpty(zone.getKey()));
    }
    tell(time, !boxes.isEmpty() || (moving && stirred > heldSince));
  }

  private boolean isEmpty(String zone) {
    return objects.stream().noneMatch(object -> object.zones().contains(zone));
  }

  /** Lowers the alarm and every zone at once. */
  void end(long time) {
    endLook();
    zonesStirred.clear();
    tell(time, false);
  }

  private void tell(long time, boolean now) {
    boolean announces =
        now != moving || (now && time >= nextReport && (toldBoxes || !boxes.isEmpty()));
    if (announces) {
      moving = now;
      toldBoxes = !boxes.isEmpty();
      nextReport = time + REPORT_PERIOD_NANOS;
    }
    List<ZoneChange> changes = zoneChanges();
    if (announces || !changes.isEmpty() || !crossings.isEmpty()) {
      List<Crossing> crossed = List.copyOf(crossings);
      crossings.clear();
      listener.accept(
          new Findings(new Detection(time, moving, boxes), announces, objects, changes, crossed));
    }
  }

  private List<ZoneChange> zoneChanges() {
    if ((zonesTold.isEmpty() && zonesStirred.isEmpty())
        || zonesTold.equals(zonesStirred.keySet())) {
      return List.of();
    }
    List<ZoneChange> changes = new ArrayList<>();
    for (String zone : zonesStirred.keySet()) {
      if (!zonesTold.remove(zone)) {
        changes.add(new ZoneChange(zone, true));
      }
    }
    zonesTold.forEach(zone -> changes.add(new ZoneChange(zone, false)));
    zonesTold.clear();
    zonesTold.addAll(zonesStirred.keySet());
    return List.copyOf(changes);
  }

  boolean moving() {
    return moving;
  }

  List<Box> boxes() {
    return boxes;
  }
}
