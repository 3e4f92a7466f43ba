package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.SettingsText;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.runtime.internal.fleet.UpdateCheck;
import dev.saccade.station.internal.site.StationSettings;
import dev.saccade.station.internal.site.StationSetup;
import java.nio.file.Path;
import org.tinylog.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "config",
    description = "Checks and prints settings.",
    synopsisSubcommandLabel = "COMMAND")
final class ConfigCommand {
  @Spec CommandSpec spec;

  @Command(
      name = "check",
      description =
          "Validates a station's settings file, or a camera's and its fit with any updates stored here.")
  void check(
      @Parameters(paramLabel = "FILE", description = "The settings file.") Path file,
      @Mixin SetOption overrides) {
    if (StationSettings.areIn(file)) {
      StationSettings station = new StationSettings().withFile(file);
      StationSetup.of(
          station, station.otherTables().withOverrides(overrides.assignments()).resolve().mqtt());
    } else {
      checkCamera(SettingsLayers.DEFAULTS.withFile(file).withOverrides(overrides.assignments()));
    }
    print(Messages.oneLine(file.toString()) + ": ok\n");
  }

  private static void checkCamera(SettingsLayers layers) {
    Holdings held = UpdateCheck.inspect(layers);
    if (!held.lastGood().clash().isEmpty()) {
      throw new InputException(
          held.lastGood().clash() + "; change the file, or push an update that fits");
    }
    // The file may be checked away from its device, and from the keys that it names.
    warnOf(held);
  }

  @Command(name = "show", description = "Prints the settings in force, and where each was set.")
  void show(@Mixin SettingsOptions settings) {
    Holdings held = UpdateCheck.inspect(settings.layers());
    warnOf(held);
    print(SettingsText.effective(held.lastGood().layers()));
  }

  @Command(name = "defaults", description = "Prints a commented settings file to start from.")
  void defaults(@Mixin SetOption overrides) {
    print(SettingsText.defaultFile(SettingsLayers.DEFAULTS.withOverrides(overrides.assignments())));
  }

  private static void warnOf(Holdings held) {
    if (!held.problem().isEmpty()) {
      Logger.warn("{}", held.problem());
    }
  }

  private void print(String text) {
    spec.commandLine().getOut().append(text).flush();
  }
}
