package dev.saccade.hal;

import java.io.Closeable;
import java.io.IOException;
import java.util.OptionalDouble;

/** A source of frames. One thread reads; any thread may close, which ends a read that waits. */
public interface Camera extends Closeable {
  /** Fixed while the camera is open. */
  VideoFormat format();

  /**
   * Waits for the next frame and fills {@code frame}, which must have this camera's size.
   * Timestamps rise strictly.
   *
   * @return false when no more will come and nothing is wrong: a recording has ended, or the camera
   *     was closed
   * @throws IOException when the camera failed; opening it again may help
   */
  boolean read(Frame frame) throws IOException;

  /** The frames that the source lost since it was opened, because they were not read in time. */
  default long framesLost() {
    return 0;
  }

  /** A starting value for the focal length in output pixels, where the camera knows one. */
  default OptionalDouble focalLengthPx() {
    return OptionalDouble.empty();
  }
}
