package dev.saccade.motion.internal.detection.objects;

/**
 * The proof for what is too fast or blurred for patches: a large, solid blob whose outline keeps
 * moving one way.
 */
final class Run {
  static final int MIN_PIXELS = 60;

  private static final double CALM_SHARE = 0.6;
  static final double MIN_SPEED = 15;
  private static final double MIN_DISTANCE_PX = 6;
  private static final int MIN_STEPS = 2;
  private static final double MIN_SECONDS = 0.09;

  /** The cosine of the sharpest bend, and the greatest ratio of one step's speed to the next. */
  private static final double STRAIGHT = 0.7;

  private static final double EVEN = 3;

  /** With more slow patches than one in this many pixels, only the outline is moving. */
  private static final int PIXELS_PER_LAGGARD = 100;

  /** A night filter's blade crosses the picture in less. */
  private static final double LASTING_SECONDS = 0.15;

  private double speedX;
  private double speedY;
  private double distance;
  private int steps;

  /** When the run began. */
  double since;

  /** Takes the step by which the blob's centre has moved; true if the run now proves motion. */
  boolean step(Blob blob, double x, double y, double time, double elapsed, double caution) {
    double speed = Journey.length(x, y) / elapsed;
    double before = Journey.length(speedX, speedY);
    boolean fast = speed >= MIN_SPEED + 2 * blob.slip && blob.calm >= CALM_SHARE * blob.pixels;
    boolean continues =
        (x * speedX + y * speedY) / elapsed > STRAIGHT * speed * before
            && speed < EVEN * before
            && before < EVEN * speed;
    if (!fast || !continues || steps == 0) {
      steps = 0;
      distance = 0;
      since = time - elapsed;
    }
    speedX = x / elapsed;
    speedY = y / elapsed;
    steps += fast ? 1 : 0;
    distance += speed * elapsed;
    return steps >= MIN_STEPS
        && time - since >= MIN_SECONDS
        && distance >= MIN_DISTANCE_PX * caution
        && blob.pixels >= MIN_PIXELS * caution
        && blob.laggards * PIXELS_PER_LAGGARD <= blob.pixels
        && blob.isSolid()
        && blob.isDense();
  }

  boolean hasLasted(double time) {
    return steps > 0 && time - since >= LASTING_SECONDS;
  }
}
