package dev.saccade.motion;

import java.util.List;

/**
 * What the detector reports when motion starts, while it lasts and when it ends.
 *
 * @param timestamp the frame's
 * @param boxes the largest first; empty while the alarm is only being held
 */
public record Detection(long timestamp, boolean moving, List<Box> boxes) {
  /** Keeps its own copy of the boxes. */
  public Detection {
    boxes = List.copyOf(boxes);
  }
}
