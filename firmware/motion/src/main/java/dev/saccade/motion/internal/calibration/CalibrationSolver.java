package dev.saccade.motion.internal.calibration;

import dev.saccade.config.GyroSettings;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one window of frames, and what was believed before it, into a new belief. */
final class CalibrationSolver {
  /** A measured drift is extrapolated this far; a still camera gives nothing to check it by. */
  private static final long DRIFT_HORIZON_NANOS = 60_000_000_000L;

  /** A coarse offset further than this from the known one means that the clock has jumped. */
  private static final double MAX_SLIP_MS = 15;

  /** A lock outlasts this many windows that disagree: a lorry may fill the picture for a while. */
  private static final int TOLERATED_MISMATCHES = 2;

  /** With more windows against it than this, a window that matched did so by chance. */
  private static final int MAX_MISMATCHES_A_MATCH = 2;

  private final Grid grid;
  private final GyroTrack track;
  private final GyroSettings settings;
  private final CalibrationFit fit;
  private final ClockFit clock = new ClockFit();
  private int mismatchesInARow;
  private int mismatches;
  private int matches;
  private volatile Lack lack = Lack.DETAIL;

  CalibrationSolver(Grid grid, GyroTrack track, GyroSettings settings, int maxFrames) {
    this.grid = grid;
    this.track = track;
    this.settings = settings;
    fit = new CalibrationFit(grid, track, maxFrames);
  }

  /** Solves; {@code readoutMs} is the first guess for a camera that was never calibrated. */
  Estimate solve(Estimate before, List<Flow> flows, double readoutMs) {
    List<FlowChange> changes = FlowChange.among(flows);
    long epoch = centreOfMotion(flows, changes);
    Calibration known = before.at(epoch);
    double offsetMs = known == null ? settings.timeOffsetMs().orElse(0.0) : known.timeOffsetMs();
    MountingSearch.Verdict verdict =
        new MountingSearch(grid, track, flows, changes)
            .run(Math.round(offsetMs * 1e6), known == null ? null : known.axes());
    if (verdict.lack() != null && verdict.lack().compareTo(lack) > 0) {
      lack = verdict.lack();
    }
    boolean mismatch = verdict.state() == CalibrationState.MISMATCH;
    mismatchesInARow = mismatch ? mismatchesInARow + 1 : 0;
    mismatches += mismatch ? 1 : 0;
    if (verdict.match() != null) {
      return lock(startFrom(verdict.match(), known, readoutMs), epoch, flows, changes);
    }
    if (mismatchesInARow > (before.state() == CalibrationState.LOCKED ? TOLERATED_MISMATCHES : 0)) {
      return before.withState(CalibrationState.MISMATCH);
    }
    if (known == null) {
      return before.withState(verdict.state());
    }
    if (before.state() != CalibrationState.LOCKED || mismatch) {
      return before;
    }
    // The bias moves with temperature, and a still camera shows it best.
    long from = Math.min(epoch, before.driftUntil());
    return new Estimate(
        before.state(), fit.refineBias(known, epoch, flows), from, before.driftUntil());
  }

  /** What was missing in the window that came nearest to a verdict. */
  Lack lack() {
    return lack;
  }

  /** The latest estimate, in the state that the windows so far bear out between them. */
  Estimate overall(Estimate latest) {
    if (matches > 0 && matches * MAX_MISMATCHES_A_MATCH >= mismatches) {
      return latest.withState(CalibrationState.LOCKED);
    }
    return latest.withState(
        mismatches > 0 ? CalibrationState.MISMATCH : CalibrationState.WAITING_FOR_MOTION);
  }

  private Calibration startFrom(
      MountingSearch.Match match, @Nullable Calibration known, double readoutMs) {
    double offsetMs = match.offsetNanos() * 1e-6;
    boolean sameMounting = known != null && known.axes().equals(match.axes());
    if (known == null || !sameMounting || Math.abs(offsetMs - known.timeOffsetMs()) > MAX_SLIP_MS) {
      clock.forget();
    }
    if (known != null && sameMounting && matches > 0) {
      return Calibrations.withClock(known, offsetMs, known.clockDriftPpm());
    }
    fit.forget();
    return new Calibration(
        match.axes(),
        match.focalLength(),
        offsetMs,
        settings.clockDriftPpm().orElse(0.0),
        known == null ? settings.bias().orElse(Calibrations.NO_BIAS) : known.bias(),
        known == null ? readoutMs : known.readoutMs(),
        known == null ? settings.distortion().orElse(0.0) : known.distortion());
  }

  private Estimate lock(Calibration start, long epoch, List<Flow> flows, List<FlowChange> changes) {
    Calibration fitted = fit.refineBias(fit.refine(start, epoch, flows, changes), epoch, flows);
    ClockFit.Line line =
        clock.add(epoch, fitted.timeOffsetMs(), fit.offsetWeight(), start.clockDriftPpm());
    matches++;
    return new Estimate(
        CalibrationState.LOCKED,
        Calibrations.withClock(fitted, line.offsetMs(), line.driftPpm()),
        line.time(),
        flows.getLast().time + DRIFT_HORIZON_NANOS);
  }

  /** The time to which a window's offset belongs: the middle of its motion. */
  private static long centreOfMotion(List<Flow> flows, List<FlowChange> changes) {
    long last = flows.getLast().time;
    double total = 1e-9;
    double moment = 0;
    for (FlowChange change : changes) {
      double size = Math.abs(change.tilt()) + Math.abs(change.pan());
      total += size;
      moment += size * (flows.get(change.newer()).time - last);
    }
    return last + Math.round(moment / total);
  }
}
