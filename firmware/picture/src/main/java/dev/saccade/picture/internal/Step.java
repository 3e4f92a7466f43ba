package dev.saccade.picture.internal;

import dev.saccade.hal.Frame;

/**
 * One step on the picture's path. It is made for frames of one format, belongs to the encoder's
 * thread, and allocates nothing per frame. A step that is off is not made.
 */
@FunctionalInterface
public interface Step {
  /**
   * Returns {@code frame}, changed in place, or a frame of the step's own with the same times. The
   * steps after this one may write on the result, and it holds until the next call.
   */
  Frame apply(Frame frame);
}
