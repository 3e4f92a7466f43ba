package dev.saccade.picture.internal.stabilise;

import static dev.saccade.motion.internal.view.Lens.ONE;
import static dev.saccade.picture.internal.stabilise.Turns.AXES;

import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.stabilise.Landmarks.Sight;
import java.util.Arrays;

/**
 * Measures how the camera has turned since the frame before: by the gyro, then by the landmarks.
 */
final class CameraTracker {
  /** The landmarks alone carry the view over a gap in the samples that is no longer than this. */
  private static final long MAX_BRIDGE_NANOS = 200_000_000;

  /** The samples up to this long before a frame have surely come by then. */
  private static final long SETTLED_NANOS = 130_000_000;

  /** The drift and the shake are means over so many frames. */
  private static final int DRIFT_FRAMES = 30;

  private static final int SHAKE_FRAMES = 8;

  /** A moving view believes the picture up to this many times the shake that the gyro feels. */
  private static final int LIKELY_SHAKES = 2;

  private static final int CENTRE_STEPS = 20;
  private static final long CENTRE_STEP_NANOS = 25_000_000;

  /** The rotation since the frame before. */
  final long[] turn = new long[AXES];

  /** How far the camera had turned from the middle row's time at each of a {@link Pose}'s rows. */
  final long[][] shutter = new long[Pose.SPANS + 1][AXES];

  private final Viewpoint viewpoint;
  private final Landmarks landmarks;
  private final GyroCheck check;
  private final Pose expected;
  private final long[] felt = new long[AXES];
  private final long[] lastFelt = new long[AXES];
  private final long[] error = new long[AXES];
  private final long[] scratch = new long[AXES];

  /** The turn up to the last frame as it was forecast then, from a time that was settled. */
  private final long[] forecast = new long[AXES];

  /** What the picture keeps adding to the gyro in a second: its bias, and the camera's travel. */
  private final long[] drift = new long[AXES];

  /** The turn that the picture showed in a frame that is not judged yet. */
  private final long[] deferredTurn = new long[AXES];

  private long deferredFrom;
  private boolean deferred;
  private long shake;
  private int driftFrames;
  private boolean hasForecast;
  private long coveredAt = Long.MIN_VALUE / 2;
  private boolean silent;
  private Sight sight = Sight.BLIND;

  CameraTracker(Viewpoint viewpoint, Landmarks landmarks) {
    this.viewpoint = viewpoint;
    this.landmarks = landmarks;
    check = new GyroCheck(viewpoint.whole().width());
    expected = new Pose(viewpoint);
  }

  /**
   * Reads the gyro for the rows of a frame; false, leaving none turned, if it does not cover them.
   */
  boolean readShutter(FixedCalibration calibration, long time) {
    for (int knot = 0; knot <= Pose.SPANS; knot++) {
      long late = calibration.readoutNanos() * (knot - Pose.SPANS / 2) / Pose.SPANS;
      if (!viewpoint.turn(time, time + late, shutter[knot])) {
        for (long[] row : shutter) {
          Arrays.fill(row, 0);
        }
        return false;
      }
    }
    return true;
  }

  /**
   * Measures a frame.
   *
   * @param offset the last frame's, in whose view the landmarks lie
   * @param held whether that view holds still, so that the picture has the last word
   */
  void track(FixedCalibration calibration, long lastTime, long time, long[] offset, boolean held) {
    long seconds = Helm.seconds(time - lastTime);
    boolean covered = readShutter(calibration, time) && feel(lastTime, time);
    if (covered) {
      coveredAt = time;
    } else {
      Turns.copy(lastFelt, felt);
    }
    for (int axis = 0; axis < AXES; axis++) {
      turn[axis] = felt[axis] + drift[axis] * seconds / ONE;
    }
    long focal = Pose.focalOf(calibration);
    Turns.copy(offset, scratch);
    Turns.undo(scratch, turn);
    expected.calibrate(calibration);
    expected.set(scratch, shutter);
    sight = landmarks.find(expected, focal, held);
    for (int axis = 0; axis < AXES; axis++) {
      error[axis] =
          turn[axis] - felt[axis] - (sight == Sight.FOUND ? landmarks.fit().angle(axis) : 0);
    }
    silent = !covered && (sight != Sight.FOUND || time - coveredAt > MAX_BRIDGE_NANOS);
    judgeDeferred(lastTime, focal);
    deferred =
        covered
            && sight == Sight.FOUND
            && viewpoint.track().newest() < time + calibration.offsetAt(time);
    if (deferred) {
      defer(lastTime);
    } else {
      judge(covered, focal);
    }
    correct(seconds, held, covered);
    hasForecast = sight != Sight.FOUND && viewpoint.turn(time - SETTLED_NANOS, time, forecast);
    Turns.copy(felt, lastFelt);
  }

