package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.runtime.doctor.Doctor;
import dev.saccade.runtime.doctor.Finding;
import dev.saccade.runtime.doctor.Finding.Status;
import dev.saccade.runtime.internal.fleet.FleetMember;
import dev.saccade.runtime.internal.fleet.UpdateCheck;
import dev.saccade.runtime.supervision.QuietLog;
import dev.saccade.runtime.supervision.Supervisor;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@code doctor} report of a device that runs. Its stages speak for the parts that they hold.
 */
final class RunningCheck {
  private RunningCheck() {}

  static List<String> report(
      Settings settings, Pipeline pipeline, String linkProblem, FleetMember fleet) {
    List<Finding> findings = new ArrayList<>();
    Doctor.examineRunning(settings, findings::add);
    pipeline.stages.forEach(stage -> findings.add(of(stage)));
    findings.add(new Finding(Status.OK, "kernels", pipeline.kernels().orElse("still warming up")));
    findings.add(
        linkProblem.isEmpty()
            ? new Finding(Status.OK, "broker", fleet.broker().url() + " is connected")
            : new Finding(Status.FAULT, "broker", linkProblem));
    findings.addAll(UpdateCheck.examine(fleet.agent().holdings()));
    return findings.stream().map(Finding::line).toList();
  }

  private static Finding of(Supervisor stage) {
    Throwable fault = stage.fault();
    if (fault != null) {
      return new Finding(Status.FAULT, stage.name(), QuietLog.describe(fault));
    }
    return stage.faults() == 0
        ? new Finding(Status.OK, stage.name(), "no fault since the start")
        : new Finding(
            Status.NOTE,
            stage.name(),
            "works, after " + stage.faults() + " restarts: saccade ota logs shows why");
  }
}
