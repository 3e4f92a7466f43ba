package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.Calibration;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.maths.LeastSquares;
import dev.saccade.motion.internal.maths.Sample;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Calibration's fine step: robust Gauss-Newton over every measured point. What it has learnt of the
 * lens and the shutter is the prior for the next window, so a poor window changes little.
 */
final class CalibrationFit {
  private static final int FOCAL = 0;
  private static final int OFFSET = 1;
  private static final int READOUT = 2;
  private static final int DISTORTION = 3;

  /** One over the variance of a first guess: at the focal length's ratio, ms, ms and distortion. */
  private static final double[] VAGUE = {1 / 0.09, 1 / 400.0, 1 / 100.0, 1 / 0.01};

  private static final double[] STEPS = {1e-3, 0.05, 0.05, 1e-3};
  private static final double[] VAGUE_BIAS = {100, 100, 100};
  private static final double[] BIAS_STEPS = {1e-4, 1e-4, 1e-4};

  private static final int MAX_ROUNDS = 6;

  /** A round whose every move is under this many differentiation steps is the last. */
  private static final double SETTLED_STEPS = 6;

  /** The share of the prior that each window keeps, so that a zoom or a refocus is followed. */
  private static final double MEMORY = 0.5;

  /** Points of one frame err together: about this many count as one measurement. */
  private static final double SHARED_ERROR = 16;

  private static final double MIN_SPREAD_PX = 0.03;
  private static final double MAX_BIAS = 1;
  private static final double MAX_READOUT_MS = 200;
  private static final int VALUES = 2 * Flow.CELLS;
  private static final int BIAS_FRAME_STEP = 3;

  private final Grid grid;
  private final RotationModel model;
  private final double[][] predicted;
  private final double[] misses;
  private final double[][] shiftedMisses;
  private final Sample sizes;
  private double[] firmness = VAGUE.clone();

  CalibrationFit(Grid grid, GyroTrack track, int maxFrames) {
    this.grid = grid;
    model = new RotationModel(grid, track);
    predicted = new double[maxFrames][VALUES];
    misses = new double[maxFrames * VALUES];
    shiftedMisses = new double[VAGUE.length][misses.length];
    sizes = new Sample(misses.length);
  }

  /** Drops the prior, for a mounting that is new. */
  void forget() {
    firmness = VAGUE.clone();
  }

  /** One over the variance, in ms, of the last fit's offset. */
  double offsetWeight() {
    return firmness[OFFSET];
  }

  /** Fits the focal length, the offset at {@code epoch}, the readout time and the distortion. */
  Calibration refine(Calibration start, long epoch, List<Flow> flows, List<FlowChange> changes) {
    for (int i = 0; i < firmness.length; i++) {
      firmness[i] = i == OFFSET ? VAGUE[i] : Math.max(VAGUE[i], MEMORY * firmness[i]);
    }
    double[] moves =
        minimise(
            STEPS,
            firmness,
            changes.size() * VALUES,
            (tried, out) -> missedChanges(moved(start, tried), epoch, flows, changes, out));
    return moved(start, moves);
  }

  /** Fits the bias, to the motion itself. Steady travel cannot be told from it. */
  Calibration refineBias(Calibration start, long epoch, List<Flow> flows) {
    double[] moves =
        minimise(
            BIAS_STEPS,
            VAGUE_BIAS.clone(),
            flows.size() / BIAS_FRAME_STEP * VALUES,
            (tried, out) -> missedMotion(biased(start, tried), epoch, flows, out));
    return biased(start, moves);
  }

  private Calibration moved(Calibration from, double[] moves) {
    double focal = from.focalLengthPx() * Math.clamp(1 + moves[FOCAL], 0.5, 2);
    // Past this bend the corners would see backwards.
    double cornerSquared = (grid.width() * grid.width() + grid.height() * grid.height()) / 4.0;
    double strongest = Math.max(-0.5, -0.9 * focal * focal / cornerSquared);
    return new Calibration(
        from.axes(),
        focal,
        from.timeOffsetMs() + moves[OFFSET],
        from.clockDriftPpm(),
        from.bias(),
        Math.clamp(from.readoutMs() + moves[READOUT], -MAX_READOUT_MS, MAX_READOUT_MS),
        Math.clamp(from.distortion() + moves[DISTORTION], strongest, 0.2));
  }

