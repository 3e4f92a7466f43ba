package dev.saccade.cli;

import dev.saccade.station.internal.site.Station;
import dev.saccade.station.internal.site.StationKey;
import dev.saccade.station.internal.site.StationOptions;
import dev.saccade.station.internal.site.StationSettings;
import dev.saccade.station.internal.site.StationSetup;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "station",
    sortOptions = false,
    description = "Records every camera, and serves the viewer, RTSP and /metrics.",
    footer = "%nIn a --config file, --keep-mb is keep_mb under [station], and so on.")
final class StationCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--dir", paramLabel = "DIR", description = "The folder for recordings.")
  @Nullable Path folder;

  @Option(
      names = "--cameras",
      paramLabel = "PATTERN",
      description = "Only these ids, as in 'gate-*,yard' (default: all).")
  @Nullable List<String> cameras;

  @Option(
      names = "--segment-seconds",
      paramLabel = "SECONDS",
      description = "Each file's length (default: " + StationSetup.DEFAULT_SEGMENT_SECONDS + ").")
  @Nullable Double segmentSeconds;

  @Mixin KeepOptions keep;

  @Mixin PageOptions page;

  @Option(
      names = "--rtsp-listen",
      paramLabel = "ADDRESS",
      description = "RTSP's address (default: 127.0.0.1). Any other requires a password.")
  @Nullable String rtspAddress;

  @Option(
      names = "--rtsp-port",
      paramLabel = "N",
      description =
          "Its port, or 0 for any free one (default: " + StationSetup.DEFAULT_RTSP_PORT + ").")
  @Nullable Integer rtspPort;

  @Option(names = "--rtsp-password-file", paramLabel = "FILE", description = "Holds its password.")
  @Nullable Path rtspPasswordFile;

  @Mixin StopOption until;

  @Mixin BrokerOptions broker;

  @Override
  public Integer call() throws IOException, InterruptedException {
    StationSettings settings = settings();
    StationOptions options = StationSetup.of(settings, broker.mqtt(settings.otherTables()));
    PrintWriter out = spec.commandLine().getOut();
    until.run(stop -> {
      try (Station station = Station.start(options)) {
        out.println("Viewer: " + station.url());
        station.rtspUrl().ifPresent(url -> out.println("RTSP: " + url + "ID"));
        ViewCommand.await(stop);
      }
    });
    return ExitCode.OK;
  }

  private StationSettings settings() {
    StationSettings settings = new StationSettings();
    return page.addTo(broker.file == null ? settings : settings.withFile(broker.file))
        .with(StationKey.DIR, folder)
        .with(StationKey.CAMERAS, cameras)
        .with(StationKey.SEGMENT_SECONDS, segmentSeconds)
        .with(StationKey.KEEP_HOURS, keep.hours)
        .with(StationKey.KEEP_MB, keep.megabytes)
        .with(StationKey.ON_MOTION, keep.onMotion ? true : null)
        .with(StationKey.PRE_ROLL, keep.preRoll)
        .with(StationKey.POST_ROLL, keep.postRoll)
        .with(StationKey.RTSP_LISTEN, rtspAddress)
        .with(StationKey.RTSP_PORT, rtspPort)
        .with(StationKey.RTSP_PASSWORD_FILE, rtspPasswordFile);
  }
}
