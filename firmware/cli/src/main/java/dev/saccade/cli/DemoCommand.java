package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.runtime.demo.Demo;
import dev.saccade.station.internal.site.Station;
import dev.saccade.station.internal.site.StationKey;
import dev.saccade.station.internal.site.StationSettings;
import dev.saccade.station.internal.site.StationSetup;
import dev.saccade.station.view.Viewer;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Runs a camera, a broker and a station, all on loopback.")
final class DemoCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;
  private static final int KEEP_MB = 200;

  @Parameters(
      arity = "0..1",
      paramLabel = "RECORDING",
      description = "A recording or a video to play in a loop (default: the simulated camera).")
  @Nullable Path recording;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The viewer's port (default: " + Viewer.DEFAULT_PORT + ", or else a free one).")
  @Nullable Integer port;

  @Option(
      names = "--broker-port",
      paramLabel = "PORT",
      description = "The broker's port (default: " + Demo.BROKER_PORT + ", or else a free one).")
  @Nullable Integer brokerPort;

  @Option(
      names = "--rtsp-port",
      paramLabel = "PORT",
      description =
          "RTSP's port (default: " + StationSetup.DEFAULT_RTSP_PORT + ", or else a free one).")
  @Nullable Integer rtspPort;

  @Mixin SetOption overrides;
  @Mixin StopOption until;
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    requirePort("--port", port);
    requirePort("--broker-port", brokerPort);
    requirePort("--rtsp-port", rtspPort);
    until.run(this::run);
    return ExitCode.OK;
  }

  private static void requirePort(String option, @Nullable Integer value) {
    if (value != null && (value < 0 || value > MAX_PORT)) {
      throw new InputException(option + " must be from 0 (any free port) to " + MAX_PORT);
    }
  }

  private void run(BooleanSupplier stop) throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    try (Demo demo = Demo.open(recording, overrides.assignments(), brokerPort);
        Station station = startStation(demo)) {
      out.println("Viewer: " + station.url());
      out.println("Broker: " + demo.brokerUrl());
      station.rtspUrl().ifPresent(url -> out.println("RTSP: " + url + demo.cameraId()));
      out.flush();
      demo.run(this::show, stop);
    }
  }

  private Station startStation(Demo demo) {
    StationSettings settings =
        new StationSettings()
            .with(StationKey.DIR, demo.recordingsFolder())
            .with(StationKey.KEEP_MB, KEEP_MB)
            .with(StationKey.PORT, port == null ? ifFree(Viewer.DEFAULT_PORT) : port)
            .with(
                StationKey.RTSP_PORT,
                rtspPort == null ? ifFree(StationSetup.DEFAULT_RTSP_PORT) : rtspPort);
    return Station.start(
        StationSetup.of(settings, Settings.of("mqtt.url=" + demo.brokerUrl()).mqtt()));
  }

  private static int ifFree(int usual) {
    try (ServerSocket probe = new ServerSocket(usual, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException _) {
      return 0;
    }
  }

  /**
   * A terminal gets one line, rewritten. The cursor waits at its start, for a log line to cover.
   */
  private void show(String figures) {
    PrintWriter err = spec.commandLine().getErr();
    err.print(figures + (ProgressLine.errorsGoToTerminal() ? "\033[K\r" : "\n"));
    err.flush();
  }
}
