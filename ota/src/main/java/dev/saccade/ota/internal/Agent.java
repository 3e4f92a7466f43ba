package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.UpdateState;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Offers.Offer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Takes a device's updates through their trials, one at a time.
 *
 * <p>Before a trial starts, the ledger records it as failed by a restart, and only a pass replaces
 * that record. So a crash at any moment needs no repair at the next start.
 *
 * <p>Any thread may call {@link #offer}, {@link #inForce} and {@link #standing}; one calls the
 * rest.
 */
public final class Agent {
  private record Running(Candidate candidate, Trial trial) {}

  private static final Duration REJECTION_LOG_PERIOD = Duration.ofSeconds(10);

  private final Holdings held;
  private final Verdicts verdicts;
  private final LongSupplier nanoClock;
  private final Host host;
  private final Offers offers = new Offers();
  private final RateLimit rejectionLog;

  private @Nullable Candidate next;
  private @Nullable Running running;
  private boolean announced;
  private volatile Stack inForce;
  private volatile Standing standing;

  /** It calls nothing on the host yet. The clock is monotonic. */
  public Agent(Holdings held, LongSupplier nanoClock, Host host) {
    this.held = held;
    this.nanoClock = nanoClock;
    this.host = host;
    verdicts = new Verdicts(held);
    rejectionLog = new RateLimit(1, REJECTION_LOG_PERIOD, nanoClock);
    inForce = held.lastGood();
    standing = verdicts.atStart();
  }

  public Holdings holdings() {
    return held;
  }

  public Stack inForce() {
    return inForce;
  }

  public Standing standing() {
    return standing;
  }

  public boolean isOnTrial() {
    return running != null;
  }

  /** True if it has rejected an update, which a later one may have made acceptable. */
  public boolean hasRejected() {
    return offers.hasRejections();
  }

  /** Never blocks. An empty message, which is how a retained one is deleted, is ignored. */
  public void offer(byte[] message, Arrival arrival) {
    if (message.length > 0) {
      offers.add(new Offer(Envelope.of(message), arrival));
    }
  }

  /** What an update would change. Throws an {@link InputException} if it would be rejected. */
  public Preview preview(Envelope envelope) {
    return Preview.of(held.lastGood(), Candidate.of(new Offer(envelope, Arrival.RETRY), held));
  }

  /** Takes one step; call it about ten times a second. */
  public void doWork() {
    if (!announced) {
      announced = true;
      announce(standing);
    }
    if (running != null) {
      judge(running);
    }
    Offer unread = offers.nextUnread();
    if (unread != null && !answerRepeat(unread)) {
      consider(unread);
    }
    if (running == null && next == null) {
      offers.takeDue(nanoClock.getAsLong()).ifPresent(this::prepare);
    }
    Candidate due = next;
    if (due != null && host.isReadyFor(due.stack().settings())) {
      next = null;
      begin(due);
    }
  }

  /** Returns true if the offer is no news, having given any answer that its sender waits for. */
  private boolean answerRepeat(Offer offer) {
    if (offer.arrival() == Arrival.RETAINED) {
      return isStale(offer.envelope());
    }
    String id = offer.envelope().id();
    for (Slot slot : held.slots()) {
      Ledger.Entry entry = held.ledger().of(slot);
      if (id.equals(entry.id()) && !verdicts.clashOf(slot).isEmpty()) {
        reject(id, verdicts.clashOf(slot));
        return true;
      }
      if (id.equals(entry.last().id())) {
        return repeatVerdict(slot, entry.last(), offer.arrival());
      }
      // A stopped roll-out puts back the layer that was on the topic before.
      if (id.equals(entry.id()) && !slot.equals(Slot.WHOLE)) {
        return true;
      }
    }
    return false;
  }

  // What the broker replays at each reconnection must not hide the last result.
  private boolean isStale(Envelope envelope) {
    try {
      Change claimed = Change.claimedBy(envelope);
      Attempt last = held.ledger().of(claimed.slot()).last();
      return envelope.id().equals(last.id())
          || claimed.version() < last.version()
          || (claimed.version() == last.version() && !last.failed());
    } catch (InputException _) {
      return false;
    }
  }

  /** Returns false if the update is due for another trial instead. */
  private boolean repeatVerdict(Slot slot, Attempt last, Arrival arrival) {
    if (running != null && running.candidate().change().slot().equals(slot)) {
      return true;
    }
    if (last.mayBeRetried(arrival)) {
      return false;
    }
    if (running == null && !standing.last().updateId().equals(last.id())) {
      announce(verdicts.onLastTrial(slot));
    }
    return true;
  }

  private void consider(Offer offer) {
    try {
      offers.hold(offer, admit(offer), nanoClock.getAsLong());
    } catch (InputException e) {
      reject(offer, e);
    }
  }

  // What the keys that are on trial have signed waits, and is checked again at its turn.
  private Change admit(Offer offer) {
    try {
      return Candidate.admit(offer, held);
    } catch (InputException e) {
      try {
        return Change.verified(
            offer.envelope(),
            running == null
                ? List.of()
                : running.candidate().change().update().trustedKeys().orElse(List.of()));
      } catch (InputException _) {
        throw e;
      }
    }
  }

  private void prepare(Offer offer) {
    try {
      next = Candidate.of(offer, held);
    } catch (InputException e) {
      reject(offer, e);
    }
  }

  private void begin(Candidate candidate) {
    Change change = candidate.change();
    String id = candidate.attempt().id();
    try {
      held.save(held.ledger().withAttempt(change.slot(), candidate.attempt()), held.lastGood());
    } catch (IOException e) {
      reject(id, "cannot store " + change + ": " + Messages.reason(e));
      return;
    }
    offers.dropUpTo(change);
    inForce = candidate.stack();
    Trial trial = new Trial(held.own().ota());
    running = new Running(candidate, trial);
    // Reported before the change, which may cut the way to the broker.
    announce(verdicts.of(Status.TRIAL, "", id, candidate));
    try {
      host.apply(candidate.stack().settings());
      trial.start(nanoClock.getAsLong(), host.health());
    } catch (RuntimeException e) {
      rollBack(candidate, Messages.reason(e), false);
    }
  }

  private void judge(Running current) {
    Trial trial = current.trial();
    switch (trial.observe(nanoClock.getAsLong(), host.health(), host.deafness())) {
      case OPEN -> {}
      case PASSED -> commit(current.candidate());
      case FAILED -> {
        boolean sameLink = inForce.settings().mqtt().equals(held.lastGood().settings().mqtt());
        rollBack(current.candidate(), trial.failure(), sameLink && trial.missedBroker());
      }
    }
  }

  private void commit(Candidate candidate) {
    try {
      held.save(held.ledger().withApplied(candidate.change(), candidate.attempt()), inForce);
    } catch (IOException e) {
      rollBack(candidate, "it cannot be stored: " + Messages.reason(e), false);
      return;
    }
    running = null;
    host.committed();
    announce(verdicts.of(Status.APPLIED, candidate.note(), candidate.attempt().id(), null));
  }

  private void rollBack(Candidate candidate, String cause, boolean outage) {
    String reason = candidate.change() + " failed: " + cause;
    Attempt failed = candidate.attempt().endedBy(reason, outage);
    held.remember(held.ledger().withAttempt(candidate.change().slot(), failed));
    running = null;
    inForce = held.lastGood();
    try {
      host.apply(inForce.settings());
    } catch (RuntimeException e) {
      reason += "; going back also failed: " + Messages.reason(e);
    }
    announce(verdicts.of(Status.ROLLED_BACK, reason, failed.id(), null));
  }

  private void reject(Offer offer, InputException cause) {
    String id = offer.envelope().id();
    if (offers.rememberRejection(id) || offer.arrival() != Arrival.RETAINED) {
      reject(id, Messages.reason(cause));
    }
  }

  // Anyone who can publish can cause a rejection, so these may not fill the log.
  private void reject(String id, String reason) {
    if (rejectionLog.allow()) {
      Logger.warn("an update was rejected: {}", reason);
    }
    standing =
        verdicts.of(Status.REJECTED, reason, id, running == null ? null : running.candidate());
    host.report(standing);
  }

  private void announce(Standing now) {
    standing = now;
    UpdateState last = now.last();
    if (last.status() != Status.FACTORY || !last.reason().isEmpty()) {
      Logger.info(
          "settings version {}: {}{}",
          last.version(),
          last.status().label(),
          last.reason().isEmpty() ? "" : " (" + last.reason() + ")");
    }
    host.report(now);
  }
}
