package dev.saccade.rig;

import dev.saccade.rig.Sighting.Unit;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One figure over a trial's timeline, thinned to what a plot can show. */
record Series(String name, String title, List<Point> points) {
  private static final int MAX_POINTS = 360;
  private static final double SHORTEST_RATE_SECONDS = 0.5;

  /** Where the plots of a trial end. */
  static double span(Outcome outcome) {
    double last = outcome.seen().units().stream().mapToDouble(Unit::captured).max().orElse(0);
    return Math.max(outcome.seen().seconds(), last);
  }

  static List<Series> of(Outcome outcome) {
    double span = span(outcome);
    boolean paced = outcome.scenario().paced();
    List<Unit> units = outcome.seen().units();
    ToDoubleFunction<Unit> when = paced ? Unit::arrived : Unit::captured;
    List<Series> all = new ArrayList<>();
    all.add(new Series("fps", "Frames delivered a second", rate(units, when, _ -> 1, span)));
    all.add(
        new Series(
            "bitrate_kbps", "Bitrate, kbit/s", rate(units, when, u -> u.bytes() * 8e-3, span)));
    all.add(
        new Series(
            "psnr_db",
            "Lowest PSNR, dB",
            thin(outcome.pictures().psnr().stream(), span, DoubleSummaryStatistics::getMin)));
    if (paced) {
      Stream<Point> delays = units.stream().map(u -> new Point(u.arrived(), 1000 * u.delay()));
      all.add(
          new Series(
              "delay_ms",
              "Longest delay, ms",
              thin(delays, span, DoubleSummaryStatistics::getMax)));
      all.add(reported(outcome, "cpu_percent", "CPU, percent of a core"));
      all.add(reported(outcome, "resident_mb", "Resident memory, MB"));
      all.add(reported(outcome, "heap_mb", "Heap in use, MB"));
      all.add(reported(outcome, "threads", "Threads"));
      all.add(reported(outcome, "descriptors", "Open descriptors"));
    }
    return all.stream().filter(series -> !series.points.isEmpty()).toList();
  }

  private static Series reported(Outcome outcome, String field, String title) {
    Stream<Point> points =
        outcome.seen().telemetry().stream()
            .map(report -> new Point(report.arrived(), report.number(field)))
            .filter(point -> Double.isFinite(point.value()));
    return new Series(
        field, title, thin(points, span(outcome), DoubleSummaryStatistics::getAverage));
  }

  private static List<Point> rate(
      List<Unit> units, ToDoubleFunction<Unit> when, ToDoubleFunction<Unit> weight, double span) {
    double[] sums = new double[Math.clamp((long) (span / SHORTEST_RATE_SECONDS), 1, MAX_POINTS)];
    double width = span / sums.length;
    for (Unit unit : units) {
      int bucket = (int) Math.max(0, when.applyAsDouble(unit) / width + 1e-6);
      if (bucket < sums.length) {
        sums[bucket] += weight.applyAsDouble(unit);
      }
    }
    List<Point> points = new ArrayList<>();
    for (int bucket = 0; bucket < sums.length; bucket++) {
      points.add(new Point((bucket + 0.5) * width, sums[bucket] / width));
    }
    return points;
  }

  private static List<Point> thin(
      Stream<Point> points, double span, ToDoubleFunction<DoubleSummaryStatistics> pick) {
    List<DoubleSummaryStatistics> buckets =
        Stream.generate(DoubleSummaryStatistics::new).limit(MAX_POINTS).toList();
    points.forEach(point -> {
      int bucket = Math.clamp((long) (point.seconds() / span * MAX_POINTS), 0, MAX_POINTS - 1);
      buckets.get(bucket).accept(point.value());
    });
    List<Point> thinned = new ArrayList<>();
    for (int bucket = 0; bucket < MAX_POINTS; bucket++) {
      if (buckets.get(bucket).getCount() > 0) {
        thinned.add(
            new Point((bucket + 0.5) * span / MAX_POINTS, pick.applyAsDouble(buckets.get(bucket))));
      }
    }
    return thinned;
  }
}
