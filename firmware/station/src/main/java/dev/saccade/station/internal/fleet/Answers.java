package dev.saccade.station.internal.fleet;

import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Standing;
import dev.saccade.ota.internal.Standing.Layer;
import dev.saccade.station.fleet.Outcome;
import dev.saccade.station.fleet.Outcome.Kind;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** Collects devices' verdicts on one update. Each is kept, even if the state then moves on. */
final class Answers {
  private final Aim aim;
  private final Map<String, Long> trialsBefore = new ConcurrentHashMap<>();
  private final Set<String> answered = ConcurrentHashMap.newKeySet();
  // At most one for each device.
  private final Queue<Outcome> unread = new ConcurrentLinkedQueue<>();
  private final Set<String> trying = ConcurrentHashMap.newKeySet();

  Answers(Aim aim) {
    this.aim = aim;
  }

  /** Starts to listen to the device. Returns true if it has rolled this update back before. */
  boolean expect(Member member) {
    Optional<Layer> failed =
        member
            .layer(aim.change.slot())
            .filter(layer ->
                layer.updateId().equals(aim.updateId) && layer.status() == Status.ROLLED_BACK);
    trialsBefore.put(member.id(), failed.map(Layer::trials).orElse(-1L));
    return failed.isPresent();
  }

  void note(String id, Standing standing) {
    Long before = trialsBefore.get(id);
    Layer layer = standing.layer(aim.change.slot()).orElse(null);
    if (before == null) {
      return;
    }
    UpdateState last = standing.last();
    boolean stale = layer != null && layer.trials() <= before;
    if (last.updateId().equals(aim.updateId)) {
      note(id, last.status(), last.reason(), stale);
    } else if (layer != null && layer.updateId().equals(aim.updateId)) {
      note(id, layer.status(), layer.reason(), stale);
    } else if (layer != null && layer.version() > aim.change.version()) {
      String newer = aim.change.slot().name(layer.version());
      keep(new Outcome(id, Kind.SUPERSEDED, "it runs " + newer));
    }
  }

  private void note(String id, Status status, String reason, boolean stale) {
    if (status == Status.TRIAL) {
      trying.add(id);
    } else if (status != Status.FACTORY && !(status == Status.ROLLED_BACK && stale)) {
      keep(new Outcome(id, Kind.valueOf(status.name()), reason));
    }
  }

  private void keep(Outcome verdict) {
    if (answered.add(verdict.device())) {
      unread.add(verdict);
    }
  }

  /** Hands over the verdicts that have come since the last call. */
  void drain(Consumer<Outcome> taker) {
    for (Outcome next = unread.poll(); next != null; next = unread.poll()) {
      taker.accept(next);
    }
  }

  Outcome silenceOf(String id) {
    return new Outcome(
        id,
        Kind.NO_ANSWER,
        trying.contains(id)
            ? "it began the trial, then gave no verdict on this broker in time"
            : "it did not answer in time; check the device and the broker's ACL");
  }
}
