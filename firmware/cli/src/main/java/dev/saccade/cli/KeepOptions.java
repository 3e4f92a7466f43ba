package dev.saccade.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a recorder keeps, and for how long. */
final class KeepOptions {
  @Option(names = "--keep-hours", paramLabel = "HOURS", description = "Deletes older segments.")
  @Nullable Double hours;

  @Option(
      names = "--keep-mb",
      paramLabel = "MB",
      description = "Deletes the oldest segments past this total.")
  @Nullable Double megabytes;

  @Option(names = "--on-motion", description = "Records only motion, an MP4 for each event.")
  boolean onMotion;

  @Option(
      names = "--pre-roll",
      paramLabel = "SECONDS",
      description = "Video to keep from before motion (default: 5).")
  @Nullable Double preRoll;

  @Option(
      names = "--post-roll",
      paramLabel = "SECONDS",
      description = "Video to keep from after motion (default: 5).")
  @Nullable Double postRoll;
}
