package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.runtime.file.Recorder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "record",
    description = "Writes a recording from the configured camera and gyro, real or simulated.",
    sortOptions = false)
final class RecordCommand implements Callable<Integer> {
  /** Frames are stored raw, so a recording with no end would soon fill a card. */
  private static final double DEFAULT_SECONDS = 10;

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "OUT_DIR", description = "A folder that holds no recording yet.")
  Path folder;

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "How long to record (default: 10, unless --frames is given).")
  @Nullable Double seconds;

  @Option(names = "--frames", paramLabel = "N", description = "Stops after this many frames.")
  @Nullable Long frames;

  @Mixin SettingsOptions settings;

  @Override
  public Integer call() throws IOException {
    double duration =
        seconds != null ? seconds : frames != null ? Double.POSITIVE_INFINITY : DEFAULT_SECONDS;
    long maxFrames = frames == null ? Long.MAX_VALUE : frames;
    if (!(duration > 0) || maxFrames < 1) {
      throw new InputException((maxFrames < 1 ? "--frames" : "--duration") + " must be above 0");
    }
    try (ProgressLine progress = new ProgressLine(spec.commandLine().getErr())) {
      Recorder.record(
          settings.layers().resolve(), folder, (long) (duration * 1e9), maxFrames, progress);
    }
    return 0;
  }
}
