package dev.saccade.cli;

import dev.saccade.config.SettingsLayers;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code --config} and {@code --set} options. */
final class SettingsOptions {
  private static final String INSTALLED_FILE = "/etc/saccade/saccade.toml";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings file (default: " + INSTALLED_FILE + ", if it exists).")
  @Nullable Path file;

  @Mixin SetOption overrides;

  /** The file and the overrides, with no update's overlay yet. */
  SettingsLayers layers() {
    SettingsLayers layers = SettingsLayers.DEFAULTS.withOverrides(overrides.assignments());
    Path chosen = file == null ? Path.of(INSTALLED_FILE) : file;
    return file != null || Files.exists(chosen) ? layers.withFile(chosen) : layers;
  }
}
