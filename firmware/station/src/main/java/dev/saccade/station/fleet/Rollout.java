package dev.saccade.station.fleet;

import dev.saccade.ota.Envelope;
import dev.saccade.station.fleet.Outcome.Kind;
import dev.saccade.station.internal.fleet.Aim;
import dev.saccade.station.internal.fleet.Push;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sends one update to a fleet in stages. Only devices that are online take part in the stages; the
 * update is left for the others once the last stage has passed. An update for every device that
 * none has passed is left for nobody. Running it again is safe, and goes on from where it ended.
 */
public final class Rollout {
  /**
   * How to roll out.
   *
   * @param only the devices to update; empty for all that the update names
   * @param stages how many devices have it after each stage. A last stage takes the rest
   * @param maxFailures how many of the devices tried so far may fail before the roll-out stops
   * @param timeout how long each stage waits for its verdicts
   */
  public record Plan(List<String> only, List<Share> stages, Share maxFailures, Duration timeout) {}

  /** The counts are of the whole roll-out so far. */
  public record Progress(int stage, int stages, int applied, int failed, int waiting, int total) {}

  /** {@code stoppedAtStage} counts from 1, and is 0 if the roll-out completed. */
  public record Result(long version, int stoppedAtStage, List<Outcome> outcomes) {
    public long count(Kind kind) {
      return outcomes.stream().filter(outcome -> outcome.kind() == kind).count();
    }
  }

  private Rollout() {}

  /** Runs to the end on this thread, which also calls {@code display} several times a second. */
  public static Result run(Fleet fleet, Envelope envelope, Plan plan, Consumer<Progress> display)
      throws IOException, InterruptedException {
    Aim aim = new Aim(envelope, new Aim.Options(plan.only(), List.of(), false, false));
    return Push.run(fleet.survey, aim, plan, display);
  }
}
