package dev.saccade.cli;

import dev.saccade.config.Messages;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.SettingsText;
import dev.saccade.ota.OtaAgent;
import java.nio.file.Path;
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

  @Command(name = "check", description = "Validates a settings file.")
  void check(
      @Parameters(paramLabel = "FILE", description = "The settings file.") Path file,
      @Mixin SetOption overrides) {
    SettingsLayers.DEFAULTS.withFile(file).withOverrides(overrides.assignments()).resolve();
    print(Messages.oneLine(file.toString()) + ": ok\n");
  }

  @Command(name = "show", description = "Prints the settings in force, and where each was set.")
  void show(@Mixin SettingsOptions settings) {
    print(SettingsText.effective(OtaAgent.withStoredUpdate(settings.layers())));
  }

  @Command(name = "defaults", description = "Prints a commented settings file to start from.")
  void defaults(@Mixin SetOption overrides) {
    print(SettingsText.defaultFile(SettingsLayers.DEFAULTS.withOverrides(overrides.assignments())));
  }

  private void print(String text) {
    spec.commandLine().getOut().append(text).flush();
  }
}
