package dev.saccade.station.fleet;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.link.Topics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.Update;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.station.fleet.Outcome.Kind;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Sends one update to a fleet in stages. Only devices that are online take part in the stages; the
 * update is left for the others once the last stage has passed. Running it again is safe, and goes
 * on from where it ended.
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

  private static final Duration POLL = Duration.ofMillis(50);

  private final Fleet fleet;
  private final Envelope envelope;
  private final String updateId;
  private final Update update;
  private final Plan plan;
  private final Consumer<Progress> display;
  private final Map<String, UpdateState> answers = new ConcurrentHashMap<>();
  private final Map<String, Outcome> outcomes = new TreeMap<>();

  private Rollout(Fleet fleet, Envelope envelope, Plan plan, Consumer<Progress> display) {
    this.fleet = fleet;
    this.envelope = envelope;
    this.updateId = envelope.id();
    this.update = envelope.unverified();
    this.plan = plan;
    this.display = display;
  }

  /** Runs to the end on this thread, which also calls {@code display} several times a second. */
  public static Result run(Fleet fleet, Envelope envelope, Plan plan, Consumer<Progress> display)
      throws IOException, InterruptedException {
    return new Rollout(fleet, envelope, plan, display).run();
  }

  private Result run() throws IOException, InterruptedException {
    List<String> targets = targets();
    List<String> online = targets.stream().filter(id -> fleet.device(id).isOnline()).toList();
    fleet.onState(this::note);
    for (String id : targets) {
      // A rejection may have had a passing cause, such as a full disk, so it is asked for afresh.
      fleet
          .device(id)
          .settings()
          .filter(state -> state.status() != Status.REJECTED)
          .ifPresent(state -> note(id, state));
    }
    List<Integer> ends = stageEnds(online.size());
    for (int stage = 0; stage < ends.size(); stage++) {
      List<String> batch = online.subList(stage == 0 ? 0 : ends.get(stage - 1), ends.get(stage));
      runStage(batch, stage + 1, ends.size(), online.size());
      if (failures() > plan.maxFailures().atMostOf(ends.get(stage))) {
        withdraw();
        targets.forEach(id -> outcomes.putIfAbsent(id, new Outcome(id, Kind.NOT_SENT, "")));
        return result(stage + 1);
      }
    }
    for (String id : targets) {
      if (!outcomes.containsKey(id)) {
        outcomes.put(id, leaveFor(id));
      }
    }
    if (isFleetWide()) {
      fleet.retain(Topics.FLEET_CONFIG_SET, envelope.bytes());
    }
    return result(0);
  }

  private boolean isFleetWide() {
    return plan.only().isEmpty() && update.devices().contains(Update.EVERY_DEVICE);
  }

  private List<String> targets() {
    if (isFleetWide()) {
      return fleet.devices().stream().map(DeviceReport::id).toList();
    }
    for (String id : plan.only()) {
      if (!update.isFor(DeviceSettings.requireValidId("--device", id))) {
        throw new InputException(update + " is not signed for " + id + "; sign it with that id");
      }
    }
    return (plan.only().isEmpty() ? update.devices() : plan.only()).stream().distinct().toList();
  }

  private List<Integer> stageEnds(int devices) {
    return Stream.concat(
            plan.stages().stream().map(share -> share.atLeastOf(devices)), Stream.of(devices))
        .filter(end -> end > 0)
        .distinct()
        .sorted()
        .toList();
  }

  // A verdict is kept even if the device's state moves on before the next look at it.
  private void note(String id, UpdateState state) {
    if (state.updateId().equals(updateId)) {
      answers.merge(id, state, (old, next) -> old.status() == Status.TRIAL ? next : old);
    }
  }

  private void runStage(List<String> batch, int stage, int stages, int total)
      throws IOException, InterruptedException {
    Set<String> waiting = new LinkedHashSet<>(batch);
    waiting.removeIf(this::settle);
    for (String id : waiting) {
      fleet.retain(Topics.of(id).configSet(), envelope.bytes());
    }
    long start = System.nanoTime();
    while (true) {
      waiting.removeIf(this::settle);
      if (System.nanoTime() - start > plan.timeout().toNanos()) {
        waiting.forEach(id -> outcomes.put(id, new Outcome(id, Kind.NO_ANSWER, whySilent(id))));
        waiting.clear();
      }
      display.accept(
          new Progress(
              stage, stages, outcomes.size() - failures(), failures(), waiting.size(), total));
      if (waiting.isEmpty()) {
        return;
      }
      Thread.sleep(POLL);
    }
  }

  private boolean settle(String id) {
    UpdateState answer = answers.get(id);
    if (answer == null || answer.status() == Status.TRIAL || answer.status() == Status.FACTORY) {
      return false;
    }
    outcomes.put(id, new Outcome(id, Kind.valueOf(answer.status().name()), answer.reason()));
    return true;
  }

  private String whySilent(String id) {
    return answers.containsKey(id)
        ? "it began the trial, then gave no verdict on this broker in time"
        : "it did not answer in time; check the device and the broker's ACL";
  }

  private Outcome leaveFor(String id) throws IOException, InterruptedException {
    if (settle(id)) {
      return Objects.requireNonNull(outcomes.get(id));
    }
    long highest = fleet.device(id).settings().map(UpdateState::highestVersion).orElse(0L);
    if (highest >= update.version() && !answers.containsKey(id)) {
      return new Outcome(id, Kind.NOT_SENT, "it is offline, and has had version " + highest);
    }
    fleet.retain(Topics.of(id).configSet(), envelope.bytes());
    boolean seen = !fleet.device(id).status().equals(DeviceReport.UNKNOWN);
    return new Outcome(
        id,
        Kind.QUEUED,
        seen ? "it gets the update when it returns" : "the broker has never seen this id");
  }

  // Once a device has found the update bad, it must not lie in wait for one that was silent.
  private void withdraw() throws IOException, InterruptedException {
    List<Outcome> failed =
        outcomes.values().stream().filter(outcome -> outcome.kind().isFailure()).toList();
    if (failed.stream().anyMatch(outcome -> outcome.kind() != Kind.NO_ANSWER)) {
      for (Outcome outcome : failed) {
        fleet.retain(Topics.of(outcome.device()).configSet(), new byte[0]);
      }
    }
  }

  private int failures() {
    return (int) outcomes.values().stream().filter(outcome -> outcome.kind().isFailure()).count();
  }

  private Result result(int stoppedAtStage) {
    return new Result(update.version(), stoppedAtStage, List.copyOf(outcomes.values()));
  }
}
