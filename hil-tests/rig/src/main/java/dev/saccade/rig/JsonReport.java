package dev.saccade.rig;

import dev.saccade.internal.Json;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The results for other programs. A time that never came is the text {@code "never"}. */
final class JsonReport {
  private static final int FORMAT = 1;

  private JsonReport() {}

  static String of(List<Outcome> outcomes, String target) throws IOException {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("format", FORMAT);
    report.put("target", target);
    report.put("passed", outcomes.stream().allMatch(Outcome::passed));
    report.put("scenarios", outcomes.stream().map(JsonReport::scenario).toList());
    return Json.pretty(report);
  }

  private static Map<String, Object> scenario(Outcome outcome) {
    Map<String, Object> measurements = new LinkedHashMap<>();
    outcome.values().forEach((metric, value) -> measurements.put(metric.label(), number(value)));
    measurements.put(Metric.STREAM_HASH, outcome.streamHash());
    Map<String, Object> limits = new LinkedHashMap<>();
    outcome.checks().stream()
        .filter(Check::isLimited)
        .forEach(c -> limits.put(c.name(), c.limit()));
    Map<String, Object> series = new LinkedHashMap<>();
    for (Series one : Series.of(outcome)) {
      series.put(
          one.name(),
          one.points().stream().map(p -> List.of(number(p.seconds()), number(p.value()))).toList());
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", outcome.scenario().name());
    json.put("source", outcome.scenario().source());
    json.put("passed", outcome.passed());
    json.put("missed", outcome.misses().stream().map(Check::name).toList());
    json.put("measurements", measurements);
    json.put("limits", limits);
    json.put("faults", outcome.seen().strikes().stream().map(s -> fault(s, outcome)).toList());
    json.put("series", series);
    return json;
  }

  private static Map<String, Object> fault(Strike strike, Outcome outcome) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", strike.fault().kind().label());
    json.put("start_s", number(strike.start()));
    json.put("end_s", number(strike.end()));
    json.put("recovery_s", number(strike.recovery(outcome.seen().units())));
    return json;
  }

  private static Object number(double value) {
    return Double.isFinite(value) ? (Object) (Math.round(value * 1000) / 1000.0) : "never";
  }
}
