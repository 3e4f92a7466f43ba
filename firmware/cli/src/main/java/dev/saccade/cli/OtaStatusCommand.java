package dev.saccade.cli;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.station.internal.fleet.Census;
import dev.saccade.station.internal.fleet.Condition;
import dev.saccade.station.internal.fleet.Listing;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "status",
    description = "Lists the devices: their settings, health, software, groups and queued updates.",
    footer = "%nA device is listed if it passes every filter that is given.")
final class OtaStatusCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "ID",
      description = "Only these devices.")
  List<String> only = new ArrayList<>();

  @Option(names = "--group", split = ",", paramLabel = "NAME", description = "Only these groups.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--link",
      split = ",",
      paramLabel = "WORD",
      description = "Only online, offline, stopped or unknown.")
  List<String> links = new ArrayList<>();

  @Option(
      names = "--status",
      split = ",",
      paramLabel = "WORD",
      description = "Only factory, trial, applied, rejected or rolled_back.")
  List<String> statuses = new ArrayList<>();

  @Option(
      names = "--health",
      split = ",",
      paramLabel = "WORD",
      description = "Only ok, fault or unknown.")
  List<String> healths = new ArrayList<>();

  @Option(
      names = "--software",
      split = ",",
      paramLabel = "VERSION",
      description = "Only these versions of Saccade.")
  List<String> software = new ArrayList<>();

  @Option(names = "--queued", description = "Only devices for which an update waits.")
  boolean queued;

  @Option(names = "--json", description = "Prints JSON in place of the table.")
  boolean json;

  @Mixin FleetOptions fleet;

  @Override
  public Integer call() throws IOException, InterruptedException {
    only.forEach(id -> DeviceSettings.requireValidId("--device", id));
    requireAmong("--link", links, "online", "offline", "stopped", "unknown");
    requireAmong("--status", statuses, "factory", "trial", "applied", "rejected", "rolled_back");
    requireAmong("--health", healths, "ok", "fault", "unknown");
    try (Survey survey = fleet.survey()) {
      List<Condition> devices =
          Census.of(survey, survey.select(only, groups)).stream().filter(this::isWanted).toList();
      Listing listing = Condition.listing(devices, Instant.now().truncatedTo(ChronoUnit.SECONDS));
      spec.commandLine().getOut().append(json ? listing.json(Map.of()) : listing.table()).flush();
    }
    return ExitCode.OK;
  }

  private boolean isWanted(Condition device) {
    return allows(links, device.member().link())
        && allows(statuses, device.status())
        && allows(healths, device.health())
        && allows(software, device.software())
        && !(queued && device.queued().isEmpty());
  }

  private static boolean allows(List<String> filter, String value) {
    return filter.isEmpty() || filter.contains(value);
  }

  private static void requireAmong(String option, List<String> given, String... known) {
    for (String word : given) {
      if (!List.of(known).contains(word)) {
        throw new InputException(
            option
                + " must be one of "
                + String.join(", ", known)
                + ", not "
                + Messages.quote(word));
      }
    }
  }
}
