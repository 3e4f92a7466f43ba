package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.Axes;
import dev.saccade.motion.CalibrationState;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import dev.saccade.motion.internal.maths.Sample;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calibration's coarse step: tries every mounting at every time offset, by correlation. */
final class MountingSearch {
  /** Offsets are tried this far to each side of the one in use. */
  private static final long RANGE_NANOS = 400_000_000;

  private static final long STEP_NANOS = 5_000_000;
  private static final int MIN_CHANGES = 15;

  /** Changes of motion below this, root mean square, are lost in the vectors' noise. */
  private static final double MIN_CHANGE_PX = 0.15;

  /** A gyro that turns this much, in picture widths, beside a still picture contradicts it. */
  private static final double CONTRADICTION = 0.003;

  /** The most of the picture's motion that a match may leave unexplained. */
  private static final double MAX_UNEXPLAINED = 0.45;

  /** Up to this, poor vectors may be to blame and not the gyro. */
  private static final double UNRELATED = 0.6;

  /** How many times more the next best mounting must leave. */
  private static final double MARGIN = 1.5;

  /** Left unexplained by any mounting, so that two near-perfect ones count as equal. */
  private static final double FLOOR = 0.01;

  private static final double MIN_FOCAL_WIDTHS = 0.2;
  private static final double MAX_FOCAL_WIDTHS = 12;

  /** One mounting at its best offset, with the share of the motion that it does not explain. */
  record Match(Axes axes, long offsetNanos, double focalLength, double unexplained) {}

  /** The match is there when it is locked, and the lack while it waits. */
  record Verdict(CalibrationState state, @Nullable Match match, @Nullable Lack lack) {
    static final Verdict MISMATCH = new Verdict(CalibrationState.MISMATCH, null, null);

    static Verdict locked(Match match) {
      return new Verdict(CalibrationState.LOCKED, match, null);
    }

    static Verdict waiting(Lack lack) {
      return new Verdict(CalibrationState.WAITING_FOR_MOTION, null, lack);
    }
  }

  private final Grid grid;
  private final GyroTrack track;
  private final List<Flow> flows;
  private final List<FlowChange> changes;

  /** A typical point's distance from the centre, which turns roll into pixels. */
  private final double radius;

  private final double[] weights;
  private final double[][] turns;
  private final boolean[] covered;
  private final long[] nanoradians = new long[3];

  // Weighted sums at one offset: picture by gyro, the gyro's squares, and the picture's.
  private double[][] products = new double[3][3];
  private double[] gyroEnergy = new double[3];
  private double imageEnergy;

  MountingSearch(Grid grid, GyroTrack track, List<Flow> flows, List<FlowChange> changes) {
    this.grid = grid;
    this.track = track;
    this.flows = flows;
    this.changes = changes;
    radius = (grid.width() + grid.height()) / 6.0;
    weights = new double[changes.size()];
    turns = new double[flows.size()][3];
    covered = new boolean[flows.size()];
  }

  /**
   * Searches around an offset. Where the motion cannot tell mountings apart, the known one wins.
   */
  Verdict run(long offsetNanos, @Nullable Axes known) {
    double typicalChange = weighChanges();
    if (changes.size() < MIN_CHANGES) {
      return Verdict.waiting(Lack.DETAIL);
    }
    if (typicalChange < MIN_CHANGE_PX) {
      boolean gyroTurns =
          correlate(offsetNanos)
              && gyroEnergy[0] + gyroEnergy[1] + gyroEnergy[2]
                  > CONTRADICTION * CONTRADICTION * changes.size();
      return gyroTurns ? Verdict.MISMATCH : Verdict.waiting(Lack.MOTION);
    }
    Match[] best = new Match[Axes.all().size()];
    for (long shift = -RANGE_NANOS; shift <= RANGE_NANOS; shift += STEP_NANOS) {
      if (correlate(offsetNanos + shift)) {
        // A steady vibration matches again one period on: prefer the nearer offset.
        double handicap = 1 + 0.5 * Math.abs(shift) / RANGE_NANOS;
        for (int i = 0; i < best.length; i++) {
          best[i] = better(best[i], Axes.all().get(i), offsetNanos + shift, handicap);
        }
      }
    }
    return best[0] == null ? Verdict.waiting(Lack.SAMPLES) : decide(List.of(best), known);
  }

