package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.SettingsLayers;
import dev.saccade.runtime.file.EncodeJob;
import dev.saccade.runtime.file.EncodeJob.Product;
import dev.saccade.runtime.file.FileEncoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "encode",
    description = "Encodes a video file or a recording to H.264.",
    sortOptions = false)
final class EncodeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "INPUT",
      description = "A y4m file, a recording, a video that ffmpeg reads, or - for y4m on a pipe.")
  Path input;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The stream, in Annex B form; - for standard output.")
  Path output;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "fast, balanced (default) or quality.")
  @Nullable String preset;

  @Option(names = "--qp", paramLabel = "N", description = "The base QP, 0 to 51 (default: 27).")
  @Nullable String qp;

  @Option(
      names = "--bitrate",
      paramLabel = "KBPS",
      description = "A target in place of the QP. With --qp, a cap on it.")
  @Nullable String bitrate;

  @Option(names = "--keyint", paramLabel = "N", description = "The most frames between key frames.")
  @Nullable String keyint;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one a core, up to four.")
  @Nullable String threads;

  @Option(names = "--frames", paramLabel = "N", description = "Stops after this many frames.")
  long frames = Long.MAX_VALUE;

  @Option(names = "--gyro", paramLabel = "LOG", description = "A gyro log for the input.")
  @Nullable Path gyroLog;

  @Option(names = "--no-gyro", description = "Ignores the recording's gyro.")
  boolean noGyro;

  @Option(names = "--recon", paramLabel = "FILE.y4m", description = "What a decoder will show.")
  @Nullable Path reconstruction;

  @Option(names = "--stats", paramLabel = "FILE.json", description = "Figures, also by frame.")
  @Nullable Path stats;

  @Option(names = "--vectors", paramLabel = "FILE.csv", description = "The motion field.")
  @Nullable Path vectors;

  @Option(
      names = "--overlay",
      paramLabel = "FILE.y4m",
      description = "The frames with hints, vectors and boxes drawn on them.")
  @Nullable Path overlay;

  @Mixin RateOption rate;
  @Mixin RawOptions raw;
  @Mixin SetOption overrides;

  @Override
  public Integer call() throws IOException {
    if (frames < 1) {
      throw new InputException("--frames must be above 0, not " + frames);
    }
    if (noGyro && gyroLog != null) {
      throw new InputException("--gyro and --no-gyro contradict each other: give one");
    }
    EncodeJob job =
        new EncodeJob(input, raw.layout(), gyroLog, frames, settings(), outputs(), rate.given());
    try (ProgressLine progress = new ProgressLine(spec.commandLine().getErr())) {
      FileEncoder.encode(job, progress);
    }
    return 0;
  }

  private SettingsLayers settings() {
    return SettingsLayers.DEFAULTS
        .withOverrides(overrides.assignments())
        .withOption("--preset", "encoder.preset", preset)
        .withOption("--qp", "encoder.qp", qp)
        .withOption("--bitrate", "encoder.bitrate_kbps", bitrate)
        .withOption("--keyint", "encoder.keyint", keyint)
        .withOption("--threads", "encoder.threads", threads)
        .withOption("--no-gyro", "gyro.enabled", noGyro ? "false" : null);
  }

  private Map<Product, Path> outputs() {
    Map<Product, Path> outputs = new EnumMap<>(Product.class);
    outputs.put(Product.STREAM, output);
    outputs.put(Product.RECONSTRUCTION, reconstruction);
    outputs.put(Product.STATS, stats);
    outputs.put(Product.VECTORS, vectors);
    outputs.put(Product.OVERLAY, overlay);
    outputs.values().removeIf(Objects::isNull);
    return outputs;
  }
}
