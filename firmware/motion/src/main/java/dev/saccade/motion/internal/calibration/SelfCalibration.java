package dev.saccade.motion.internal.calibration;

import dev.saccade.config.GyroSettings;
import dev.saccade.motion.Axes;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a window of measured frames, and now and then hands a copy of it to the solver. The
 * encoder's thread calls it; the solver runs on the executor, one window at a time.
 */
public final class SelfCalibration {
  private static final int MAX_FRAMES = 150;
  private static final long WINDOW_NANOS = 10_000_000_000L;
  private static final long SEARCHING_PERIOD_NANOS = 1_000_000_000;
  private static final long SETTLED_PERIOD_NANOS = 2_000_000_000L;

  /** At a low frame rate the period is longer, so that it has this many frames to judge by. */
  private static final int SETTLED_FRAMES = 40;

  /** While a verdict stands, there are rests between windows, each twice the one before. */
  private static final long FIRST_REST_NANOS = 3_000_000_000L;

  private static final long LONGEST_REST_NANOS = 4 * FIRST_REST_NANOS;

  private final GyroTrack track;
  private final GyroSettings settings;
  private final Executor executor;
  private final Consumer<Estimate> listener;
  private final Flow[] window = new Flow[MAX_FRAMES];
  private long frames;
  private long lastSolved;
  private long lastStirred;
  private long restNanos;
  private final boolean rests;
  private CalibrationState lastState = CalibrationState.NO_GYRO;
  private final double readoutMs;

  // The solver's, while it is busy.
  private final Flow[] windowCopy = new Flow[MAX_FRAMES];
  private final GyroTrack trackCopy = new GyroTrack();
  private final CalibrationSolver solver;

  private volatile boolean busy;
  private volatile Estimate estimate;

  /**
   * Starts at the first frame, from the settings and, where they are silent, the stored values.
   *
   * @param listener gets each new estimate, on the executor
   */
  public SelfCalibration(
      Grid grid,
      GyroTrack track,
      GyroSettings settings,
      Start start,
      Executor executor,
      Consumer<Estimate> listener) {
    this.track = track;
    this.settings = settings;
    this.executor = executor;
    this.listener = listener;
    solver = new CalibrationSolver(grid, trackCopy, settings, MAX_FRAMES);
    for (int i = 0; i < MAX_FRAMES; i++) {
      window[i] = new Flow();
      windowCopy[i] = new Flow();
    }
    lastSolved = start.time();
    lastStirred = start.time();
    rests = start.rests();
    readoutMs = settings.readoutMs().orElse(start.readoutNanos() * 1e-6);
    Calibration given = given(Optional.ofNullable(start.stored()));
    CalibrationState state =
        given == null ? CalibrationState.WAITING_FOR_MOTION : CalibrationState.CONFIGURED;
    estimate = new Estimate(state, given, start.time(), Long.MAX_VALUE);
  }

  /** The first frame's time and readout time, what was stored, and whether to save CPU time. */
  public record Start(long time, long readoutNanos, @Nullable Calibration stored, boolean rests) {}

  private @Nullable Calibration given(Optional<Calibration> stored) {
    Optional<Axes> axes = settings.axes().map(Axes::parse).or(() -> stored.map(Calibration::axes));
    Optional<Double> focalLength =
        settings.focalLengthPx().or(() -> stored.map(Calibration::focalLengthPx));
    if (axes.isEmpty() || focalLength.isEmpty()) {
      return null;
    }
    return new Calibration(
        axes.get(),
        focalLength.get(),
        settings.timeOffsetMs().or(() -> stored.map(Calibration::timeOffsetMs)).orElse(0.0),
        settings.clockDriftPpm().orElse(0.0),
        settings.bias().or(() -> stored.map(Calibration::bias)).orElse(Calibrations.NO_BIAS),
        settings.readoutMs().or(() -> stored.map(Calibration::readoutMs)).orElse(readoutMs),
        settings.distortion().or(() -> stored.map(Calibration::distortion)).orElse(0.0));
  }

  /** Any thread may ask. */
  public Estimate estimate() {
    return estimate;
  }

  /** The verdict on all windows so far, while the solver rests. */
  public Estimate overall() {
    return solver.overall(estimate);
  }

  /** Why it waits. */
  public Lack lack() {
    return solver.lack();
  }

  /** Hears of every predicted frame: whether the picture as a whole moved, and the hints failed. */
  public void watch(long time, boolean moved, boolean hintsFailed) {
    lastStirred = moved ? time : lastStirred;
    if (hintsFailed && estimate.state() == CalibrationState.LOCKED) {
      restNanos = 0;
    }
  }

  /** False for a frame that falls into a rest, or that a camera standing still would waste. */
  public boolean wants(long time) {
    boolean awake =
        isSearching() ? time - lastStirred <= SETTLED_PERIOD_NANOS : time - lastSolved >= restNanos;
    return settings.selfCalibrate() && (awake || !rests);
  }

  private boolean isSearching() {
    return estimate.state() == CalibrationState.WAITING_FOR_MOTION
        || estimate.state() == CalibrationState.CONFIGURED;
  }

  public void add(Flow flow) {
    if (flow.points() >= Flow.MIN_POINTS) {
      window[(int) (frames++ % MAX_FRAMES)].copyFrom(flow);
    }
    long burst = Math.clamp(SETTLED_FRAMES * flow.interval(), SETTLED_PERIOD_NANOS, WINDOW_NANOS);
    long period = isSearching() ? SEARCHING_PERIOD_NANOS : restNanos + burst;
    if (flow.time - lastSolved >= period && !busy) {
      boolean settled =
          rests && !isSearching() && (restNanos == 0 || estimate.state() == lastState);
      restNanos = settled ? Math.clamp(2 * restNanos, FIRST_REST_NANOS, LONGEST_REST_NANOS) : 0;
      lastState = estimate.state();
      solve(flow.time);
    }
  }

  /** Starts the solver on the window that ends now, unless it is busy. */
  public void solve(long now) {
    if (busy) {
      return;
    }
    lastSolved = now;
    List<Flow> flows = new ArrayList<>(MAX_FRAMES);
    for (long frame = Math.max(0, frames - MAX_FRAMES); frame < frames; frame++) {
      Flow flow = window[(int) (frame % MAX_FRAMES)];
      if (now - flow.time <= WINDOW_NANOS) {
        windowCopy[flows.size()].copyFrom(flow);
        flows.add(windowCopy[flows.size()]);
      }
    }
    if (!flows.isEmpty()) {
      track.copyTo(trackCopy);
      busy = true;
      executor.execute(() -> solveCopy(flows));
    }
  }

  private void solveCopy(List<Flow> flows) {
    try {
      Estimate next = solver.solve(estimate, flows, readoutMs);
      estimate = next;

      listener.accept(next);
    } finally {
      busy = false;
    }
  }
}
