package dev.saccade.picture.internal.stabilise;

import java.util.Optional;

/**
 * What the stabiliser is doing. In all but the first, the picture is the plain crop or eases to it.
 */
public enum Status {
  STEADYING(""),
  NO_GYRO("there is no gyro"),
  UNCALIBRATED(
      "the gyro is not calibrated yet: turn the camera to and fro, sideways and up and down"),
  CHECKING("the gyro has not yet been checked against the picture"),
  GYRO_WRONG(
      "the gyro does not match the picture: check its mount and the [gyro] settings, and turn off the camera's own stabilisation"),
  GYRO_SILENT("the gyro's samples have stopped, come too late or are off its scale"),
  TOO_SMALL("the picture is too small to steady");

  private final String reason;

  Status(String reason) {
    this.reason = reason;
  }

  /** Why the picture is not being steadied, in words for its owner. */
  public Optional<String> reason() {
    return this == STEADYING ? Optional.empty() : Optional.of(reason);
  }
}
