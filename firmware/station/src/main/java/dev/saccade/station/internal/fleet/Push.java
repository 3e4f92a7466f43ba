package dev.saccade.station.internal.fleet;

import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.station.fleet.Outcome;
import dev.saccade.station.fleet.Outcome.Kind;
import dev.saccade.station.fleet.Rollout.Plan;
import dev.saccade.station.fleet.Rollout.Progress;
import dev.saccade.station.fleet.Rollout.Result;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A staged roll-out. Only devices that are online take part in the stages; the update is left for
 * the others once the last stage has passed.
 */
public final class Push {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final List<String> EVERYONE = List.of(UpdateTopics.ALL.address());

  private final Survey survey;
  private final Aim aim;
  private final Plan plan;
  private final Consumer<Progress> display;
  private final Courier courier;
  private final Answers answers;
  private final Map<String, Outcome> outcomes = new TreeMap<>();
  private int applied;
  private int failed;

  private Push(Survey survey, Aim aim, Plan plan, Consumer<Progress> display) {
    this.survey = survey;
    this.aim = aim;
    this.plan = plan;
    this.display = display;
    courier = new Courier(survey, aim);
    answers = new Answers(aim);
  }

  /** Runs to the end on this thread, which also calls {@code display} several times a second. */
  public static Result run(Survey survey, Aim aim, Plan plan, Consumer<Progress> display)
      throws IOException, InterruptedException {
    return new Push(survey, aim, plan, display).run();
  }

  private Result run() throws IOException, InterruptedException {
    List<String> targets = aim.targets(survey);
    survey.remember(targets);
    survey.onState(answers::note);
    List<String> online = targets.stream().filter(this::takesPart).toList();
    List<Integer> ends = stageEnds(online.size());
    for (int stage = 0; stage < ends.size(); stage++) {
      List<String> batch = online.subList(stage == 0 ? 0 : ends.get(stage - 1), ends.get(stage));
      runStage(batch, stage + 1, ends.size(), online.size());
      if (failed > Shares.atMost(plan.maxFailures(), ends.get(stage))) {
        takeBack();
        return stop(targets, stage + 1, "");
      }
    }
    return finish(targets, Math.max(1, ends.size()));
  }

  // A device that would not run the update must not fill a stage.
  private boolean takesPart(String id) {
    Member member = survey.member(id);
    Optional<Outcome> foregone = aim.foregone(member);
    boolean apart =
        !member.isOnline()
            || foregone
                .filter(known -> known.kind() == Kind.SUPERSEDED || known.kind() == Kind.NOT_SENT)
                .isPresent();
    if (apart) {
      foregone.ifPresent(known -> outcomes.put(id, known));
    }
    return !apart;
  }

  private List<Integer> stageEnds(int devices) {
    return Stream.concat(
            plan.stages().stream().map(share -> Shares.atLeast(share, devices)), Stream.of(devices))
        .filter(end -> end > 0)
        .distinct()
        .sorted()
        .toList();
  }

  private void runStage(List<String> batch, int stage, int stages, int total)
      throws IOException, InterruptedException {
    Set<String> waiting = send(batch);
    long start = System.nanoTime();
    while (true) {
      boolean late = System.nanoTime() - start > plan.timeout().toNanos();
      if (late) {
        // A broker drops messages for a client that has too many waiting.
        survey.readAgain(waiting);
      }
      answers.drain(verdict -> {
        if (waiting.remove(verdict.device())) {
          count(verdict);
        }
      });
      if (late) {
        waiting.forEach(id -> count(answers.silenceOf(id)));
        waiting.clear();
      }
      display.accept(new Progress(stage, stages, applied, failed, waiting.size(), total));
      if (waiting.isEmpty()) {
        return;
      }
      Thread.sleep(POLL);
    }
  }

  /** Returns the devices that owe a verdict. */
  private Set<String> send(List<String> batch) throws IOException, InterruptedException {
    Set<String> waiting = new LinkedHashSet<>();
    List<String> failedBefore = new ArrayList<>();
    for (String id : batch) {
      boolean again = answers.expect(survey.member(id));
      aim.foregone(survey.member(id)).ifPresentOrElse(this::count, () -> waiting.add(id));
      if (again && aim.options.retry() && waiting.contains(id)) {
        failedBefore.add(id);
      }
    }
    courier.askForRetry(failedBefore);
    courier.send(waiting);
    return waiting;
  }

  private void count(Outcome outcome) {
    outcomes.put(outcome.device(), outcome);
    applied += outcome.kind() == Kind.APPLIED ? 1 : 0;
    failed += outcome.kind().isFailure() ? 1 : 0;
  }

  private Result finish(List<String> targets, int lastStage)
      throws IOException, InterruptedException {
    List<String> away = new ArrayList<>(targets);
    away.removeIf(outcomes::containsKey);
    if (aim.isBroad() && !aim.options.force() && !hasPassed()) {
      for (Queued queued : courier.look(away).values()) {
        if (aim.mustSpare(queued)) {
          outcomes.put(queued.address(), aim.spared(queued));
        }
      }
      boolean needless =
          !targets.isEmpty()
              && outcomes.size() == targets.size()
              && outcomes.values().stream().allMatch(each -> each.kind() == Kind.SUPERSEDED);
      takeBack();
      return stop(
          targets,
          needless ? 0 : lastStage,
          "no device has passed it; --force queues it all the same");
    }
    away.forEach(id -> outcomes.put(id, new Outcome(id, Kind.QUEUED, whyQueued(id))));
    courier.retain(away).forEach(spared -> outcomes.put(spared.address(), aim.spared(spared)));
    if (aim.isShared() && !isLeftForEveryone()) {
      courier.retain(EVERYONE);
    }
    return result(0);
  }

  private boolean hasPassed() throws IOException, InterruptedException {
    return outcomes.values().stream().anyMatch(each -> each.kind() == Kind.APPLIED)
        || isLeftForEveryone();
  }

  private boolean isLeftForEveryone() throws IOException, InterruptedException {
    return courier.look(EVERYONE).values().stream()
        .anyMatch(each -> each.id().equals(aim.updateId));
  }

  private String whyQueued(String id) {
    return survey.member(id).link().equals(Member.UNKNOWN)
        ? "the broker has never seen this id"
        : "it gets the update when it returns";
  }

  // Once a device has found the update bad, it must not lie in wait for one that was silent.
  private void takeBack() throws IOException, InterruptedException {
    List<Outcome> failures =
        outcomes.values().stream().filter(each -> each.kind().isFailure()).toList();
    if (failures.stream().anyMatch(each -> each.kind() != Kind.NO_ANSWER)) {
      courier.takeBack(failures.stream().map(Outcome::device).toList());
    }
  }

  private Result stop(List<String> targets, int stage, String reason) {
    targets.forEach(id -> outcomes.putIfAbsent(id, new Outcome(id, Kind.NOT_SENT, reason)));
    return result(stage);
  }

  private Result result(int stoppedAtStage) {
    return new Result(aim.change.version(), stoppedAtStage, List.copyOf(outcomes.values()));
  }
}
