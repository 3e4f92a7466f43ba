package dev.saccade.cli;

import dev.saccade.runtime.Device;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Runs the firmware: publishes the camera's video and telemetry to the broker.")
final class RunCommand implements Callable<Integer> {
  @Mixin SettingsOptions settings;
  @Mixin StopOption until;

  @Override
  public Integer call() throws IOException, InterruptedException {
    until.run(stop -> Device.run(settings.layers(), stop));
    return ExitCode.OK;
  }
}
