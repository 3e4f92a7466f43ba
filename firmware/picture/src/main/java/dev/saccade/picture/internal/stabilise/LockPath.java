package dev.saccade.picture.internal.stabilise;

import static dev.saccade.motion.internal.view.Lens.ONE;
import static dev.saccade.picture.internal.stabilise.Turns.AXES;

import java.util.Arrays;

/**
 * A view that holds still. A gust beyond the margin only borrows it. When the camera stays away,
 * the view follows smoothly, and then holds in the middle of the camera's new sway.
 */
final class LockPath implements Path {
  /** The sway is known as its extremes in each of so many spans. */
  private static final int SPANS = 12;

  private static final long SPAN_SECONDS = ONE / 2;

  /** The view is let go when it would need this much of the margin. */
  private static final long TORN = 3 * ONE / 2;

  /**
   * Or when the edge has pressed it this long, of which it forgets a tenth of the time that passes.
   */
  private static final long PRESSED_SECONDS = ONE / 2;

  private static final int FORGETTING = 10;

  /** A glide ends at this speed and distance, in parts of the margin. */
  private static final int ARRIVED_PARTS = 20;

  private enum Phase {
    HOLDING,
    FOLLOWING,
    GLIDING
  }

  private final Margin margin;
  private final SmoothPath smooth;

  /** The sum of the camera's turns, in whose terms the sway and the goal are. */
  private final long[] heading = new long[AXES];

  private final long[][] least = new long[AXES][SPANS];
  private final long[][] most = new long[AXES][SPANS];
  private final long[] middle = new long[AXES];
  private final long[] reach = new long[AXES];
  private final long[] goal = new long[AXES];
  private long clock;
  private long pressed;
  private Phase phase = Phase.HOLDING;

  LockPath(Margin margin) {
    this.margin = margin;
    smooth = new SmoothPath(margin);
  }

  @Override
  public void start(long[] turn, long seconds) {
    clock = 0;
    for (int axis = 0; axis < AXES; axis++) {
      Arrays.fill(least[axis], heading[axis]);
      Arrays.fill(most[axis], heading[axis]);
    }
    hold();
  }

  private void hold() {
    phase = Phase.HOLDING;
    pressed = 0;
    for (int axis = 0; axis < AXES; axis++) {
      smooth.stop(axis);
    }
  }

  @Override
  public boolean move(long[] offset, long[] turn, long seconds, long used) {
    watchSway(turn, seconds);
    pressed = used > ONE ? pressed + seconds : Math.max(0, pressed - seconds / FORGETTING);
    boolean cramped = phase != Phase.FOLLOWING && pressed > PRESSED_SECONDS;
    if (used > TORN || (cramped && !swayFits())) {
      phase = Phase.FOLLOWING;
      pressed = 0;
    } else if (cramped || (clock >= SPANS * SPAN_SECONDS && swayFits() && isAdrift(offset))) {
      phase = Phase.GLIDING;
      pressed = 0;
      Turns.copy(middle, goal);
    }
    return switch (phase) {
      case HOLDING -> false;
      case FOLLOWING -> smooth.move(offset, turn, seconds, used);
      case GLIDING -> glide(offset, seconds);
    };
  }

  private void watchSway(long[] turn, long seconds) {
    boolean fresh = (clock + seconds) / SPAN_SECONDS != clock / SPAN_SECONDS;
    clock += Math.min(seconds, SPAN_SECONDS);
    int span = (int) (clock / SPAN_SECONDS % SPANS);
    for (int axis = 0; axis < AXES; axis++) {
      heading[axis] += turn[axis];
      least[axis][span] = fresh ? heading[axis] : Math.min(least[axis][span], heading[axis]);
      most[axis][span] = fresh ? heading[axis] : Math.max(most[axis][span], heading[axis]);
      long low = Long.MAX_VALUE;
      long high = Long.MIN_VALUE;
      for (int i = 0; i < SPANS; i++) {
        low = Math.min(low, least[axis][i]);
        high = Math.max(high, most[axis][i]);
      }
      middle[axis] = (low + high) / 2;
      reach[axis] = (high - low) / 2;
    }
  }

  private boolean swayFits() {
    for (int axis = 0; axis < AXES; axis++) {
      if (reach[axis] > margin.limit(axis) * 3 / 4) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the view still follows a camera that has settled, or is held well outside all its sway.
   */
  private boolean isAdrift(long[] offset) {
    for (int axis = 0; phase == Phase.HOLDING && axis < AXES; axis++) {
      long away = Math.abs(heading[axis] + offset[axis] - middle[axis]);
      if (away > 2 * reach[axis] + margin.limit(axis) / 4) {
        return true;
      }
    }
    return phase == Phase.FOLLOWING;
  }

  private boolean glide(long[] offset, long seconds) {
    boolean arrived = true;
    for (int axis = 0; axis < AXES; axis++) {
      long stretch = heading[axis] + offset[axis] - goal[axis];
      smooth.glide(axis, offset, stretch, seconds);
      arrived &=
          Math.abs(stretch) + Math.abs(smooth.speed(axis))
              <= margin.limit(axis) / ARRIVED_PARTS + 1;
    }
    if (arrived) {
      hold();
    }
    return true;
  }

  @Override
  public void pushed(int axis, long angle, long seconds) {
    smooth.pushed(axis, angle, seconds);
  }
}
