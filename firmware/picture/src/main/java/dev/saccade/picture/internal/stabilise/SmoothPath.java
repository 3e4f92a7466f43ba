package dev.saccade.picture.internal.stabilise;

import static dev.saccade.motion.internal.view.Lens.ONE;
import static dev.saccade.picture.internal.stabilise.Turns.AXES;

/**
 * A view that hangs on the camera by a damped spring, which stiffens as the margin runs out. The
 * damper pulls toward the camera's mean speed, so a steady pan takes no margin.
 */
final class SmoothPath implements Path {
  /** The spring's frequency in rad/s in the middle, and what it gains up to the margin's edge. */
  private static final long SOFT = ONE * 15 / 10;

  private static final long STIFFENING = ONE * 5;

  private static final long GLIDE = 3 * ONE;

  /** Twice the damping ratio. */
  private static final long DAMPING = ONE * 16 / 10;

  /** The mean speed follows the camera's at this many times the spring's frequency. */
  private static final long QUICKNESS = 2 * ONE;

  private final Margin margin;
  private final long[] speed = new long[AXES];
  private final long[] cameraSpeed = new long[AXES];

  SmoothPath(Margin margin) {
    this.margin = margin;
  }

  @Override
  public void start(long[] turn, long seconds) {
    for (int axis = 0; axis < AXES; axis++) {
      // One frame cannot tell a pan from a shake, so the view takes up only a gentle one.
      speed[axis] = Math.clamp(turn[axis] * ONE / seconds, -margin.limit(axis), margin.limit(axis));
      cameraSpeed[axis] = speed[axis];
    }
  }

  @Override
  public boolean move(long[] offset, long[] turn, long seconds, long used) {
    for (int axis = 0; axis < AXES; axis++) {
      long stretch = offset[axis] + times(speed[axis], seconds);
      long share = Math.min(Math.abs(stretch) * ONE / margin.limit(axis), ONE);
      long frequency = stable(SOFT + times(STIFFENING, times(share, share)), seconds);
      long step = times(frequency, seconds);
      cameraSpeed[axis] +=
          times(turn[axis] * ONE / seconds - cameraSpeed[axis], times(QUICKNESS, step));
      pull(axis, offset, stretch, cameraSpeed[axis], frequency, seconds);
    }
    return true;
  }

  /** Moves the view toward a place that stands still and is {@code stretch} away. */
  void glide(int axis, long[] offset, long stretch, long seconds) {
    cameraSpeed[axis] = 0;
    pull(axis, offset, stretch, 0, stable(GLIDE, seconds), seconds);
  }

  private void pull(
      int axis, long[] offset, long stretch, long toSpeed, long frequency, long seconds) {
    long force = times(DAMPING, toSpeed - speed[axis]) - times(frequency, stretch);
    speed[axis] += times(force, times(frequency, seconds));
    offset[axis] += times(speed[axis], seconds);
  }

  /** At a low frame rate a stiff spring would overshoot further with each frame. */
  private static long stable(long frequency, long seconds) {
    return Math.min(frequency, ONE * ONE / 3 / seconds);
  }

  long speed(int axis) {
    return speed[axis];
  }

  void stop(int axis) {
    speed[axis] = 0;
    cameraSpeed[axis] = 0;
  }

  @Override
  public void pushed(int axis, long angle, long seconds) {
    speed[axis] += angle * ONE / seconds / 2;
  }

  /** Rounds toward zero, so that a view at rest does not creep. */
  private static long times(long a, long b) {
    return a * b / ONE;
  }
}
