package dev.saccade.picture.internal.stabilise;

import static dev.saccade.motion.internal.view.Lens.ONE;
import static dev.saccade.picture.internal.stabilise.Turns.AXES;

import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.view.View;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.Painter.Area;
import java.util.List;

/** Decides, for each frame, the pose in which it is shown. */
final class Helm {
  /** After a longer pause between frames, the last one says nothing of this one. */
  private static final long MAX_INTERVAL_NANOS = 2_000_000_000L;

  /** A view that is let go returns along a bell curve, with this variance in seconds squared. */
  private static final long EASE_VARIANCE = ONE / 3;

  private static final long MAX_EASE_SECONDS = 4 * ONE;
  private static final int INTERVAL_FRAMES = 16;

  private final Viewpoint viewpoint;
  private final Margin margin;
  private final Path path;
  private final Landmarks landmarks;
  private final CameraTracker camera;

  /** The pose that the path asks for, and the one that the margin allows. */
  private final Pose wanted;

  private final Pose shown;
  private final long[] offset = new long[AXES];
  private final long[] heading = new long[AXES];
  private final long[] lastShown = new long[AXES];
  private long lastTime = Long.MIN_VALUE / 2;
  private long meanSeconds;
  private long eased;
  private long used;
  private int runs;
  private boolean held;
  private Status status = Status.NO_GYRO;

  Helm(Viewpoint viewpoint, boolean locks, List<Area> hidden) {
    this.viewpoint = viewpoint;
    margin = new Margin(viewpoint);
    path = locks ? new LockPath(margin) : new SmoothPath(margin);
    landmarks = new Landmarks(viewpoint, hidden);
    camera = new CameraTracker(viewpoint, landmarks);
    wanted = new Pose(viewpoint);
    shown = new Pose(viewpoint);
  }

  /** A time in seconds, with an angle's fractional bits; never zero. */
  static long seconds(long nanos) {
    return Math.max(ONE / 1000, nanos * ONE / 1_000_000_000);
  }

  /** Fills in the frame's view; false if that is the plain crop. */
  boolean steer(WarpKernels kernels, byte[] luma, long time, View view) {
    FixedCalibration calibration = viewpoint.calibration();
    if (calibration == null) {
      status = uncalibrated();
    } else {
      margin.calibrate(Pose.focalOf(calibration));
      wanted.calibrate(calibration);
      shown.calibrate(calibration);
      landmarks.look(kernels, luma);
      follow(calibration, time);
      lastTime = time;
    }
    view.run = status == Status.STEADYING ? runs : 0;
    Turns.copy(heading, view.heading);
    if (shown.isPlain()) {
      view.mesh.clear();
      return false;
    }
    shown.fill(view.mesh);
    return true;
  }

  private Status uncalibrated() {
    if (viewpoint.track().isEmpty()) {
      return Status.NO_GYRO;
    }
    return viewpoint.state() == CalibrationState.MISMATCH ? Status.GYRO_WRONG : Status.UNCALIBRATED;
  }

  private void follow(FixedCalibration calibration, long time) {
    Status before = status;
    long interval = time - lastTime;
    if (interval > 0 && interval <= MAX_INTERVAL_NANOS) {
      camera.track(calibration, lastTime, time, offset, held);
      status = camera.status();
    } else {
      status = camera.readShutter(calibration, time) ? Status.CHECKING : Status.GYRO_SILENT;
    }
    long seconds = evened(seconds(Math.clamp(interval, 0, MAX_INTERVAL_NANOS)));
    boolean wasHeld = held;
    if (status == Status.STEADYING) {
      if (before != Status.STEADYING) {
        runs++;
        used = 0;
        path.start(camera.turn, seconds);
        camera.addWayToCentre(lastTime, offset);
      }
      steady(seconds);
    } else {
      ease(seconds);
    }
    if (held && wasHeld) {
      landmarks.keep(wanted, time, camera.sight());
    } else {
      landmarks.renew(wanted, time);
    }
  }

  /**
   * Players show frames evenly, so the view moves as if they had come so; a lost one still counts.
   */
  private long evened(long seconds) {
    if (meanSeconds == 0 || seconds > 2 * meanSeconds || 2 * seconds < meanSeconds) {
      meanSeconds =
          meanSeconds == 0 || status != Status.STEADYING
              ? seconds
              : (3 * meanSeconds + seconds) / 4;
      return seconds;
    }
    meanSeconds += (seconds - meanSeconds) / INTERVAL_FRAMES;
    return meanSeconds;
  }

  private void steady(long seconds) {
    eased = 0;
    Turns.copy(shown.middle(), lastShown);
    Turns.undo(lastShown, camera.turn);
    Turns.undo(offset, camera.turn);
    held = !path.move(offset, camera.turn, seconds, used);
    wanted.set(offset, camera.shutter);
    used = margin.usedBy(wanted);
    shown.setShare(wanted, Margin.allowed(used));
    for (int axis = 0; axis < AXES; axis++) {
      long allowed = shown.middle()[axis];
      heading[axis] += allowed - lastShown[axis];
      if (!held) {
        path.pushed(axis, allowed - offset[axis], seconds);
        offset[axis] = allowed;
      }
    }
    wanted.set(offset, camera.shutter);
  }

  /** Lets the view go back to the plain crop, with no help from the gyro. */
  private void ease(long seconds) {
    held = false;
    eased = Math.min(eased + seconds, MAX_EASE_SECONDS);
    shown.setShare(shown, ONE * EASE_VARIANCE / (EASE_VARIANCE + seconds * eased / ONE));
    Turns.copy(shown.middle(), offset);
    wanted.set(offset, camera.shutter);
  }

  Status status() {
    return status;
  }
}
