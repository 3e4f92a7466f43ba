package dev.saccade.motion;

import dev.saccade.encoder.MotionHints.Trust;
import java.util.List;
import java.util.Optional;

/**
 * The motion model after its latest frame. Vectors are in pixels and point into the older picture.
 *
 * @param hintX the mean of the hints, used or not; 0 when there were none
 * @param measuredX the global vector that the encoder found in the picture
 * @param source which of the two the search was given
 * @param errorPx the mean distance of the hints from the final vectors
 * @param calibration the values in use, with the time offset as it stands now
 */
public record MotionState(
    double hintX,
    double hintY,
    double measuredX,
    double measuredY,
    Source source,
    Trust trust,
    double errorPx,
    CalibrationState calibrationState,
    Optional<Calibration> calibration,
    boolean moving,
    List<Box> boxes) {

  /** Where the search's global vector came from. */
  public enum Source {
    GYRO,
    IMAGE
  }
}
