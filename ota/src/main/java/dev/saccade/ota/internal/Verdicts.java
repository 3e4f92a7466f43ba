package dev.saccade.ota.internal;

import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Standing.Layer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words what a device holds as its {@link Standing}. */
record Verdicts(Holdings held) {
  /** What a device says when it starts. A fault comes before the result of the last trial. */
  Standing atStart() {
    for (Slot slot : held.slots()) {
      if (!clashOf(slot).isEmpty()) {
        return of(Status.REJECTED, clashOf(slot), held.ledger().of(slot).id(), null);
      }
    }
    if (held.ledger().slots().isEmpty()) {
      return of(
          Status.FACTORY, held.problem().isEmpty() ? held.displaced() : held.problem(), "", null);
    }
    return onLastTrial(held.ledger().newest());
  }

  Standing onLastTrial(Slot slot) {
    Attempt last = held.ledger().of(slot).last();
    if (last.failed()) {
      return of(Status.ROLLED_BACK, last.failure(), last.id(), null);
    }
    boolean any = held.lastGood().version() > 0;
    return of(any ? Status.APPLIED : Status.FACTORY, held.refusal(), last.id(), null);
  }

  Standing of(Status status, String reason, String id, @Nullable Candidate onTrial) {
    long version = (onTrial == null ? held.lastGood() : onTrial.stack()).version();
    List<Layer> layers = held.slots().stream().map(slot -> layer(slot, onTrial)).toList();
    return new Standing(
        new UpdateState(
            version, status, reason, id, held.ledger().highestVersion(), held.fingerprints()),
        layers,
        held.problem());
  }

  /** Why part of the slot's update is not in force; empty if all is. */
  String clashOf(Slot slot) {
    return held.lastGood().clashOf(slot.name(held.ledger().of(slot).version()));
  }

  private Layer layer(Slot slot, @Nullable Candidate onTrial) {
    Ledger.Entry entry = held.ledger().of(slot);
    Attempt last = entry.last();
    long version = entry.version();
    Status status;
    String reason = "";
    if (onTrial != null && onTrial.change().slot().equals(slot)) {
      version = last.version();
      status = Status.TRIAL;
    } else if (last.failed()) {
      status = Status.ROLLED_BACK;
      reason = last.failure();
    } else if (version > 0) {
      reason = clashOf(slot);
      status = reason.isEmpty() ? Status.APPLIED : Status.REJECTED;
    } else {
      status = Status.FACTORY;
    }
    boolean outage = last.outage() && last.trials() < Attempt.MAX_TRIALS;
    return new Layer(
        slot, version, last.version(), status, reason, last.id(), last.trials(), outage);
  }
}
