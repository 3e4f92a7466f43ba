package dev.saccade.cli;

import dev.saccade.ota.internal.Holdings;
import dev.saccade.runtime.doctor.Doctor;
import dev.saccade.runtime.doctor.Finding;
import dev.saccade.runtime.internal.fleet.UpdateCheck;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "doctor",
    description =
        "Checks the board, camera, gyro, vector kernels, broker and updates, and says how to fix each fault.",
    footer = "%nStop the service first: only one program can have the camera.")
final class DoctorCommand implements Callable<Integer> {
  @Mixin SettingsOptions settings;
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    Set<String> faulty = new LinkedHashSet<>();
    Consumer<Finding> report =
        finding -> {
          out.println(finding.line());
          if (finding.status() == Finding.Status.FAULT) {
            faulty.add(finding.part());
          }
        };
    Holdings held = UpdateCheck.inspect(settings.layers());
    Doctor.examine(held.lastGood().settings(), report);
    UpdateCheck.examine(held).forEach(report);
    if (faulty.isEmpty()) {
      return ExitCode.OK;
    }
    spec.commandLine()
        .getErr()
        .println("saccade: at fault: " + String.join(", ", faulty) + "; the report names each fix");
    return ExitCode.SOFTWARE;
  }
}
