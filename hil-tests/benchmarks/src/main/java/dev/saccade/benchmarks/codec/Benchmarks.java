package dev.saccade.benchmarks.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.encoder.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command line of the encoder's benchmarks. Tables go to standard output, as Markdown. */
@Command(
    name = "hil-tests/benchmarks/run",
    description = "Measures Saccade on your clips and your machine. Keep the machine idle.",
    footer = {
      "  kernels     JMH on the pixel kernels; takes JMH's own options.",
      "  gyro        The gyro's gain on recordings.",
      "  steps       What turning, masks, text and the denoiser cost.",
      "  stabiliser  What steadying costs at 720p.",
      "  detection   What detection costs at 1080p.",
      "  mjpeg       The JPEG decoder beside FFmpeg's.",
      "  station     A station's CPU time and memory for many cameras.",
      "  latency     The delay from capture to the receiver."
    })
public final class Benchmarks {
  @Spec CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  static class Sources {
    @Parameters(paramLabel = "CLIP", arity = "1..*", description = "Any video that ffmpeg reads.")
    List<Path> files;

    @Option(
        names = "--frames",
        defaultValue = "120",
        description = "The most frames of each clip, which are held in memory (default: 120).")
    int frames;
  }

  static final class Clips extends Sources {
    @Option(
        names = "--rounds",
        defaultValue = "3",
        description = "A time is the least of this many (default: 3). 0 leaves times out.")
    int rounds;
  }

  static final class PresetOption {
    @Option(
        names = "--preset",
        defaultValue = "balanced",
        description = "fast, balanced (the default) or quality.")
    Preset preset;

    Scaling scaling(Clips clips) {
      return new Scaling(new SaccadePreset(preset), clips.rounds);
    }
  }

  static final class ThreadsOption {
    @Option(
        names = "--threads",
        split = ",",
        defaultValue = "1,2,4",
        description = "The numbers of threads to try (default: 1,2,4).")
    List<Integer> counts;
  }

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Benchmarks())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler((error, command, _) -> {
          command.getErr().println("benchmarks: " + Messages.oneLine(Messages.reason(error)));
          return error instanceof InputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
        });
  }

  @Command(name = "compare", description = "Bits, quality and CPU time beside x264 and JCodec.")
  void compare(
      @Mixin Clips clips,
      @Option(
              names = "--encoders",
              split = ",",
              paramLabel = "NAME",
              description = "Only these. The first is the base (default: all, from pi-default).")
          @Nullable List<String> names,
      @Option(
              names = "--plot",
              defaultValue = "bits-against-cpu.svg",
              paramLabel = "SVG",
              description = "Where the plot goes (default: ${DEFAULT-VALUE}).")
          Path plot)
      throws IOException, InterruptedException {
    List<Contender> contenders =
        names == null ? Contender.all() : names.stream().distinct().map(Contender::named).toList();
    Comparison comparison = new Comparison(contenders, clips.rounds);
    for (Path file : clips.files) {
      comparison.measure(Clip.load(file, clips.frames), this::progress);
    }
    print(comparison.report());
    if (clips.rounds > 0) {
      AtomicFile.write(plot, comparison.plot().getBytes(UTF_8));
      progress("wrote " + plot);
    }
  }

  @Command(
      name = "link",
      description = "Bits at the same SSIM and PSNR, with every encoder at a set bitrate.")
  void link(
      @Parameters(paramLabel = "CLIP", arity = "1..*", description = "Any video that ffmpeg reads.")
          List<Path> files,
      @Option(
              names = "--frames",
              defaultValue = "120",
              description =
                  "The most frames of each clip; twice as many are played (default: 120).")
          int frames,
      @Option(
              names = "--encoders",
              split = ",",
              paramLabel = "NAME",
              defaultValue = "pi-default,saccade-fast,saccade-balanced",
              description = "The first is the base (default: ${DEFAULT-VALUE}).")
          List<String> names)
      throws IOException, InterruptedException {
    LinkComparison comparison =
        new LinkComparison(names.stream().distinct().map(Contender::named).toList(), 2 * frames);
    for (Path file : files) {
      comparison.measure(Clip.load(file, frames), this::progress);
    }
    print(comparison.report());
  }

  @Command(name = "cpu", description = "Each preset's CPU time beside the Pi's, at one bitrate.")
  void cpu(
      @Mixin Sources clips,
      @Option(
              names = "--presets",
              split = ",",
              paramLabel = "PRESET",
              defaultValue = "fast,balanced,quality",
              description = "Only these (default: all).")
          List<Preset> presets)
      throws IOException, InterruptedException {
    for (Path file : clips.files) {
      try (CpuComparison comparison = new CpuComparison(Clip.load(file, clips.frames))) {
        print(comparison.encoders(presets));
      }
    }
  }

  @Command(
      name = "live",
      description = "The whole firmware's CPU time beside the Pi's encoder alone, and its memory.")
  void live(
      @Mixin Sources clips,
      @Option(
              names = "--warm-up",
              defaultValue = "30",
              paramLabel = "SECONDS",
              description = "The time before it is measured (default: 30).")
          int warmUp,
      @Option(
              names = "--seconds",
              defaultValue = "24",
              description = "The time for which it is measured (default: 24).")
          int seconds,
      @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting. Repeatable.")
          @Nullable List<String> settings)
      throws IOException, InterruptedException {
    for (Path file : clips.files) {
      try (CpuComparison comparison = new CpuComparison(Clip.load(file, clips.frames))) {
        print(
            comparison.firmware(
                Duration.ofSeconds(warmUp), seconds, settings == null ? List.of() : settings));
      }
    }
  }

  @Command(name = "ablate", description = "Each tool and search method, on against off.")
  void ablate(
      @Mixin Clips clips,
      @Mixin PresetOption preset,
      @Option(names = "--only", split = ",", paramLabel = "ROW", description = "Only these rows.")
          @Nullable List<String> only)
      throws IOException {
    Ablation ablation = new Ablation(preset.preset, only == null ? List.of() : only, clips.rounds);
    for (Path file : clips.files) {
      ablation.measure(Clip.load(file, clips.frames), this::progress);
    }
    print(ablation.report());
  }

  @Command(name = "threads", description = "The frame rate by the number of threads.")
  void threads(@Mixin Clips clips, @Mixin PresetOption preset, @Mixin ThreadsOption threads)
      throws IOException {
    for (Path file : clips.files) {
      print(preset.scaling(clips).byThreads(Clip.load(file, clips.frames), threads.counts));
    }
  }

  @Command(name = "size", description = "The time for each pixel at 720p and at 4096x2160.")
  void size(@Mixin Clips clips, @Mixin PresetOption preset) throws IOException {
    for (Path file : clips.files) {
      print(preset.scaling(clips).bySize(Clip.load(file, clips.frames)));
    }
  }

  @Command(name = "alloc", description = "The bytes that the encoder allocates for each frame.")
  void alloc(@Mixin Clips clips, @Mixin PresetOption preset, @Mixin ThreadsOption threads)
      throws IOException {
    for (Path file : clips.files) {
      print(preset.scaling(clips).garbage(Clip.load(file, clips.frames), threads.counts));
    }
  }

  private void print(Object text) {
    spec.commandLine().getOut().println(text);
  }

  private void progress(String step) {
    spec.commandLine().getErr().println(Messages.oneLine(step));
  }
}
