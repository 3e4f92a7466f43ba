package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.internal.maths.LeastSquares;
import java.util.ArrayDeque;
import java.util.Deque;

/** Follows the gyro's clock: a line through the offsets that recent windows measured. */
final class ClockFit {
  private static final int MIN_READINGS = 4;
  private static final int MAX_READINGS = 24;

  /** Readings must span this long before a slope is believed: nearer ones share their frames. */
  private static final double MIN_SPAN_SECONDS = 15;

  /** Over the readings' span the line must rise this many times their scatter. */
  private static final double SIGNIFICANCE = 6;

  /** No reading is better than this, in ms: exposure and filters move the offset a little. */
  private static final double MIN_SCATTER_MS = 0.1;

  /** The largest drift that the settings take. */
  private static final double MAX_DRIFT_PPM = 50_000;

  private record Reading(long time, double offsetMs, double weight) {}

  /** An offset at one time, and how fast it grows. */
  record Line(long time, double offsetMs, double driftPpm) {}

  private final Deque<Reading> readings = new ArrayDeque<>();

  void forget() {
    readings.clear();
  }

  /** Adds a reading and gives the best line; until a slope can be told, it has the assumed one. */
  Line add(long time, double offsetMs, double weight, double assumedPpm) {
    if (readings.size() == MAX_READINGS) {
      readings.removeFirst();
    }
    readings.addLast(new Reading(time, offsetMs, weight));
    double span = (time - readings.getFirst().time()) * 1e-9;
    if (span < MIN_SPAN_SECONDS || readings.size() < MIN_READINGS) {
      return new Line(time, offsetMs, assumedPpm);
    }
    LeastSquares problem = new LeastSquares(2);
    for (Reading reading : readings) {
      double[] terms = {1, (reading.time() - time) * 1e-9};
      problem.add(terms, reading.offsetMs(), reading.weight());
    }
    double total = problem.weightOf(0);
    double[] line = new double[2];
    problem.solve(line);
    double squares = 0;
    double mean = 0;
    for (Reading reading : readings) {
      double miss = reading.offsetMs() - line[0] - line[1] * (reading.time() - time) * 1e-9;
      squares += reading.weight() * miss * miss / total;
      mean += reading.weight() * reading.offsetMs() / total;
    }
    double scatter = Math.max(Math.sqrt(squares), MIN_SCATTER_MS);
    return Math.abs(line[1]) * span > SIGNIFICANCE * scatter
        ? new Line(time, line[0], Math.clamp(line[1] * 1000, -MAX_DRIFT_PPM, MAX_DRIFT_PPM))
        : new Line(time, (mean + offsetMs) / 2, 0);
  }
}
