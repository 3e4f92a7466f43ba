package dev.saccade.rig;

import java.util.List;

/** JUnit XML for a CI server: a suite for each scenario, and a case for each limit. */
final class JunitReport {
  private JunitReport() {}

  static String of(List<Outcome> outcomes, String target) {
    Markup xml = new Markup().raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    xml.raw("<testsuites name=\"saccade hil\">");
    for (Outcome outcome : outcomes) {
      String name = outcome.scenario().name();
      List<Check> limited = outcome.checks().stream().filter(Check::isLimited).toList();
      xml.add(
          "<testsuite name=\"%s\" hostname=\"%s\" tests=\"%s\" failures=\"%s\" errors=\"0\" time=\"%s\">",
          name, target, limited.size(), outcome.misses().size(), outcome.tookSeconds());
      xml.raw("<properties>");
      for (Check check : outcome.checks()) {
        xml.add("<property name=\"%s\" value=\"%s\"/>", check.name(), check.value());
      }
      xml.raw("</properties>");
      for (Check check : limited) {
        xml.add("<testcase classname=\"hil.%s\" name=\"%s\" time=\"0\">", name, check.name());
        if (!check.passed()) {
          xml.add("<failure type=\"limit\" message=\"%s\"/>", check.describe());
        }
        xml.raw("</testcase>");
      }
      xml.add("<system-err>%s</system-err>", outcome.logTail()).raw("</testsuite>");
    }
    return xml.raw("</testsuites>").toString();
  }
}
