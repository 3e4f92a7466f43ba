package dev.saccade.runtime;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.link.GyroSample;
import java.util.List;

/** Where the encoder's stage sends its video. No call may wait for the network. */
interface VideoLink {
  /** False when the next frame should be dropped before it is coded. */
  boolean admit();

  /** True when a frame would go out at once, and surely not be dropped. */
  boolean isClear();

  /** Takes a frame that is not a skipped one. */
  void send(EncodedFrame frame, boolean reordered, List<GyroSample> gyro);
}