  /** Where the picture could not put the last frame's forecast right, the samples since then do. */
  private boolean feel(long lastTime, long time) {
    if (!viewpoint.turn(lastTime, time, felt)) {
      return false;
    }
    if (hasForecast && viewpoint.turn(lastTime - SETTLED_NANOS, lastTime, scratch)) {
      for (int axis = 0; axis < AXES; axis++) {
        felt[axis] += scratch[axis] - forecast[axis];
      }
    }
    return true;
  }

  /**
   * A forecast's error is not the gyro's, so such a frame is judged with the next one's samples.
   */
  private void defer(long lastTime) {
    deferredFrom = lastTime;
    for (int axis = 0; axis < AXES; axis++) {
      deferredTurn[axis] = felt[axis] + error[axis];
    }
  }

  private void judgeDeferred(long until, long focal) {
    if (deferred && viewpoint.turn(deferredFrom, until, scratch)) {
      for (int axis = 0; axis < AXES; axis++) {
        deferredTurn[axis] -= scratch[axis];
      }
      check.add(scratch, deferredTurn, focal);
    }
  }

  private void judge(boolean covered, long focal) {
    if (!covered) {
      check.addGap();
    } else if (sight == Sight.FOUND) {
      check.add(felt, error, focal);
    } else if (sight == Sight.LOST) {
      check.addLost(felt, focal);
    } else {
      check.addBlind(viewpoint.state() == CalibrationState.LOCKED);
    }
  }

  /**
   * A view that moves takes from the picture only what is sudden, and no more than the gyro's own
   * shake makes likely: the rest is travel, or something large that passes.
   */
  private void correct(long seconds, boolean held, boolean covered) {
    long change = Math.abs(felt[0] - lastFelt[0]) + Math.abs(felt[1] - lastFelt[1]);
    shake += (change - shake) / (change > shake ? 2 : SHAKE_FRAMES);
    boolean learns = sight == Sight.FOUND && covered;
    driftFrames = learns ? Math.min(driftFrames + 1, DRIFT_FRAMES) : driftFrames;
    for (int axis = 0; axis < AXES; axis++) {
      if (learns) {
        drift[axis] += (error[axis] * ONE / seconds - drift[axis]) / driftFrames;
      }
      long sudden = error[axis] - drift[axis] * seconds / ONE;
      long likely = LIKELY_SHAKES * shake;
      turn[axis] =
          felt[axis] + (held || !covered ? error[axis] : Math.clamp(sudden, -likely, likely));
    }
    if (held && sight == Sight.FOUND) {
      landmarks.fit().correct(shutter);
    }
  }

  /**
   * Adds the way to the middle of the last moments' vibration, where a view has most room. It is no
   * longer than the jumps that the picture was making anyway.
   */
  void addWayToCentre(long time, long[] offset) {
    for (int axis = 0; axis < AXES; axis++) {
      long sum = 0;
      long jump = 0;
      long last = 0;
      long lastStep = 0;
      int steps = 1;
      for (;
          steps < CENTRE_STEPS && viewpoint.turn(time, time - steps * CENTRE_STEP_NANOS, scratch);
          steps++) {
        long step = scratch[axis] - last;
        jump = steps == 1 ? 0 : Math.max(jump, Math.abs(step - lastStep));
        sum += scratch[axis];
        last = scratch[axis];
        lastStep = step;
      }
      offset[axis] += Math.clamp(sum / steps, -jump, jump);
    }
  }

  Sight sight() {
    return sight;
  }

  Status status() {
    if (silent) {
      return Status.GYRO_SILENT;
    }
    if (check.failed()
        || (viewpoint.state() == CalibrationState.MISMATCH && sight != Sight.FOUND)) {
      return Status.GYRO_WRONG;
    }
    return check.trusted() ? Status.STEADYING : Status.CHECKING;
  }
}
