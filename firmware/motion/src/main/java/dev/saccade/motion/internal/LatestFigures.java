package dev.saccade.motion.internal;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.motion.Box;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.MotionState;
import dev.saccade.motion.internal.calibration.Estimate;
import dev.saccade.motion.internal.detection.Detector;
import dev.saccade.motion.internal.hints.HintField;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The latest frame's figures, kept without allocating, for other threads to read. */
final class LatestFigures {
  private long time;
  private int hintX;
  private int hintY;
  private int measuredX;
  private int measuredY;
  private int error;
  private Trust used = Trust.NONE;
  private boolean moving;
  private List<Box> boxes = List.of();

  /** A key frame has no hints, and leaves the vectors of the frame before it standing. */
  synchronized void take(EncodedFrame frame, @Nullable HintField hints, Detector detector) {
    time = frame.timestamp();
    moving = detector.moving();
    boxes = detector.boxes();
    if (hints != null) {
      hintX = hints.meanX();
      hintY = hints.meanY();
      error = hints.meanError();
      measuredX = frame.motion().globalX();
      measuredY = frame.motion().globalY();
      used = frame.hintTrust();
    }
  }

  synchronized MotionState toState(@Nullable Estimate estimate) {
    return new MotionState(
        hintX / 4.0,
        hintY / 4.0,
        measuredX / 4.0,
        measuredY / 4.0,
        used == Trust.NONE ? MotionState.Source.IMAGE : MotionState.Source.GYRO,
        used,
        error / 4.0,
        estimate == null ? CalibrationState.NO_GYRO : estimate.state(),
        Optional.ofNullable(estimate).map(known -> known.at(time)),
        moving,
        boxes);
  }
}
