package dev.saccade.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A trial, judged.
 *
 * @param tookSeconds on the clock, with all preparation and decoding
 */
record Outcome(
    Scenario scenario,
    Evidence seen,
    Pictures pictures,
    Map<Metric, Double> values,
    String streamHash,
    double tookSeconds) {

  private static final int LOG_TAIL_CHARS = 32_000;

  /** All that was measured or limited. A limit on what could not be measured is missed. */
  List<Check> checks() {
    List<Check> checks = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      Double value = values.get(metric);
      Limit limit = scenario.limits().get(metric);
      if (value != null || limit != null) {
        checks.add(
            new Check(
                metric.label(),
                value == null ? "not measured" : Limit.show(value) + remark(metric),
                limit == null ? "" : limit.describe(),
                limit == null || (value != null && limit.holds(value))));
      }
    }
    String wanted = scenario.streamHash().orElse("");
    checks.add(
        new Check(
            Metric.STREAM_HASH,
            streamHash,
            wanted,
            wanted.isEmpty() || wanted.equalsIgnoreCase(streamHash)));
    return checks;
  }

  private String remark(Metric metric) {
    String remark =
        switch (metric) {
          case DECODE_ERRORS -> pictures.firstError();
          case CRASHES -> String.join("; ", seen.crashes());
          default -> "";
        };
    return remark.isEmpty() ? "" : " (" + remark + ")";
  }

  List<Check> misses() {
    return checks().stream().filter(check -> !check.passed()).toList();
  }

  String headline() {
    List<String> missed = misses().stream().map(Check::name).toList();
    return missed.isEmpty()
        ? "passed " + scenario.name()
        : "FAILED " + scenario.name() + ": " + String.join(", ", missed);
  }

  /** As much of the firmware's log as belongs in a report. */
  String logTail() {
    return seen.log().substring(Math.max(0, seen.log().length() - LOG_TAIL_CHARS));
  }

  boolean passed() {
    return misses().isEmpty();
  }
}
