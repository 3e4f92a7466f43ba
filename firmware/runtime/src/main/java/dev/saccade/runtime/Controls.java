package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.source.SensorFactory;
import java.util.concurrent.atomic.AtomicBoolean;

/** What the encoder is told to do, frame by frame. Each field names its one writer. */
final class Controls {
  final Governor governor;

  /** Control thread: the settings in force. */
  volatile Settings settings;

  /** Link: the bitrate that it can carry. */
  volatile int linkKbps = Integer.MAX_VALUE;

  private final AtomicBoolean keyFrameWanted = new AtomicBoolean();

  Controls(Settings settings, long now) {
    this.settings = settings;
    governor = new Governor(now);
  }

  /** A source that keeps no time loses nothing by waiting, so it gives the same bytes each run. */
  boolean isLossless() {
    return !settings.camera().paced() && SensorFactory.isPlayed(settings.camera());
  }

  int targetKbps() {
    int configured = settings.encoder().bitrateKbps();
    return isLossless() ? configured : Math.min(configured, linkKbps);
  }

  int effort() {
    boolean governed = settings.encoder().governor() && !isLossless();
    return governed ? governor.effort() : Encoder.FULL_EFFORT;
  }

  void requestKeyFrame() {
    keyFrameWanted.set(true);
  }

  boolean takeKeyFrameRequest() {
    return keyFrameWanted.getAndSet(false);
  }
}
