package dev.saccade.rig;

import dev.saccade.ota.UpdateState.Status;
import dev.saccade.rig.Sighting.Answer;
import dev.saccade.rig.Sighting.Telemetry;
import dev.saccade.rig.Sighting.Unit;
import java.util.List;
import java.util.Optional;

/**
 * A fault as it really happened, and how the firmware came through it.
 *
 * @param end infinite while it lasts; an update lasts until the firmware has settled it
 * @param updateId the envelope that was sent, if any
 */
record Strike(Fault fault, double start, double end, String updateId) {
  static final double NEVER = Double.POSITIVE_INFINITY;

  /** Video is back once a frame is younger than this when it arrives. */
  private static final double FRESH_SECONDS = 1;

  Strike endingAt(double time) {
    return new Strike(fault, start, time, updateId);
  }

  Optional<Answer> verdict(List<Answer> answers) {
    return answers.stream()
        .filter(answer -> !updateId.isEmpty() && answer.state().updateId().equals(updateId))
        .filter(answer -> answer.state().status() != Status.TRIAL)
        .findFirst();
  }

  /** From its end until a frame that was captured after it arrives fresh. */
  double recovery(List<Unit> units) {
    return units.stream()
        .filter(unit -> unit.captured() >= end && unit.delay() < FRESH_SECONDS)
        .mapToDouble(unit -> unit.arrived() - end)
        .findFirst()
        .orElse(NEVER);
  }

  /** From its end until telemetry says that the gyro steers the search. */
  double gyroRecovery(List<Telemetry> telemetry) {
    return telemetry.stream()
        .filter(report -> report.arrived() >= end && report.hinted())
        .mapToDouble(report -> report.arrived() - end)
        .findFirst()
        .orElse(NEVER);
  }
}
