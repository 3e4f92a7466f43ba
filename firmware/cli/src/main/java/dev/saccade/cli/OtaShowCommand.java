package dev.saccade.cli;

import dev.saccade.config.DeviceSettings;
import dev.saccade.internal.Json;
import dev.saccade.ota.internal.SettingsReport;
import dev.saccade.station.internal.fleet.Calls;
import dev.saccade.station.internal.fleet.Member;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "show",
    description =
        "Prints a device's settings in force, and where each came from. Secrets are masked.")
final class OtaShowCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  @Spec CommandSpec spec;

  @Option(names = "--device", required = true, paramLabel = "ID", description = "The device.")
  String device;

  @Option(names = "--json", description = "Prints JSON in place of TOML.")
  boolean json;

  @Mixin FleetOptions fleet;

  @Override
  public Integer call() throws IOException, InterruptedException {
    DeviceSettings.requireValidId("--device", device);
    try (Survey survey = fleet.survey()) {
      SettingsReport report = new Calls(survey, PATIENCE).settingsOf(device);
      spec.commandLine().getOut().append(json ? Json.line(report.fields()) : report.text()).flush();
      Member member = survey.member(device);
      if (!member.isOnline()) {
        spec.commandLine()
            .getErr()
            .println(device + " is " + member.link() + "; this is its last report");
      }
    }
    return ExitCode.OK;
  }
}
