package dev.saccade.cli;

import dev.saccade.station.internal.site.StationSettings;
import dev.saccade.station.internal.site.StationSetup;
import dev.saccade.station.view.Viewer;
import dev.saccade.station.view.ViewerOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "view",
    sortOptions = false,
    description = "Serves a page with the broker's cameras, and prints its address.")
final class ViewCommand implements Callable<Integer> {
  private static final Duration STEP = Duration.ofMillis(100);

  @Spec CommandSpec spec;

  @Mixin PageOptions page;

  @Mixin StopOption until;

  @Mixin BrokerOptions broker;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ViewerOptions options = StationSetup.viewer(page.addTo(new StationSettings()), broker.mqtt());
    until.run(stop -> {
      try (Viewer viewer = Viewer.start(options)) {
        spec.commandLine().getOut().println(viewer.url());
        await(stop);
      }
    });
    return ExitCode.OK;
  }

  static void await(BooleanSupplier stop) throws InterruptedException {
    while (!stop.getAsBoolean()) {
      Thread.sleep(STEP);
    }
  }
}
