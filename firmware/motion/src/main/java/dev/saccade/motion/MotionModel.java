package dev.saccade.motion;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.GyroSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Gyro;
import dev.saccade.motion.internal.MotionCore;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Viewpoint;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gyro samples and final vectors in; motion hints, a calibration and detections out.
 *
 * {@snippet :
 * Encoder encoder = Encoder.open(config, model, frame -> model.addEncoded(frame));
 * gyro.drain(model);
 * model.addFrame(picture, frame.timestamp(), frame.readoutNanos());
 * encoder.encode(picture, frame.timestamp());
 * }
 *
 * <p>Times are nanoseconds, rising. The encoder's thread adds frames; any thread may add samples,
 * change the detection settings and read the state.
 */
public final class MotionModel implements MotionHints, Gyro.Sink, AutoCloseable {
  private final MotionCore core;

  /** For Saccade's own modules: {@link MotionCore} is no part of the stable interface. */
  public MotionModel(MotionCore core) {
    this.core = core;
  }

  /**
   * For a live camera: calibration is solved and stored on a thread of the model's own.
   *
   * @param stateFolder where the calibration is kept across restarts; null for nowhere
   */
  public static MotionModel live(
      int width,
      int height,
      GyroSettings gyro,
      DetectionSettings detection,
      @Nullable Path stateFolder) {
    Viewpoint viewpoint = new Viewpoint(new Grid(width, height));
    return new MotionModel(new MotionCore(viewpoint, gyro, detection, true, stateFolder));
  }

  /** For a file: all work is done in the caller's thread, so each run gives the same hints. */
  public static MotionModel forFile(
      int width, int height, GyroSettings gyro, DetectionSettings detection) {
    Viewpoint viewpoint = new Viewpoint(new Grid(width, height));
    return new MotionModel(new MotionCore(viewpoint, gyro, detection, false, null));
  }

  /**
   * Sets who hears of detections, on the encoder's thread: at most five a second, and each edge.
   */
  public void onDetection(Consumer<Detection> listener) {
    core.onFindings(findings -> {
      if (findings.announces()) {
        listener.accept(findings.detection());
      }
    });
  }

  /** Takes effect from the next frame. */
  public void setDetection(DetectionSettings settings) {
    core.setDetection(settings);
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    core.sample(timestamp, x, y, z, flags);
  }

  /**
   * Takes a picture just before the encoder does.
   *
   * @param timestamp the middle of the centre row's exposure
   * @param readoutNanos the rolling shutter's time, if the camera knows it; else 0
   */
  public void addFrame(Picture picture, long timestamp, long readoutNanos) {
    core.addFrame(picture, timestamp, readoutNanos);
  }

  @Override
  public Trust predict(long timestamp, long referenceTimestamp, int[] vectors) {
    return core.predict(timestamp, referenceTimestamp, vectors);
  }

  /** Takes each frame that the encoder hands to its sink. */
  public void addEncoded(EncodedFrame frame) {
    core.addEncoded(frame);
  }

  /** The model as it stood after its latest frame. */
  public MotionState state() {
    return core.state();
  }

  MotionCore core() {
    return core;
  }

  /** Ends the model's thread, once it has stored what it was storing. */
  @Override
  public void close() {
    core.close();
  }
}
