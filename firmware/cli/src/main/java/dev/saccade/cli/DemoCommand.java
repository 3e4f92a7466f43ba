package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.runtime.demo.Demo;
import dev.saccade.station.view.Viewer;
import java.io.IOException;
import java.io.PrintWriter;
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

@Command(name = "demo", description = "Runs a camera, a broker and the viewer, all on loopback.")
final class DemoCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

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

  @Mixin SetOption overrides;
  @Mixin StopOption until;
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    requirePort("--port", port);
    requirePort("--broker-port", brokerPort);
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
        Viewer viewer = startViewer(demo.brokerUrl())) {
      out.println("Viewer: " + viewer.url());
      out.println("Broker: " + demo.brokerUrl());
      out.flush();
      demo.run(this::show, stop);
    }
  }

  private Viewer startViewer(String brokerUrl) {
    if (port != null) {
      return Viewer.start(brokerUrl, port);
    }
    try {
      return Viewer.start(brokerUrl, Viewer.DEFAULT_PORT);
    } catch (InputException busy) {
      return Viewer.start(brokerUrl, 0);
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