  private static Calibration biased(Calibration from, double[] moves) {
    Double[] bias = new Double[3];
    for (int axis = 0; axis < 3; axis++) {
      bias[axis] = Math.clamp(from.bias().get(axis) + moves[axis], -MAX_BIAS, MAX_BIAS);
    }
    return new Calibration(
        from.axes(),
        from.focalLengthPx(),
        from.timeOffsetMs(),
        from.clockDriftPpm(),
        List.of(bias),
        from.readoutMs(),
        from.distortion());
  }

  private void missedChanges(
      Calibration tried, long epoch, List<Flow> flows, List<FlowChange> changes, double[] out) {
    for (int i = 0; i < flows.size(); i++) {
      miss(tried, epoch, flows.get(i), predicted[i]);
    }
    int at = 0;
    for (FlowChange change : changes) {
      double[] newer = predicted[change.newer()];
      double[] older = predicted[change.older()];
      for (int i = 0; i < VALUES; i++) {
        out[at++] = newer[i] - change.scale() * older[i];
      }
    }
  }

  private void missedMotion(Calibration tried, long epoch, List<Flow> flows, double[] out) {
    for (int i = 0; i < flows.size() / BIAS_FRAME_STEP; i++) {
      miss(tried, epoch, flows.get(i * BIAS_FRAME_STEP), predicted[0]);
      System.arraycopy(predicted[0], 0, out, i * VALUES, VALUES);
    }
  }

  private void miss(Calibration tried, long epoch, Flow flow, double[] out) {
    model.predict(tried, epoch, flow, out);
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      out[2 * cell] -= flow.x[cell];
      out[2 * cell + 1] -= flow.y[cell];
    }
  }

  /**
   * Finds the moves from the start that make the misses small, under Cauchy's loss.
   *
   * @param prior how firmly each move is held to zero; receives how firmly it is held afterwards
   */
  private double[] minimise(
      double[] steps, double[] prior, int count, BiConsumer<double[], double[]> missesAt) {
    double[] moves = new double[steps.length];
    double[] change = new double[steps.length];
    double[] held = prior.clone();
    LeastSquares problem = new LeastSquares(steps.length);
    boolean settled = false;
    for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
      problem.clear();
      missesAt.accept(moves, misses);
      for (int i = 0; i < steps.length; i++) {
        double[] shifted = moves.clone();
        shifted[i] += steps[i];
        missesAt.accept(shifted, shiftedMisses[i]);
        problem.addPrior(i, -moves[i], held[i]);
      }
      addMisses(problem, steps, count);
      for (int i = 0; i < steps.length; i++) {
        prior[i] = problem.weightOf(i);
      }
      problem.solve(change);
      settled = true;
      for (int i = 0; i < steps.length; i++) {
        moves[i] += change[i];
        settled &= Math.abs(change[i]) < SETTLED_STEPS * steps[i];
      }
    }
    return moves;
  }

  private void addMisses(LeastSquares problem, double[] steps, int count) {
    sizes.clear();
    for (int at = 0; at < count; at++) {
      if (!Double.isNaN(misses[at])) {
        sizes.add(Math.abs(misses[at]));
      }
    }
    double spread = Math.max(2 * sizes.median(), MIN_SPREAD_PX);
    double[] slopes = new double[steps.length];
    for (int at = 0; at < count; at++) {
      double sum = 0;
      for (int i = 0; i < steps.length; i++) {
        slopes[i] = (shiftedMisses[i][at] - misses[at]) / steps[i];
        sum += slopes[i];
      }
      if (!Double.isNaN(sum)) {
        double weight = 1 / (SHARED_ERROR * (spread * spread + misses[at] * misses[at]));
        problem.add(slopes, -misses[at], weight);
      }
    }
  }
}
