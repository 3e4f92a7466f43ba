package dev.saccade.runtime;

import dev.saccade.config.EncoderSettings;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.link.GyroSample;
import dev.saccade.motion.MotionModel;
import dev.saccade.picture.internal.text.DateAndTime;
import dev.saccade.picture.internal.text.ElapsedTime;
import dev.saccade.picture.internal.text.Stamper;
import dev.saccade.picture.internal.text.TimeText;
import dev.saccade.runtime.file.EncoderConfigs;
import dev.saccade.runtime.internal.path.Alarms;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.internal.path.Notices;
import dev.saccade.runtime.internal.path.PicturePath;
import dev.saccade.runtime.internal.path.Steering;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * One unbroken chain of live frames: the picture's path, with the link as its outlet. It belongs to
 * the encoder's thread, but for {@link #abandon}.
 */
final class VideoStream implements Gyro.Sink, AutoCloseable {
  /** Who takes what a stream makes. They outlive it. */
  record Takers(
      VideoLink link,
      Snapshots snapshots,
      Notices notices,
      MotionReport motion,
      Counters counters) {}

  private final Feed feed;
  private final Controls controls;
  private final Takers takers;
  private final StreamNotices notices;
  private final PicturePath path;
  private final MotionModel motion;
  private final Alarms alarms;
  private final Encoder encoder;
  private final boolean reordered;
  private final List<GyroSample> unsentGyro = new ArrayList<>();

  private Settings settings;
  private int kbps;
  private int effort = Encoder.FULL_EFFORT;

  // Guarded by this, so that nothing leaves a stream once it has been abandoned.
  private boolean abandoned;
  private int framesInside;

  VideoStream(Feed feed, Hardware hardware, Controls controls, Takers takers) {
    this.feed = feed;
    this.controls = controls;
    this.takers = takers;
    settings = controls.settings;
    kbps = settings.encoder().bitrateKbps();
    notices = new StreamNotices(takers.notices());
    Path stateFolder = controls.isLossless() ? null : settings.device().stateDir();
    var use = new Steering.Use(true, true, stateFolder);
    path = new PicturePath(feed, SensorFactory.withSourceGyro(settings), use, notices);
    Steering steering = path.steering();
    motion = Objects.requireNonNull(steering.model());
    alarms = new Alarms(path.format(), notices);
    steering.onFindings(alarms);
    try {
      EncoderConfig config = EncoderConfigs.of(settings, path.format());
      reordered = config.reordersFrames();
      encoder =
          path.branch(
              List.of(
                  Stamper.of(path.format(), settings, timeText(hardware)),
                  Optional.of(this::offerSnapshot)),
              sink -> hardware.openEncoder(config, steering.hints(), sink),
              List.of(this::send, steering::learn, this::report));
    } catch (RuntimeException | Error e) {
      path.close();
      throw e;
    }
    takers.motion().begin(path.format(), steering);
  }

  private TimeText timeText(Hardware hardware) {
    return controls.isLossless()
        ? new ElapsedTime()
        : new DateAndTime(
            settings.picture(), hardware.clock(), hardware.wallClock(), DateAndTime.TIME_SERVICE);
  }

  Feed feed() {
    return feed;
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    path.steering().sample(timestamp, x, y, z, flags);
    if (settings.mqtt().embedGyro() && unsentGyro.size() < GyroFeed.CAPACITY) {
      double scale = 1.0 / Gyro.UNITS_PER_RADIAN;
      unsentGyro.add(new GyroSample(timestamp, x * scale, y * scale, z * scale));
    }
  }

  void encode(Frame frame) {
    synchronized (this) {
      if (abandoned) {
        takers.counters().dropped(Drop.RESTART, 1);
        return;
      }
      framesInside++;
    }
    followControls();
    path.code(frame);
  }

  /** Takes a frame for which the link has no room. A snapshot that waits is still taken. */
  void holdBack(Frame frame) {
    takers.counters().dropped(Drop.LINK, 1);
    if (takers.snapshots().isWanted()) {
      path.pass(frame);
    }
  }

  /** Applies, between two frames, all that needs no new stream. */
  @SuppressWarnings("ReferenceEquality") // Any change of settings is a new object.
  private void followControls() {
    Settings latest = controls.settings;
    if (latest != settings) {
      EncoderSettings before = settings.encoder();
      if (latest.encoder().keyint() != before.keyint()) {
        encoder.setKeyint(latest.encoder().keyint());
      }
      if (latest.encoder().qp() != before.qp()) {
        encoder.setQp(latest.encoder().qp());
      }
      if (!latest.detection().equals(settings.detection())) {
        motion.setDetection(latest.detection());
      }
      settings = latest;
    }
    if (controls.targetKbps() != kbps) {
      kbps = controls.targetKbps();
      encoder.setBitrate(kbps);
    }
    if (controls.effort() != effort) {
      effort = controls.effort();
      encoder.setEffort(effort);
    }
    if (controls.takeKeyFrameRequest()) {
      encoder.requestKeyFrame();
    }
  }

  /** An abandoned stream may have masks that are no longer enough. */
  private synchronized Frame offerSnapshot(Frame frame) {
    if (!abandoned) {
      takers.snapshots().offer(frame);
    }
    return frame;
  }

  private synchronized void send(EncodedFrame frame) {
    if (abandoned) {
      return;
    }
    framesInside--;
    if (frame.type() == EncodedFrame.Type.SKIPPED) {
      takers.counters().dropped(Drop.BITRATE, 1);
      return;
    }
    takers.counters().coded(frame);
    takers.link().send(frame, reordered, List.copyOf(unsentGyro));
    unsentGyro.clear();
  }

  private synchronized void report(EncodedFrame frame) {
    if (!abandoned && frame.type() != EncodedFrame.Type.SKIPPED) {
      takers.motion().add(frame.timestamp(), motion.state());
    }
  }

  /** Sends the frames that wait for B-frames. */
  void flush() {
    encoder.flush();
  }

  /**
   * From any thread. A hung encoder that wakes later must not write into its successor's chain.
   *
   * @return false if it had been abandoned before
   */
  synchronized boolean abandon() {
    if (abandoned) {
      return false;
    }
    abandoned = true;
    alarms.end();
    notices.end();
    takers.motion().clear();
    takers.counters().dropped(Drop.RESTART, framesInside);
    return true;
  }

  @Override
  public void close() {
    abandon();
    path.close();
  }
}
