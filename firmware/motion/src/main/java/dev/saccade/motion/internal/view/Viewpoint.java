package dev.saccade.motion.internal.view;

import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.gyro.GyroTrack;
import org.jspecify.annotations.Nullable;

/**
 * What the motion model and the stabiliser share: the gyro as the turned picture feels it, and the
 * views of the frames that are still in the encoder. For the encoder's thread.
 */
public final class Viewpoint {
  /** Above any preset's delay. */
  private static final int MAX_VIEWS = 32;

  /** Past this, about 57 degrees, two pictures have little in common and the series fails. */
  private static final long MAX_ANGLE = Lens.ONE;

  private static final long MAX_INTERVAL_NANOS = 10_000_000_000L;

  private final Orientation orientation;
  private final Grid whole;
  private final Grid coded;
  private final GyroTrack track = new GyroTrack();
  private final long[] sensorAngles = new long[3];
  private final View[] views;
  private int nextView;
  private @Nullable FixedCalibration calibration;
  private CalibrationState state = CalibrationState.NO_GYRO;

  /** For a picture that is coded as the sensor took it. */
  public Viewpoint(Grid picture) {
    this(Orientation.UPRIGHT, picture, picture);
  }

  /** The coded picture is the middle of the whole, turned one. */
  public Viewpoint(Orientation orientation, Grid whole, Grid coded) {
    this.orientation = orientation;
    this.whole = whole;
    this.coded = coded;
    views = new View[whole.equals(coded) ? 1 : MAX_VIEWS];
    for (int i = 0; i < views.length; i++) {
      views[i] = new View(coded.width(), coded.height());
    }
  }

  public Orientation orientation() {
    return orientation;
  }

  public Grid whole() {
    return whole;
  }

  public Grid coded() {
    return coded;
  }

  /** The picture before it was turned, in whose terms a calibration is. */
  public Grid sensor() {
    return orientation.sideways()
        ? new Grid(/* width= */ whole.height(), /* height= */ whole.width())
        : whole;
  }

  public int sensorRows() {
    return orientation.sideways() ? whole.width() : whole.height();
  }

  public GyroTrack track() {
    return track;
  }

  public void calibrate(@Nullable FixedCalibration calibration, CalibrationState state) {
    this.calibration = calibration;
    this.state = state;
  }

  public @Nullable FixedCalibration calibration() {
    return calibration;
  }

  public CalibrationState state() {
    return state;
  }

  /**
   * Finds the camera's rotation about the picture's axes between two times on its own clock.
   *
   * @return false, with the angles spoilt, when the gyro does not cover that span
   */
  public boolean turn(long from, long to, long[] angles) {
    FixedCalibration known = calibration;
    if (known == null || Math.abs(to - from) > MAX_INTERVAL_NANOS) {
      return false;
    }
    long offset = known.offsetAt(to);
    if (!track.integrate(from + offset, to + offset, sensorAngles)) {
      return false;
    }
    for (int axis = 0; axis < 3; axis++) {
      int source = known.axes().source(axis);
      long nanoradians = sensorAngles[source] - known.bias(source) * (to - from) / 1_000_000;
      angles[axis] = known.axes().sign(axis) * nanoradians * Lens.ONE / 1_000_000_000;
      if (Math.abs(angles[axis]) > MAX_ANGLE) {
        return false;
      }
    }
    orientation.toPicture(angles);
    return true;
  }

  /** Gives the oldest view to be filled in for a new frame. */
  public View newView(long time) {
    View view = views[nextView];
    nextView = (nextView + 1) % views.length;
    view.time = time;
    return view;
  }

  /** Null for a frame that no stabiliser has seen. */
  public @Nullable View viewAt(long time) {
    for (View view : views) {
      if (view.time == time) {
        return view;
      }
    }
    return null;
  }
}
