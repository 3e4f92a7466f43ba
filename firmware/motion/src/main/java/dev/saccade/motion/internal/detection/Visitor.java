package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings.Line;
import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.Findings.Crossing;
import dev.saccade.motion.internal.detection.Findings.Point;
import dev.saccade.motion.internal.detection.Findings.Sighting;
import java.util.ArrayList;
import java.util.List;

/** What is told of one object: its id, its path and the lines that it crosses. */
final class Visitor {
  private static final int MAX_POINTS = 16;

  /** The first spacing of the path's points, as a share of the picture's width. */
  private static final double SPACING = 0.02;

  private final long id;
  private final int width;
  private final int height;
  private final List<Point> path = new ArrayList<>();
  private List<Line> lines = List.of();
  private List<Tripwire> wires = List.of();
  private Point last;
  private double spacing;

  Visitor(long id, Point first, int width, int height) {
    this.id = id;
    this.width = width;
    this.height = height;
    last = first;
    path.add(first);
    spacing = SPACING * width;
  }

  /** Takes the object's newest box. */
  Sighting sight(Box box, long ageMs, List<String> zones) {
    Point centre = new Point(box.x() + box.width() / 2, box.y() + box.height() / 2);
    List<Point> told = new ArrayList<>(path);
    if (!centre.equals(path.getLast())) {
      told.add(centre);
    }
    if (Math.hypot(centre.x() - path.getLast().x(), centre.y() - path.getLast().y()) >= spacing) {
      path.add(centre);
      thin();
    }
    return new Sighting(id, box, ageMs, List.copyOf(told), zones);
  }

  /** A long path keeps its whole length, with every other point. */
  private void thin() {
    if (path.size() == MAX_POINTS) {
      for (int i = MAX_POINTS - 1; i > 0; i -= 2) {
        path.remove(i);
      }
      spacing *= 2;
    }
  }

  /** Adds the crossings since the last call, or since the object first showed. */
  void cross(List<Line> inForce, Sighting sighting, List<Crossing> crossings) {
    if (!inForce.equals(lines)) {
      lines = inForce;
      wires = lines.stream().map(line -> new Tripwire(line, width, height)).toList();
      wires.forEach(wire -> wire.trippedBy(last));
    }
    last = sighting.path().getLast();
    for (Tripwire wire : wires) {
      if (wire.trippedBy(last)) {
        crossings.add(new Crossing(wire.name(), wire.isOnTheRight(last), sighting));
      }
    }
  }
}
