package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How an {@code ota} command reaches the broker, and finds the devices on it. */
final class FleetOptions {
  private static final double MAX_WAIT_S = 3600;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description =
          "How long to listen for devices, on a broker that cannot list them (default: 2).")
  double waitS = (double) Survey.USUAL_WAIT.toSeconds();

  @Mixin BrokerOptions broker;

  Survey survey() throws IOException, InterruptedException {
    if (!(waitS > 0 && waitS <= MAX_WAIT_S)) {
      throw new InputException("--wait must be above 0, and at most 3600 seconds");
    }
    return Survey.open(broker.mqtt(), Duration.ofMillis(Math.round(waitS * 1000)));
  }
}
