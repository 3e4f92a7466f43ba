package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;

/** The results for people: one page with no script, that needs no other file. */
final class HtmlReport {
  private final Markup html = new Markup();

  private HtmlReport() {}

  static String of(List<Outcome> outcomes, String target) throws IOException {
    HtmlReport report = new HtmlReport();
    report.head();
    report.summary(outcomes, target);
    for (int i = 0; i < outcomes.size(); i++) {
      report.scenario(outcomes.get(i), i);
    }
    return report.html.raw("</main></body></html>").toString();
  }

  private void head() throws IOException {
    html.raw("<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\">")
        .raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")
        .raw("<title>Saccade rig report</title><style>");
    try (InputStream style = HtmlReport.class.getResourceAsStream("report.css")) {
      html.raw(new String(Objects.requireNonNull(style).readAllBytes(), UTF_8));
    }
    html.raw("</style></head><body><main>");
  }

  private void summary(List<Outcome> outcomes, String target) {
    long passed = outcomes.stream().filter(Outcome::passed).count();
    html.add("<h1>%s of %s scenarios passed</h1>", passed, outcomes.size())
        .add(
            "<p class=\"quiet\">Saccade rig &middot; %s &middot; %s</p>",
            target, Instant.now().truncatedTo(ChronoUnit.SECONDS))
        .raw("<section><table>");
    for (int i = 0; i < outcomes.size(); i++) {
      Outcome outcome = outcomes.get(i);
      List<String> misses = outcome.misses().stream().map(Check::describe).toList();
      html.add(
          "<tr><td class=\"tight\"><b class=\"%1$s\">%1$s</b></td><td class=\"tight\"><a href=\"#s%2$s\">%3$s</a></td><td>%4$s</td></tr>",
          verdict(outcome.passed()),
          i,
          outcome.scenario().name(),
          misses.isEmpty() ? outcome.scenario().description() : String.join("; ", misses));
    }
    html.raw("</table></section>");
  }

  private void scenario(Outcome outcome, int index) {
    Scenario scenario = outcome.scenario();
    html.add(
            "<section id=\"s%s\"><h2>%s <b class=\"%3$s\">%3$s</b></h2>",
            index, scenario.name(), verdict(outcome.passed()))
        .add(
            "<p>%s <span class=\"quiet\">%s s of the %s</span></p>",
            scenario.description(), outcome.seen().seconds(), scenario.source())
        .raw("<div class=\"columns\"><div>");
    measurements(outcome);
    html.raw("</div><div><div class=\"plots\">");
    for (Series series : Series.of(outcome)) {
      new Plot(series, Series.span(outcome)).draw(outcome.seen().strikes(), html);
    }
    html.raw("</div>");
    faults(outcome);
    html.raw("</div></div>")
        .add(
            "<details><summary>The firmware's log</summary><pre>%s</pre></details>",
            outcome.logTail())
        .raw("</section>");
  }

  private void measurements(Outcome outcome) {
    html.raw("<table><tr><th>Measurement</th><th>Value</th><th>Limit</th></tr>");
    for (Check check : outcome.checks()) {
      String look = !check.isLimited() ? "free" : check.passed() ? "held" : "missed";
      html.add("<tr class=\"%s\"><td class=\"tight\">%s</td>", look, check.name());
      if (check.isLimited()) {
        html.add("<td class=\"value\">%s</td>", check.value())
            .add("<td class=\"limit\">%s</td></tr>", check.limit());
      } else {
        html.add("<td class=\"value\" colspan=\"2\">%s</td></tr>", check.value());
      }
    }
    html.raw("</table>");
  }

  private void faults(Outcome outcome) {
    List<Strike> strikes = outcome.seen().strikes();
    if (strikes.isEmpty()) {
      return;
    }
    html.raw(
        "<table><tr><th>Fault</th><th>From, s</th><th>To, s</th><th>Video back after, s</th></tr>");
    for (int i = 0; i < strikes.size(); i++) {
      Strike strike = strikes.get(i);
      String answer =
          strike
              .verdict(outcome.seen().answers())
              .map(a -> ": " + a.state().status().label())
              .orElse("");
      html.add(
          "<tr><td><span class=\"number\">%s</span> %s</td><td>%s</td><td>%s</td><td>%s</td></tr>",
          i + 1,
          strike.fault().describe() + answer,
          strike.start(),
          strike.end(),
          strike.recovery(outcome.seen().units()));
    }
    html.raw("</table>");
  }

  private static String verdict(boolean passed) {
    return passed ? "passed" : "failed";
  }
}
