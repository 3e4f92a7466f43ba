package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import org.jspecify.annotations.Nullable;

/**
 * What self-calibration believes at one moment.
 *
 * @param calibration null until the mounting and the focal length are known
 * @param epoch the time at which the calibration's offset holds
 * @param driftUntil how far its drift may be extrapolated
 */
public record Estimate(
    CalibrationState state, @Nullable Calibration calibration, long epoch, long driftUntil) {

  Estimate withState(CalibrationState next) {
    return new Estimate(next, calibration, epoch, driftUntil);
  }

  /** The calibration, with its offset as it stands at another time. */
  public @Nullable Calibration at(long time) {
    if (calibration == null) {
      return null;
    }
    double drifted = calibration.clockDriftPpm() * 1e-12 * (Math.min(time, driftUntil) - epoch);
    return Calibrations.withClock(
        calibration, calibration.timeOffsetMs() + drifted, calibration.clockDriftPpm());
  }
}
