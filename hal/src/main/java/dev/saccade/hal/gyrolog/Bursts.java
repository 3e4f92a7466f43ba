package dev.saccade.hal.gyrolog;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Samples that were taken evenly but stamped on arrival, several at a time. The last of each burst
 * was taken shortly before it arrived; a line through those gives every sample its time.
 */
final class Bursts {
  /** A step of less than this part of the mean one lies inside a burst. */
  private static final double INSIDE = 1.0 / 3;

  private static final double MIN_SHARE_INSIDE = 0.3;
  private static final int MIN_BURSTS = 4;
  private static final int MAX_SPAN = 1024;

  /** A late burst is made up for within this many. A lag that outlasts them is lost samples. */
  private static final int CATCH_UP_BURSTS = 8;

  /** The least lag that is a loss, as a part of the time between bursts. */
  private static final double LOSS = 0.75;

  /** The bursts on each side that shape the line, which so follows a clock that drifts. */
  private static final int FIT_BURSTS = 32;

  private final int[] ends;
  private final double[] arrivals;
  private final double period;
  private final double spacing;

  private Bursts(int[] ends, double[] arrivals) {
    this.ends = ends;
    this.arrivals = arrivals;
    int span = Math.clamp(ends.length / 4, 1, CATCH_UP_BURSTS);
    period =
        Quantile.median(
            ends.length - span,
            i -> (arrivals[i + span] - arrivals[i]) / (ends[i + span] - ends[i]));
    spacing = Quantile.median(ends.length - 1, i -> arrivals[i + 1] - arrivals[i]);
  }

  /** Empty if the times, which never fall, are not in bursts. */
  static Optional<Bursts> find(double[] times, int size) {
    int span = Math.clamp(size / 4, 1, MAX_SPAN);
    double mean = Quantile.median(size - span, i -> (times[i + span] - times[i]) / span);
    // The last burst is left out, as the log may end inside it.
    int[] ends =
        IntStream.range(0, size - 1).filter(i -> times[i + 1] - times[i] > INSIDE * mean).toArray();
    if (ends.length < MIN_BURSTS || ends.length > (1 - MIN_SHARE_INSIDE) * size) {
      return Optional.empty();
    }
    double[] arrivals = new double[ends.length];
    Arrays.setAll(arrivals, i -> times[i == 0 ? 0 : ends[i - 1] + 1]);
    return Optional.of(new Bursts(ends, arrivals));
  }

  /** The time from one sample to the next. */
  double period() {
    return period;
  }

  /** The time from one burst to the next. */
  double spacing() {
    return spacing;
  }

  /** Replaces the times with even ones. Lost samples leave a gap. */
  void spread(double[] times, int size) {
    for (int from = 0, to = 1; to <= ends.length; to++) {
      if (to == ends.length || leastLag(to) - leastLag(to - 1) > LOSS * spacing) {
        spreadRun(from, to, times, to == ends.length ? size - 1 : ends[to - 1]);
        from = to;
      }
    }
  }

  private double leastLag(int burst) {
    double least = Double.MAX_VALUE;
    for (int i = burst; i < Math.min(ends.length, burst + CATCH_UP_BURSTS); i++) {
      least = Math.min(least, arrivals[i] - ends[i] * period);
    }
    return least;
  }

  private void spreadRun(int from, int to, double[] times, int lastSample) {
    // A burst can be late but never early, so those above the first line are brought down to it.
    double[] prompt = Arrays.copyOfRange(arrivals, from, to);
    double[] first = prompt.clone();
    Arrays.setAll(prompt, i -> Math.min(first[i], fit(first, from, i).at(ends[from + i])));
    int sample = from == 0 ? 0 : ends[from - 1] + 1;
    for (int burst = from; burst < to; burst++) {
      Line line = fit(prompt, from, burst - from);
      for (; sample <= (burst == to - 1 ? lastSample : ends[burst]); sample++) {
        times[sample] = line.at(sample);
      }
    }
  }

  private record Line(double sample, double time, double slope) {
    double at(int index) {
      return time + (index - sample) * slope;
    }
  }

  /** The least-squares line around one burst of a run that starts at {@code from}. */
  private Line fit(double[] run, int from, int centre) {
    int first = Math.clamp(centre - FIT_BURSTS, 0, Math.max(0, run.length - 2 * FIT_BURSTS));
    int count = Math.min(2 * FIT_BURSTS, run.length);
    double sample = 0;
    double time = 0;
    for (int i = first; i < first + count; i++) {
      sample += (double) ends[from + i] / count;
      time += run[i] / count;
    }
    double product = 0;
    double square = 0;
    for (int i = first; i < first + count; i++) {
      product += (ends[from + i] - sample) * (run[i] - time);
      square += (ends[from + i] - sample) * (ends[from + i] - sample);
    }
    return new Line(sample, time, count < MIN_BURSTS ? period : product / square);
  }
}
