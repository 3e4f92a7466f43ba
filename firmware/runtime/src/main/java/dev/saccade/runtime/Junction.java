package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Encoder;
import dev.saccade.hal.source.SensorFactory;
import java.util.OptionalDouble;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** What lies between the stages, and outlives any of them. Each field names its one writer. */
final class Junction {
  final Counters counters = new Counters();
  final FrameQueue frames = new FrameQueue(counters);
  final GyroFeed gyro = new GyroFeed();
  final Snapshots snapshots = new Snapshots();
  final MotionReport motion = new MotionReport();
  final Leftovers oldCamera = new Leftovers();
  final Leftovers oldEncoder = new Leftovers();
  final Governor governor;

  /** Control thread: the settings in force, of which the encoder follows some frame by frame. */
  volatile Settings settings;

  /** Link: the bitrate that it can carry. */
  volatile int linkKbps = Integer.MAX_VALUE;

  /** Camera: its own idea of its focal length. */
  volatile OptionalDouble focalLengthPx = OptionalDouble.empty();

  /** Encoder: the streams that take frames. A count, since one that hung may close late. */
  final AtomicInteger openStreams = new AtomicInteger();

  private final AtomicBoolean keyFrameWanted = new AtomicBoolean();
  private final CountDownLatch begun = new CountDownLatch(1);

  Junction(Settings settings, long now) {
    this.settings = settings;
    governor = new Governor(now);
  }

  /** A source that keeps no time loses nothing by waiting, so it gives the same bytes each run. */
  boolean isLossless() {
    return !settings.camera().paced() && SensorFactory.isPlayed(settings.camera());
  }

  boolean isEncoderOpen() {
    return openStreams.get() > 0;
  }

  boolean isReplay() {
    return settings.camera().source().startsWith("replay:");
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

  /** Lets the camera read its first frame. */
  void begin() {
    begun.countDown();
  }

  boolean awaitBegin(long nanos) throws InterruptedException {
    return begun.await(nanos, TimeUnit.NANOSECONDS);
  }
}
