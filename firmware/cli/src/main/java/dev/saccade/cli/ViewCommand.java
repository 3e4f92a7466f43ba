package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.station.view.Viewer;
import dev.saccade.station.view.ViewerOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "view",
    sortOptions = false,
    description = "Serves a page with the broker's cameras, and prints its address.")
final class ViewCommand implements Callable<Integer> {
  private static final Duration STEP = Duration.ofMillis(100);

  @Spec CommandSpec spec;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "Where to listen (default: 127.0.0.1). Any other address requires a token.")
  String address = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The page's port, or 0 for any free one (default: ${DEFAULT-VALUE}).")
  int port = Viewer.DEFAULT_PORT;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the token to require. Without it, one is made when it is needed.")
  @Nullable Path tokenFile;

  @Mixin StopOption until;

  @Mixin BrokerOptions broker;

  @Override
  public Integer call() throws IOException, InterruptedException {
    var options = new ViewerOptions(broker.mqtt(), resolve(), port, Optional.ofNullable(tokenFile));
    until.run(stop -> {
      try (Viewer viewer = Viewer.start(options)) {
        spec.commandLine().getOut().println(viewer.url());
        while (!stop.getAsBoolean()) {
          Thread.sleep(STEP);
        }
      }
    });
    return ExitCode.OK;
  }

  private InetAddress resolve() {
    try {
      return InetAddress.getByName(address);
    } catch (UnknownHostException e) {
      throw new InputException(
          "--listen takes an address of this machine, or 0.0.0.0, with no port; it is "
              + Messages.quote(address),
          e);
    }
  }
}
