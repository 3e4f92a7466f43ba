package dev.saccade.motion.internal;

import dev.saccade.config.DetectionSettings;
import dev.saccade.config.GyroSettings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.hal.Gyro;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.MotionState;
import dev.saccade.motion.internal.calibration.CalibrationStore;
import dev.saccade.motion.internal.calibration.Calibrations;
import dev.saccade.motion.internal.calibration.Estimate;
import dev.saccade.motion.internal.calibration.Lack;
import dev.saccade.motion.internal.calibration.SelfCalibration;
import dev.saccade.motion.internal.calibration.SensorFlow;
import dev.saccade.motion.internal.detection.Detector;
import dev.saccade.motion.internal.detection.Findings;
import dev.saccade.motion.internal.flow.BlockMatch;
import dev.saccade.motion.internal.flow.FlowSampler;
import dev.saccade.motion.internal.flow.FrameVectors;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.flow.LumaHistory;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.hints.HintField;
import dev.saccade.motion.internal.view.Viewpoint;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What {@link dev.saccade.motion.MotionModel} does, for a picture that may be turned or steadied.
 */
public final class MotionCore implements MotionHints, Gyro.Sink, AutoCloseable {
  private final Viewpoint viewpoint;
  private final Grid grid;
  private final GyroSettings gyroSettings;
  private final @Nullable ExecutorService worker;
  private final @Nullable CalibrationStore store;
  private final @Nullable Calibration stored;

  private final GyroTrack track;
  private final HintField hints;
  private final LumaHistory pictures;
  private final FrameVectors vectors;
  private final BlockMatch match;
  private final FlowSampler sampler;
  private final SensorFlow sensorFlow;
  private final Detector detector;
  private @Nullable Estimate adopted;
  private boolean rests = true;
  private boolean hadPredicted;
  private boolean hadHints;
  private long firstTime = Long.MIN_VALUE;
  private long newestTime = Long.MIN_VALUE;

  private volatile @Nullable SelfCalibration calibration;
  private volatile DetectionSettings detectionSettings;
  private volatile Consumer<Findings> listener = findings -> {};

  private final LatestFigures latest = new LatestFigures();

