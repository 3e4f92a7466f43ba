package dev.saccade.motion;

/** How far self-calibration has come. */
public enum CalibrationState {
  /** No gyro sample has arrived. */
  NO_GYRO,
  /** The camera has not yet turned enough, about two axes, to tell how the gyro is mounted. */
  WAITING_FOR_MOTION,
  /** Values from the settings or from an earlier run are in use, not yet checked. */
  CONFIGURED,
  /** The values in use were measured against the video. */
  LOCKED,
  /** There is motion, but no mounting or offset makes the gyro agree with the video. */
  MISMATCH
}
