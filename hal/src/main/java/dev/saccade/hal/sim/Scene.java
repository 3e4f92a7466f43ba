package dev.saccade.hal.sim;

import dev.saccade.hal.VideoFormat;
import java.io.Closeable;
import java.io.IOException;

/** A flat picture that stands in front of the camera, centred on it when it is at rest. */
interface Scene extends Closeable {
  VideoFormat format();

  /** The scene's pixels in one of the camera's, at the picture's centre. */
  double scale();

  /** The scene as packed I420 at the time of the next frame. The array is reused. */
  byte[] advanceTo(double seconds) throws IOException;
}