  /**
   * @param live whether calibration is solved on a thread of the model's own; else all work is done
   *     in the caller's, and each run gives the same hints
   * @param stateFolder where the calibration is kept across restarts; null for nowhere
   */
  public MotionCore(
      Viewpoint viewpoint,
      GyroSettings gyro,
      DetectionSettings detection,
      boolean live,
      @Nullable Path stateFolder) {
    this.viewpoint = viewpoint;
    grid = viewpoint.coded();
    track = viewpoint.track();
    worker = live ? newWorker() : null;
    store = stateFolder == null ? null : new CalibrationStore(stateFolder, viewpoint.sensor());
    gyroSettings = gyro;
    detectionSettings = detection;
    stored = store != null && gyroSettings.selfCalibrate() ? store.load() : null;
    hints = new HintField(viewpoint);
    pictures = new LumaHistory(grid);
    vectors = new FrameVectors(grid);
    match = new BlockMatch(grid);
    sampler = new FlowSampler(grid, match, viewpoint.orientation().sideways());
    sensorFlow = new SensorFlow(viewpoint);
    detector =
        new Detector(grid.width(), grid.height(), detection, findings -> listener.accept(findings));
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

  /** Sets who hears from the detector, on the encoder's thread. */
  public void onFindings(Consumer<Findings> listener) {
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

  /** Starts calibration once there are samples, so that its first values serve this frame. */
  public void expect(long timestamp, long readoutNanos) {
    firstTime = firstTime == Long.MIN_VALUE ? timestamp : firstTime;
    if (calibration == null && !track.isEmpty()) {
      calibration =
          new SelfCalibration(
              viewpoint.sensor(),
              track,
              gyroSettings,
              new SelfCalibration.Start(firstTime, readoutNanos, stored, rests),
              worker == null ? Runnable::run : worker,
              store == null ? estimate -> {} : store::offer);
      adoptCalibration();
    }
  }

  /** Takes a picture just before the encoder does. */
  public void addFrame(Picture picture, long timestamp, long readoutNanos) {
    if (picture.width() != grid.width() || picture.height() != grid.height()) {
      throw new IllegalArgumentException("the picture is not of the model's size");
    }
    expect(timestamp, readoutNanos);
    detector.configure(detectionSettings);
    detector.see(picture, timestamp);
    if (calibrates(timestamp)) {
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
    boolean skipped = frame.type() == EncodedFrame.Type.SKIPPED;
    if (skipped) {
      pictures.release(time - 1, time);
    }
    if (time <= newestTime || skipped) {
      detector.judge(frame, null);
      return; // A B-frame lies behind a frame that has told more already.
    }
    newestTime = time;
    long referenceTime = frame.motion().referenceTimestamp();
    boolean predicted = frame.type() != EncodedFrame.Type.IDR && referenceTime < time;
    hadPredicted |= predicted;
    hadHints |= frame.hintTrust() != Trust.NONE;
    SelfCalibration calibration = this.calibration;
    if (predicted && calibration != null) {
      analyse(frame, calibration);
    }
    boolean trusted = predicted && hints.trust() != Trust.NONE;
    detector.judge(frame, trusted ? hints.rotation(time, referenceTime) : null);
    latest.take(frame, predicted ? hints : null, detector);
    if (frame.isReference()) {
      pictures.release(Long.MIN_VALUE, time - 1);
    } else {
      pictures.release(referenceTime, time);
    }
  }

  private void analyse(EncodedFrame frame, SelfCalibration calibration) {
    vectors.read(frame.motion(), frame.timestamp());
    hints.score(vectors);
    boolean moved =
        frame.motion().globalX() != 0
            || frame.motion().globalY() != 0
            || sensorFlow.hidesMotion(vectors.time, vectors.referenceTime);
    calibration.watch(vectors.time, moved, moved && hints.trust() == Trust.NONE);
    byte[] picture = pictures.at(vectors.time);
    byte[] reference = pictures.at(vectors.referenceTime);
    if (picture != null && reference != null && calibration.wants(vectors.time)) {
      match.setPictures(picture, reference);
      calibration.add(sensorFlow.of(sampler.sample(vectors)));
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
    } else if (estimate != adopted && estimate != null) {
      viewpoint.calibrate(null, estimate.state());
    }
    adopted = estimate;
  }

  /** The model as it stood after its latest frame. */
  public MotionState state() {
    SelfCalibration calibration = this.calibration;
    return latest.toState(calibration == null ? null : calibration.estimate());
  }

  /** Calibrates from every frame, whatever it costs. To be called before the first. */
  public void calibrateWithoutRest() {
    rests = false;
  }

  /** Ends a file, and judges all of it. The offset is the first frame's, as settings have it. */
  public Estimate finishCalibration() {
    SelfCalibration calibration = this.calibration;
    if (calibration == null) {
      return new Estimate(CalibrationState.NO_GYRO, null, firstTime, firstTime);
    }
    calibration.solve(newestTime);
    Estimate verdict = calibration.overall();
    return new Estimate(verdict.state(), verdict.at(firstTime), firstTime, Long.MAX_VALUE);
  }

  /** Why calibration has no verdict, if it has none. */
  public Lack lack() {
    SelfCalibration calibration = this.calibration;
    return calibration == null ? Lack.SAMPLES : calibration.lack();
  }

  /** For the end of a file: the cause and its fix, if there were frames to hint and none was. */
  public Optional<String> whyNoHints() {
    if (!hadPredicted || hadHints) {
      return Optional.empty();
    }
    CalibrationState state = viewpoint.state();
    if (state == CalibrationState.MISMATCH || hints.everScored()) {
      return Optional.of(
          "it does not match the video: check that the log belongs to it, that the camera's own stabilisation was off, and the [gyro] settings");
    }
    if (state != CalibrationState.WAITING_FOR_MOTION) {
      return Optional.of(Lack.SAMPLES.advice());
    }
    return Optional.of(
        gyroSettings.selfCalibrate()
            ? "it could not be calibrated, as " + lack().advice()
            : "gyro.self_calibrate is off: turn it on, or set gyro.axes and gyro.focal_length_px");
  }

  public Grid grid() {
    return grid;
  }

  /** Writes the hints as the encoder was offered them, or would have been; false without any. */
  public boolean hintsFor(EncodedFrame frame, int[] vectors) {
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
