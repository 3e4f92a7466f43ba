package dev.saccade.motion;

import org.jspecify.annotations.Nullable;

/**
 * What self-calibration believes at one moment.
 *
 * @param calibration null until the mounting and the focal length are known
 * @param epoch the time at which the calibration's offset holds
 * @param driftUntil how far its drift may be extrapolated
 */
record Estimate(
    CalibrationState state, @Nullable Calibration calibration, long epoch, long driftUntil) {

  Estimate withState(CalibrationState next) {
    return new Estimate(next, calibration, epoch, driftUntil);
  }

  /** The calibration, with its offset as it stands at another time. */
  @Nullable Calibration at(long time) {
    if (calibration == null) {
      return null;
    }
    double drifted = calibration.clockDriftPpm() * 1e-12 * (Math.min(time, driftUntil) - epoch);
    return calibration.withClock(calibration.timeOffsetMs() + drifted, calibration.clockDriftPpm());
  }
}
