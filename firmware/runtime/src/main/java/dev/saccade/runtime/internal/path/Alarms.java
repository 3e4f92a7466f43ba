package dev.saccade.runtime.internal.path;

import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.Detection;
import dev.saccade.motion.MotionModel;
import dev.saccade.runtime.internal.Fields;
import java.util.List;

/** Turns a stream's detections into notices. */
public final class Alarms {
  private final VideoFormat format;
  private final Notices notices;
  private volatile boolean moving;

  public Alarms(MotionModel model, VideoFormat format, Notices notices) {
    this.format = format;
    this.notices = notices;
    model.onDetection(this::report);
  }

  private void report(Detection detection) {
    moving = detection.moving();
    notices.motion(moving);
    notices.event(
        "motion",
        new Fields()
            .put("state", detection.moving() ? "ON" : "OFF")
            .put("width", format.width())
            .put("height", format.height())
            .putBoxes(detection.boxes()));
  }

  /** From any thread: the stream ends, and so does an alarm that it raised. */
  public void end() {
    if (moving) {
      report(new Detection(0, false, List.of()));
    }
  }
}
