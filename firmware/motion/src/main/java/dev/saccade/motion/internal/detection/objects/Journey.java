package dev.saccade.motion.internal.detection.objects;

/** How far a point has gone without turning back. */
final class Journey {
  /** Progress is counted in strides of this length, which jitter does not reach. */
  private static final double STRIDE_PX = 0.7;

  /** A stride that bends further from the course, as a cosine, ends the journey. */
  private static final double STRAIGHT = 0.3;

  double originX;
  double originY;

  /** When it began, and when it last made progress. */
  double since;

  double progressed;
  int strides;

  private double strideX;
  private double strideY;

  void begin(double x, double y, double time) {
    originX = x;
    originY = y;
    strideX = x;
    strideY = y;
    since = time;
    progressed = time;
    strides = 0;
  }

  /** Takes the point's next place; false if it has turned back. */
  boolean goOn(double x, double y, double time) {
    double length = length(x - strideX, y - strideY);
    if (length < STRIDE_PX) {
      return true;
    }
    double along = (x - strideX) * (strideX - originX) + (y - strideY) * (strideY - originY);
    if (along < STRAIGHT * length * course()) {
      return false;
    }
    strideX = x;
    strideY = y;
    progressed = time;
    strides++;
    return true;
  }

  /** The distance to the end of the last stride. */
  double course() {
    return distanceTo(strideX, strideY);
  }

  double distanceTo(double x, double y) {
    return length(x - originX, y - originY);
  }

  void move(double x, double y) {
    originX += x;
    originY += y;
    strideX += x;
    strideY += y;
  }

  /** Several times faster than {@link Math#hypot}. */
  static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}
