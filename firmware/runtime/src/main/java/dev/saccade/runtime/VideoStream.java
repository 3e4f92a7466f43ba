package dev.saccade.runtime;

import dev.saccade.config.EncoderSettings;
import dev.saccade.config.GyroSettings;
import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.Profile;
import dev.saccade.encoder.Tool;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.link.GyroSample;
import dev.saccade.motion.Detection;
import dev.saccade.motion.MotionModel;
import dev.saccade.motion.MotionState;
import dev.saccade.runtime.file.EncoderConfigs;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * One unbroken chain of frames: an encoder, and the motion model that steers it and learns from it.
 * It belongs to the encoder's thread, but for {@link #abandon}.
 */
final class VideoStream implements AutoCloseable {
  private final VideoFormat format;
  private final Junction junction;
  private final Outlet outlet;
  private final MotionModel motion;
  private final Encoder encoder;
  private final boolean reordered;
  private final Gyro.Sink gyroSink = this::onGyro;
  private final List<GyroSample> unsentGyro = new ArrayList<>();

  private Settings settings;
  private int kbps;
  private int effort = Encoder.FULL_EFFORT;

  // Guarded by this, so that nothing leaves a stream once it has been abandoned.
  private boolean abandoned;
  private int framesInside;
  private boolean moving;

  VideoStream(VideoFormat format, Hardware hardware, Junction junction, Outlet outlet) {
    this.format = format;
    this.junction = junction;
    this.outlet = outlet;
    settings = junction.settings;
    kbps = settings.encoder().bitrateKbps();
    EncoderConfig config = EncoderConfigs.of(settings, format);
    reordered =
        config.profile() != Profile.BASELINE
            && config.tools().getOrDefault(Tool.B_FRAMES, config.preset() == Preset.QUALITY);
    motion = openMotion(format, settings, junction);
    try {
      encoder = hardware.openEncoder(config, motion, this::onFrame);
    } catch (RuntimeException | Error e) {
      motion.close();
      throw e;
    }
    motion.onDetection(this::onDetection);
    junction.openStreams.incrementAndGet();
  }

  private static MotionModel openMotion(VideoFormat format, Settings settings, Junction junction) {
    Settings known = SensorFactory.withSourceGyro(settings);
    OptionalDouble lens = junction.focalLengthPx;
    // With the mounting given, the camera's own figure is enough for hints from the first frame.
    if (known.gyro().axes().isPresent()
        && known.gyro().focalLengthPx().isEmpty()
        && lens.isPresent()) {
      known = known.with("gyro.focal_length_px=" + lens.getAsDouble());
    }
    GyroSettings gyro = known.gyro();
    if (junction.isLossless()) {
      return MotionModel.forFile(format.width(), format.height(), gyro, settings.detection());
    }
    return MotionModel.live(
        format.width(), format.height(), gyro, settings.detection(), settings.device().stateDir());
  }

  VideoFormat format() {
    return format;
  }

  /** Hands the model the samples that came before a frame, whether or not that frame is coded. */
  void feedGyro(long position) {
    junction.gyro.deliver(position, gyroSink);
  }

  private void onGyro(long timestamp, int x, int y, int z, int flags) {
    motion.sample(timestamp, x, y, z, flags);
    if (settings.mqtt().embedGyro() && unsentGyro.size() < GyroFeed.CAPACITY) {
      double scale = 1.0 / Gyro.UNITS_PER_RADIAN;
      unsentGyro.add(new GyroSample(timestamp, x * scale, y * scale, z * scale));
    }
  }

  void encode(FrameQueue.Slot slot) {
    synchronized (this) {
      if (abandoned) {
        junction.counters.dropped(Drop.RESTART, 1);
        return;
      }
      framesInside++;
    }
    followControls();
    motion.addFrame(slot.picture, slot.frame.timestamp(), slot.frame.readoutNanos());
    encoder.encode(slot.picture, slot.frame.timestamp());
  }

  /** Applies, between two frames, all that needs no new stream. */
  @SuppressWarnings("ReferenceEquality") // Any change of settings is a new object.
  private void followControls() {
    Settings latest = junction.settings;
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
    if (junction.targetKbps() != kbps) {
      kbps = junction.targetKbps();
      encoder.setBitrate(kbps);
    }
    if (junction.effort() != effort) {
      effort = junction.effort();
      encoder.setEffort(effort);
    }
    if (junction.takeKeyFrameRequest()) {
      encoder.requestKeyFrame();
    }
  }

  private void onFrame(EncodedFrame frame) {
    motion.addEncoded(frame);
    MotionState state = motion.state();
    synchronized (this) {
      if (abandoned) {
        return;
      }
      framesInside--;
      if (frame.type() == EncodedFrame.Type.SKIPPED) {
        junction.counters.dropped(Drop.BITRATE, 1);
        return;
      }
      junction.counters.coded(frame);
      junction.motion.add(frame.timestamp(), state);
      outlet.send(frame, reordered, List.copyOf(unsentGyro));
    }
    unsentGyro.clear();
  }

  private synchronized void onDetection(Detection detection) {
    if (!abandoned) {
      moving = detection.moving();
      outlet.detected(detection, format);
    }
  }

  /** Sends the frames that wait for B-frames. */
  void flush() {
    encoder.flush();
  }

  /** From any thread. A hung encoder that wakes later must not write into its successor's chain. */
  synchronized void abandon() {
    if (abandoned) {
      return;
    }
    if (moving) {
      onDetection(new Detection(0, false, List.of()));
    }
    abandoned = true;
    junction.openStreams.decrementAndGet();
    junction.motion.clear();
    junction.counters.dropped(Drop.RESTART, framesInside);
  }

  @Override
  public void close() {
    abandon();
    try (motion) {
      encoder.close();
    }
  }
}
