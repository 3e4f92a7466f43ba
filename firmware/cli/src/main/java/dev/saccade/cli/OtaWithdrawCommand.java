package dev.saccade.cli;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.ota.internal.Slot;
import dev.saccade.station.internal.fleet.Listing;
import dev.saccade.station.internal.fleet.Queued;
import dev.saccade.station.internal.fleet.Queues;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "withdraw",
    description =
        "Lists the updates that the broker keeps, and clears those that the options choose.",
    footer = "%nWith no choice it only lists. A device keeps an update that it has applied.")
final class OtaWithdrawCommand implements Callable<Integer> {
  private static final String SHARED = "all";
  private static final String NO_LAYER = "none";

  @Spec CommandSpec spec;

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "ID",
      description = "Those kept for these devices; 'all' names those kept for the whole fleet.")
  List<String> addresses = new ArrayList<>();

  @Option(
      names = "--layer",
      paramLabel = "LAYER",
      description = "Those of this layer: fleet, group, device or none.")
  @Nullable String layer;

  @Option(names = "--group", paramLabel = "NAME", description = "Those of this group's layer.")
  @Nullable String group;

  @Option(names = "--version", paramLabel = "N", description = "Those of this version.")
  @Nullable Long version;

  @Option(names = "--all", description = "Every one.")
  boolean everything;

  @Option(
      names = {"--dry-run", "--list"},
      description = "Only lists those that are chosen.")
  boolean dryRun;

  @Option(names = "--json", description = "Prints JSON in place of the table.")
  boolean json;

  @Mixin FleetOptions fleet;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> ids = addresses.stream().filter(id -> !id.equals(SHARED)).toList();
    ids.forEach(id -> DeviceSettings.requireValidId("--device", id));
    layer = layer == null ? null : layer.toLowerCase(Locale.ROOT);
    if (layer != null && !List.of("fleet", "group", "device", NO_LAYER).contains(layer)) {
      throw new InputException(
          "unknown layer " + Messages.quote(layer) + "; use fleet, group, device or none");
    }
    boolean chosen =
        everything || !addresses.isEmpty() || layer != null || group != null || version != null;
    boolean clears = chosen && !dryRun;
    try (Survey survey = fleet.survey()) {
      survey.select(ids, List.of());
      List<Queued> kept = Queues.ofEveryone(survey, ids);
      List<Queued> updates = kept.stream().filter(this::isChosen).toList();
      if (clears) {
        Queues.withdraw(survey, updates);
      }
      Listing listing = Queues.listing(survey, updates, clears);
      spec.commandLine().getOut().append(json ? listing.json(Map.of()) : listing.table()).flush();
      boolean sharedStay =
          !ids.isEmpty() && kept.stream().anyMatch(each -> each.isShared() && !isChosen(each));
      spec.commandLine().getErr().println(summary(updates.size(), chosen, sharedStay));
    }
    return ExitCode.OK;
  }

  private boolean isChosen(Queued update) {
    Slot slot = update.slot();
    return (addresses.isEmpty() || addresses.contains(update.address()))
        && (layer == null || layer.equals(slot.equals(Slot.WHOLE) ? NO_LAYER : slot.layer()))
        && (group == null || (slot.isGroup() && group.equals(slot.group())))
        && (version == null || version == update.version());
  }

  private String summary(int count, boolean chosen, boolean sharedStay) {
    if (!chosen) {
      return count
          + " kept, none withdrawn; choose with --device, --layer, --group, --version or --all";
    }
    return count
        + (dryRun ? " would be withdrawn" : " withdrawn")
        + (sharedStay ? "; those for the whole fleet stay, unless --device names all" : "");
  }
}
