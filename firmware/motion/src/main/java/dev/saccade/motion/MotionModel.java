package dev.saccade.motion;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.GyroSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Gyro;
import dev.saccade.motion.internal.calibration.CalibrationStore;
import dev.saccade.motion.internal.calibration.Calibrations;
import dev.saccade.motion.internal.calibration.Estimate;
import dev.saccade.motion.internal.calibration.SelfCalibration;
import dev.saccade.motion.internal.flow.BlockMatch;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.FlowSampler;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.flow.LumaHistory;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.hints.HintField;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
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
  private final Grid grid;
  private final GyroSettings gyroSettings;
  private final @Nullable ExecutorService worker;
  private final @Nullable CalibrationStore store;
  private final @Nullable Calibration stored;

  private final GyroTrack track = new GyroTrack();
  private final HintField hints;
  private final LumaHistory pictures;
  private final FrameVectors vectors;
  private final BlockMatch match;
  private final FlowSampler sampler;
  private final Detector detector;
  private @Nullable Estimate adopted;
  private boolean rests = true;
  private long firstTime = Long.MIN_VALUE;
  private long newestTime = Long.MIN_VALUE;

  private volatile @Nullable SelfCalibration calibration;
  private volatile DetectionSettings detectionSettings;
  private volatile Consumer<Detection> listener = detection -> {};

  private final LatestFigures latest = new LatestFigures();

  private MotionModel(
      Grid grid,
      GyroSettings gyro,
      DetectionSettings detection,
      @Nullable ExecutorService worker,
      @Nullable CalibrationStore store) {
    this.grid = grid;
    this.worker = worker;
    this.store = store;
    gyroSettings = gyro;
    detectionSettings = detection;
    stored = store != null && gyroSettings.selfCalibrate() ? store.load() : null;
    hints = new HintField(grid, track);
    pictures = new LumaHistory(grid);
    vectors = new FrameVectors(grid);
    match = new BlockMatch(grid);
    sampler = new FlowSampler(grid, match);
    detector = new Detector(grid, match, detectionSettings, event -> listener.accept(event));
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
    Grid grid = new Grid(width, height);
    return new MotionModel(
        grid,
        gyro,
        detection,
        newWorker(),
        stateFolder == null ? null : new CalibrationStore(stateFolder, grid));
  }

  /** Holds one window at a time, and drops one that comes after {@link #close}. */
  private static ExecutorService newWorker() {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new ArrayBlockingQueue<>(1),
        Thread.ofPlatform().name("saccade-calibration").daemon().factory(),
        new ThreadPoolExecutor.DiscardPolicy());
  }

  /** For a file: all work is done in the caller's thread, so each run gives the same hints. */
  public static MotionModel forFile(
      int width, int height, GyroSettings gyro, DetectionSettings detection) {
    return new MotionModel(new Grid(width, height), gyro, detection, null, null);
  }

  /**
   * Sets who hears of detections, on the encoder's thread: at most five a second, and each edge.
   */
  public void onDetection(Consumer<Detection> listener) {
    this.listener = listener;
  }

  /** Takes effect from the next frame. */
  public void setDetection(DetectionSettings settings) {
    detectionSettings = settings;
  }

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    if (gyroSettings.enabled()) {
      track.add(timestamp, x, y, z, flags);
    }
  }

  /**
   * Takes a picture just before the encoder does.
   *
   * @param timestamp the middle of the centre row's exposure
   * @param readoutNanos the rolling shutter's time, if the camera knows it; else 0
   */
  public void addFrame(Picture picture, long timestamp, long readoutNanos) {
    if (picture.width() != grid.width() || picture.height() != grid.height()) {
      throw new IllegalArgumentException("the picture is not of the model's size");
    }
    firstTime = firstTime == Long.MIN_VALUE ? timestamp : firstTime;
    if (calibration == null && !track.isEmpty()) {
      calibration =
          new SelfCalibration(
              grid,
              track,
              gyroSettings,
              new SelfCalibration.Start(firstTime, readoutNanos, stored, rests),
              worker == null ? Runnable::run : worker,
              store == null ? estimate -> {} : store::offer);
      adoptCalibration();
    }
    if (detectionSettings.enabled() || calibrates(timestamp)) {
      pictures.add(picture, timestamp);
    }
  }

  private boolean calibrates(long time) {
    SelfCalibration calibration = this.calibration;
    return calibration != null && calibration.wants(time);
  }

  @Override
  public Trust predict(long timestamp, long referenceTimestamp, int[] vectors) {
    return hints.predict(timestamp, referenceTimestamp, vectors);
  }

  /** Takes each frame that the encoder hands to its sink. */
  public void addEncoded(EncodedFrame frame) {
    long time = frame.timestamp();
    if (frame.type() == EncodedFrame.Type.SKIPPED) {
      pictures.release(time - 1, time);
    }
    if (time <= newestTime || frame.type() == EncodedFrame.Type.SKIPPED) {
      return; // A B-frame lies behind a frame that has told more already.
    }
    newestTime = time;
    detector.configure(detectionSettings);
    long referenceTime = frame.motion().referenceTimestamp();
    boolean predicted = frame.type() != EncodedFrame.Type.IDR && referenceTime < time;
    if (predicted) {
      analyse(frame);
    } else {
      detector.skip(time);
    }
    detector.advance(time);
    latest.take(frame, predicted ? hints : null, detector);
    if (frame.isReference()) {
      pictures.release(Long.MIN_VALUE, time - 1);
    } else {
      pictures.release(referenceTime, time);
    }
  }

  private void analyse(EncodedFrame frame) {
    SelfCalibration calibration = this.calibration;
    boolean looks = detector.wantsLook(frame.timestamp());
    if (calibration == null && !looks) {
      return;
    }
    vectors.read(frame.motion(), frame.timestamp());
    hints.score(vectors);
    if (calibration != null) {
      boolean moved = frame.motion().globalX() != 0 || frame.motion().globalY() != 0;
      calibration.watch(vectors.time, moved, moved && hints.trust() == Trust.NONE);
    }
    byte[] picture = pictures.at(vectors.time);
    byte[] reference = pictures.at(vectors.referenceTime);
    if (picture != null && reference != null && (looks || calibrates(vectors.time))) {
      match.setPictures(picture, reference);
      Flow flow = sampler.sample(vectors);
      if (looks) {
        int[] rotation =
            hints.trust() == Trust.NONE
                ? null
                : hints.rotation(vectors.time, vectors.referenceTime);
        detector.look(vectors, flow, sampler.noise(), rotation);
      }
      if (calibration != null && calibrates(vectors.time)) {
        calibration.add(flow);
      }
    }
    // In this order the travel is always measured against the calibration that it will be added to.
    adoptCalibration();
    hints.learn(vectors);
  }

  @SuppressWarnings("ReferenceEquality") // Any new estimate is a new object.
  private void adoptCalibration() {
    SelfCalibration calibration = this.calibration;
    Estimate estimate = calibration == null ? null : calibration.estimate();
    if (estimate != adopted && estimate != null && estimate.calibration() != null) {
      hints.calibrate(
          Calibrations.toFixed(estimate.calibration(), estimate.epoch(), estimate.driftUntil()),
          estimate.state());
    }
    adopted = estimate;
  }

  /** The model as it stood after its latest frame. */
  public MotionState state() {
    SelfCalibration calibration = this.calibration;
    return latest.toState(calibration == null ? null : calibration.estimate());
  }

  /** Calibrates from every frame, whatever it costs. To be called before the first. */
  void calibrateWithoutRest() {
    rests = false;
  }

  /** Ends a file, and judges all of it. The offset is the first frame's, as settings have it. */
  Estimate finishCalibration() {
    SelfCalibration calibration = this.calibration;
    if (calibration == null) {
      return new Estimate(CalibrationState.NO_GYRO, null, firstTime, firstTime);
    }
    calibration.solve(newestTime);
    Estimate verdict = calibration.overall();
    return new Estimate(verdict.state(), verdict.at(firstTime), firstTime, Long.MAX_VALUE);
  }

  Grid grid() {
    return grid;
  }

  /** Writes the hints as the encoder was offered them, or would have been; false without any. */
  boolean hintsFor(EncodedFrame frame, int[] vectors) {
    long referenceTime = frame.motion().referenceTimestamp();
    return referenceTime != frame.timestamp()
        && hints.fillAsScored(frame.timestamp(), referenceTime, vectors);
  }

  /** Ends the model's thread, once it has stored what it was storing. */
  @Override
  public void close() {
    if (worker != null) {
      worker.close();
    }
  }
}
