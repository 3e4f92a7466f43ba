package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.station.receive.Receiver;
import dev.saccade.station.receive.ReceiverOptions;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "receive",
    sortOptions = false,
    description = "Writes a camera's video to a file or a pipe.")
final class ReceiveCommand implements Callable<Integer> {
  private static final double USUAL_MARGIN_SECONDS = 5;
  private static final double MAX_MARGIN_SECONDS = 300;

  enum Format {
    H264,
    TS
  }

  @Spec CommandSpec spec;

  @Option(names = "--device", required = true, paramLabel = "ID", description = "The camera's id.")
  String device;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "NAME.mp4, NAME.ts, NAME.264, or - for standard output.")
  Path output;

  @Option(
      names = "--format",
      paramLabel = "h264|ts",
      description = "On a pipe: Annex B (the default), or MPEG-TS with capture times.")
  @Nullable Format format;

  @Mixin StopOption until;

  @Option(names = "--frames", paramLabel = "N", description = "Stops after this many frames.")
  @Nullable Long frames;

  @Option(
      names = "--segment-seconds",
      paramLabel = "SECONDS",
      description = "Starts a new MP4 after this long.")
  @Nullable Double segmentSeconds;

  @Option(names = "--segment-mb", paramLabel = "MB", description = "Starts a new MP4 at this size.")
  @Nullable Double segmentMb;

  @Mixin KeepOptions keep;

  @Option(names = "--no-backlog", description = "Leaves the camera's spool for another recorder.")
  boolean noBacklog;

  @Mixin BrokerOptions broker;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (frames != null && frames < 1) {
      throw new InputException("--frames must be 1 or more");
    }
    if (format == Format.H264 && output.toString().matches("(?is).*\\.(ts|mp4)")) {
      throw new InputException("--format h264 does not suit " + output + "; end the name in .264");
    }
    OptionalLong limit = frames == null ? OptionalLong.empty() : OptionalLong.of(frames);
    Receiver receiver =
        new Receiver(
            new ReceiverOptions(
                broker.mqtt(), device, output, rules(), !noBacklog, limit, format == Format.TS));
    until.run(stop -> report(receiver.run(stop)));
    return ExitCode.OK;
  }

  private void report(Receiver.Summary summary) {
    spec.commandLine().getErr().println(summary.inWords());
    spec.commandLine().getErr().flush();
  }

  private RecordingRules rules() {
    if (!keep.onMotion && (keep.preRoll != null || keep.postRoll != null)) {
      throw new InputException("--pre-roll and --post-roll apply to --on-motion; add it");
    }
    var margins =
        new RecordingRules.Margins(
            margin("--pre-roll", keep.preRoll), margin("--post-roll", keep.postRoll));
    return new RecordingRules(
        new RecordingRules.Cap(
            Duration.ofNanos(scaled("--segment-seconds", segmentSeconds, 1e9)),
            scaled("--segment-mb", segmentMb, 1e6)),
        new RecordingRules.Cap(
            Duration.ofNanos(scaled("--keep-hours", keep.hours, 3600e9)),
            scaled("--keep-mb", keep.megabytes, 1e6)),
        keep.onMotion ? Optional.of(margins) : Optional.empty());
  }

  private static long scaled(String option, @Nullable Double value, double unit) {
    if (value != null && !(value > 0)) {
      throw new InputException(option + " must be a number above zero");
    }
    return value == null ? Long.MAX_VALUE : Math.round(value * unit);
  }

  private static Duration margin(String option, @Nullable Double given) {
    double seconds = given == null ? USUAL_MARGIN_SECONDS : given;
    if (!(seconds >= 0 && seconds <= MAX_MARGIN_SECONDS)) {
      throw new InputException(option + " must be from 0 to 300 seconds");
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
