package dev.saccade.rig;

import dev.saccade.ota.UpdateState.Status;
import dev.saccade.rig.Fault.Kind;
import dev.saccade.rig.Fault.Part;
import dev.saccade.rig.Sighting.Telemetry;
import dev.saccade.rig.Sighting.Unit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Turns a trial's evidence into numbers. What it does not show is left out. */
final class Measurer {
  private static final int MIN_REPORTS_FOR_GROWTH = 8;

  private final Scenario scenario;
  private final Evidence seen;
  private final Map<Metric, Double> values = new EnumMap<>(Metric.class);

  private Measurer(Scenario scenario, Evidence seen) {
    this.scenario = scenario;
    this.seen = seen;
  }

  static Map<Metric, Double> measure(
      Scenario scenario, Evidence seen, Clip clip, Pictures pictures) {
    Measurer measurer = new Measurer(scenario, seen);
    measurer.delivery(clip);
    measurer.pictures(pictures);
    measurer.timing();
    measurer.faults();
    measurer.telemetry();
    return measurer.values;
  }

  /** Frames that came while the trial waited past its timeline make up for none that were lost. */
  private void delivery(Clip clip) {
    double end = seen.seconds() - clip.format().frameNanos() / 2e9;
    List<Unit> units = seen.units().stream().filter(unit -> unit.captured() < end).toList();
    long filmed = Math.max(1, clip.framesBefore(Math.round(end * 1e9)));
    put(Metric.FRAMES_DELIVERED, units.size());
    put(Metric.DELIVERED_PERCENT, 100.0 * units.size() / filmed);
    put(Metric.BITRATE_KBPS, units.stream().mapToLong(Unit::bytes).sum() * 8e-3 / seen.seconds());
    if (scenario.settings().spool().enabled()) {
      put(Metric.RECORDED_PERCENT, 100 * seen.recordedShare());
    }
    put(Metric.CRASHES, seen.crashes().size());
    put(Metric.MOTION_ALARMS, seen.alarms());
  }

  private void pictures(Pictures pictures) {
    put(Metric.DECODE_ERRORS, (double) pictures.errors());
    put(Metric.PSNR_MEAN_DB, pictures.psnr().stream().mapToDouble(Point::value).average());
    put(Metric.PSNR_MIN_DB, pictures.psnr().stream().mapToDouble(Point::value).min());
    put(Metric.SHAKE_PX, pictures.shakePx());
  }

  /** Unpaced, capture times run ahead of the clock, so there is no delay to speak of. */
  private void timing() {
    List<Unit> units = seen.units();
    if (!scenario.paced() || units.isEmpty()) {
      return;
    }
    double[] delays = units.stream().mapToDouble(unit -> 1000 * unit.delay()).sorted().toArray();
    put(Metric.DELAY_P50_MS, percentile(delays, 50));
    put(Metric.DELAY_P95_MS, percentile(delays, 95));
    put(Metric.DELAY_P99_MS, percentile(delays, 99));
    double gap = Math.max(0, seen.seconds() - units.getLast().arrived());
    for (int i = 1; i < units.size(); i++) {
      gap = Math.max(gap, units.get(i).arrived() - units.get(i - 1).arrived());
    }
    put(Metric.LONGEST_GAP_S, gap);
  }

  private void faults() {
    List<Strike> strikes = seen.strikes();
    put(Metric.RECOVERY_S, strikes.stream().mapToDouble(s -> s.recovery(seen.units())).max());
    put(
        Metric.GYRO_RECOVERY_S,
        strikes.stream()
            .filter(strike -> strike.fault().kind().part == Part.GYRO)
            .mapToDouble(strike -> strike.gyroRecovery(seen.telemetry()))
            .max());
    if (strikes.stream().anyMatch(strike -> strike.fault().kind().part == Part.SETTINGS)) {
      put(Metric.UPDATES_APPLIED, verdicts(Kind.UPDATE, Status.APPLIED));
      put(
          Metric.BAD_UPDATES_REFUSED,
          verdicts(Kind.BAD_UPDATE, Status.REJECTED, Status.ROLLED_BACK));
      put(Metric.BAD_UPDATES_APPLIED, verdicts(Kind.BAD_UPDATE, Status.APPLIED));
    }
  }

  private double verdicts(Kind kind, Status... among) {
    return (double)
        seen.strikes().stream()
            .filter(strike -> strike.fault().kind() == kind)
            .flatMap(strike -> strike.verdict(seen.answers()).stream())
            .filter(answer -> List.of(among).contains(answer.state().status()))
            .count();
  }

  private void telemetry() {
    List<Telemetry> all = seen.telemetry();
    put(Metric.MEMORY_MB, field(all, "resident_mb").max());
    put(Metric.CPU_PERCENT, field(all, "cpu_percent").average());
    put(Metric.LOWEST_TARGET_KBPS, field(all, "target_kbps").min());
    put(
        Metric.GYRO_HINTED_PERCENT,
        all.stream().filter(Telemetry::hasFrames).mapToDouble(t -> t.hinted() ? 100 : 0).average());
    put(Metric.STAGE_RESTARTS, all.stream().mapToDouble(Measurer::restarts).max());
    List<Telemetry> life = longestLife(all);
    // The heap's floor is what survives collection; the counts jump only during a reconnection.
    put(Metric.HEAP_GROWTH_MB, growth(life, "heap_mb", 0));
    put(Metric.THREAD_GROWTH, growth(life, "threads", 50));
    put(Metric.DESCRIPTOR_GROWTH, growth(life, "descriptors", 50));
  }

  private static double restarts(Telemetry report) {
    return report.object("restarts").values().stream()
        .mapToDouble(count -> count instanceof Number number ? number.doubleValue() : 0)
        .sum();
  }

  /** The reports of the process that lived longest: a restart would hide a leak. */
  private static List<Telemetry> longestLife(List<Telemetry> all) {
    List<Telemetry> longest = List.of();
    int birth = 0;
    for (int i = 1; i <= all.size(); i++) {
      if (i == all.size() || all.get(i).number("uptime_s") < all.get(i - 1).number("uptime_s")) {
        longest = i - birth > longest.size() ? all.subList(birth, i) : longest;
        birth = i;
      }
    }
    return longest;
  }

  /** From the second quarter, when start-up is over, to the last. */
  private static double growth(List<Telemetry> life, String name, int percent) {
    double[] series = field(life, name).toArray();
    if (series.length < MIN_REPORTS_FOR_GROWTH) {
      return Double.NaN;
    }
    int quarter = series.length / 4;
    double[] early = DoubleStream.of(series).skip(quarter).limit(quarter).sorted().toArray();
    double[] late = DoubleStream.of(series).skip(series.length - quarter).sorted().toArray();
    return percentile(late, percent) - percentile(early, percent);
  }

  private static DoubleStream field(List<Telemetry> reports, String name) {
    return reports.stream().mapToDouble(report -> report.number(name)).filter(Double::isFinite);
  }

  /** By nearest rank. */
  private static double percentile(double[] sorted, int percent) {
    return sorted[Math.max(0, Math.ceilDiv(sorted.length * percent, 100) - 1)];
  }

  private void put(Metric metric, OptionalDouble value) {
    put(metric, value.orElse(Double.NaN));
  }

  private void put(Metric metric, double value) {
    if (!Double.isNaN(value)) {
      values.put(metric, value);
    }
  }
}
