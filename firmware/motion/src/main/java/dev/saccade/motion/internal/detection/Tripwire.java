package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings.Line;
import dev.saccade.motion.internal.detection.Findings.Point;
import org.jspecify.annotations.Nullable;

/** One object's standing toward one line. */
final class Tripwire {
  /** A centre must be this share of the picture's diagonal from the line, so that jitter is not. */
  private static final double CLEARANCE = 0.01;

  private final Line line;
  private final double startX;
  private final double startY;
  private final double alongX;
  private final double alongY;
  private final double clearance;

  /** The last point that was clear of the line. */
  private @Nullable Point last;

  Tripwire(Line line, int width, int height) {
    this.line = line;
    startX = line.from().get(0) * width;
    startY = line.from().get(1) * height;
    alongX = line.to().get(0) * width - startX;
    alongY = line.to().get(1) * height - startY;
    clearance = CLEARANCE * Math.hypot(width, height) * Math.hypot(alongX, alongY);
  }

  String name() {
    return line.name();
  }

  /** Takes the object's next centre; true if it has now passed between the line's ends. */
  boolean trippedBy(Point point) {
    double now = side(point);
    if (Math.abs(now) < clearance) {
      return false;
    }
    Point from = last;
    last = point;
    if (from == null || (side(from) > 0) == (now > 0)) {
      return false;
    }
    double share = side(from) / (side(from) - now);
    double x = from.x() + share * (point.x() - from.x()) - startX;
    double y = from.y() + share * (point.y() - from.y()) - startY;
    double along = (x * alongX + y * alongY) / (alongX * alongX + alongY * alongY);
    return along >= 0 && along <= 1;
  }

  boolean isOnTheRight(Point point) {
    return side(point) > 0;
  }

  /** Positive to the right, since y runs downward. */
  private double side(Point point) {
    return alongX * (point.y() - startY) - alongY * (point.x() - startX);
  }
}