  private static Verdict decide(List<Match> matches, @Nullable Axes known) {
    // Motion about two axes leaves the third's sign open; sensors are right-handed unless shown.
    List<Match> proper = ranked(matches, true);
    List<Match> improper = ranked(matches, false);
    List<Match> ranking = beats(improper.getFirst(), proper.getFirst()) ? improper : proper;
    Match best = ranking.getFirst();
    if (best.unexplained() > MAX_UNEXPLAINED) {
      return best.unexplained() > UNRELATED ? Verdict.MISMATCH : Verdict.waiting(Lack.DETAIL);
    }
    for (Match match : matches) {
      if (match.axes().equals(known) && !beats(best, match)) {
        return Verdict.locked(match);
      }
    }
    return beats(best, ranking.get(1)) ? Verdict.locked(best) : Verdict.waiting(Lack.AXES);
  }

  private static List<Match> ranked(List<Match> matches, boolean rotations) {
    return matches.stream()
        .filter(match -> match.axes().isRotation() == rotations)
        .sorted(Comparator.comparingDouble(Match::unexplained))
        .toList();
  }

  private static boolean beats(Match match, Match other) {
    return MARGIN * match.unexplained() < other.unexplained();
  }

  /** Keeps a few large changes, such as a scene cut, from deciding; returns the typical size. */
  private double weighChanges() {
    Sample sizes = new Sample(changes.size());
    changes.forEach(change -> sizes.add(energy(change)));
    double limit = Math.max(sizes.quantile(0.9), 1e-9);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double energy = energy(changes.get(i));
      weights[i] = limit / Math.max(energy, limit);
      sum += weights[i] * energy;
    }
    return Math.sqrt(sum / Math.max(1, weights.length));
  }

  private double energy(FlowChange change) {
    double roll = radius * change.roll();
    return change.tilt() * change.tilt() + change.pan() * change.pan() + roll * roll;
  }

  /** Fills the sums; false if the gyro covers too few frames at this offset. */
  private boolean correlate(long offset) {
    for (int i = 0; i < covered.length; i++) {
      Flow flow = flows.get(i);
      covered[i] = track.integrate(flow.referenceTime + offset, flow.time + offset, nanoradians);
      for (int axis = 0; axis < 3; axis++) {
        turns[i][axis] = nanoradians[axis] * 1e-9;
      }
    }
    products = new double[3][3];
    gyroEnergy = new double[3];
    imageEnergy = 0;
    int used = 0;
    for (int i = 0; i < weights.length; i++) {
      FlowChange change = changes.get(i);
      if (covered[change.newer()] && covered[change.older()]) {
        for (int axis = 0; axis < 3; axis++) {
          double turn = turns[change.newer()][axis] - change.scale() * turns[change.older()][axis];
          products[0][axis] += weights[i] * turn * change.tilt();
          products[1][axis] += weights[i] * turn * change.pan();
          products[2][axis] += weights[i] * turn * change.roll();
          gyroEnergy[axis] += weights[i] * turn * turn;
        }
        imageEnergy += weights[i] * energy(change);
        used++;
      }
    }
    return used >= Math.max(MIN_CHANGES, weights.length / 3) && imageEnergy > 0;
  }

  private Match better(@Nullable Match rival, Axes axes, long offset, double handicap) {
    double product = product(axes, 0) + product(axes, 1);
    double energy = gyroEnergy[axes.source(0)] + gyroEnergy[axes.source(1)];
    double focal =
        Math.clamp(
            product / Math.max(energy, 1e-30),
            MIN_FOCAL_WIDTHS * grid.width(),
            MAX_FOCAL_WIDTHS * grid.width());
    double roll = gyroEnergy[axes.source(2)] - 2 * product(axes, 2);
    double left =
        imageEnergy - 2 * focal * product + focal * focal * energy + radius * radius * roll;
    double unexplained = handicap * (left / imageEnergy + FLOOR);
    return rival != null && rival.unexplained() <= unexplained
        ? rival
        : new Match(axes, offset, focal, unexplained);
  }

  private double product(Axes axes, int cameraAxis) {
    return axes.sign(cameraAxis) * products[cameraAxis][axes.source(cameraAxis)];
  }
}
