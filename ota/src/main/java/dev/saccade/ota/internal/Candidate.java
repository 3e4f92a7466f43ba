package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.internal.Offers.Offer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An update that has passed every check, and may go on trial.
 *
 * @param attempt how the ledger is to record its trial until that has ended
 * @param stack the settings with it in force
 * @param keysIgnored why the keys that it brings will not be trusted; or empty
 */
record Candidate(Change change, Attempt attempt, Stack stack, String keysIgnored) {
  /** Checks all, or throws an {@link InputException} with the reason for a rejection. */
  static Candidate of(Offer offer, Holdings held) {
    Change change = admit(offer, held);
    Attempt last = held.ledger().of(change.slot()).last();
    String id = offer.envelope().id();
    long trials = id.equals(last.id()) ? last.trials() + 1 : 1;
    String interrupted = change + " failed: the device restarted during its trial";
    Attempt attempt = new Attempt(change.version(), id, interrupted, trials, false);
    Stack stack = held.stackOf(held.ledger().withApplied(change, attempt));
    stack
        .clashBeyond(held.lastGood(), change.toString())
        .ifPresent(reason -> {
          throw new InputException(reason);
        });
    return new Candidate(change, attempt, stack, held.ledger().trust().whyIgnored(change));
  }

  /** Checks what does not depend on the other layers: the signature, the address, the version. */
  static Change admit(Offer offer, Holdings held) {
    Envelope envelope = offer.envelope();
    Change change = Change.verified(envelope, held.trustedKeys());
    String device = held.own().device().id();
    if (!change.update().isFor(device)) {
      throw new InputException(change + " is meant for other devices: its list lacks " + device);
    }
    if (!held.slots().contains(change.slot())) {
      throw new InputException(
          change + " is for a group that this device is not in; name it in device.groups");
    }
    Attempt last = held.ledger().of(change.slot()).last();
    String above = "; sign it with a version above " + last.version();
    if (envelope.id().equals(last.id()) && last.mayBeRetried(offer.arrival())) {
      if (last.trials() >= Attempt.MAX_TRIALS) {
        throw new InputException(change + " has had its " + Attempt.MAX_TRIALS + " trials" + above);
      }
      return change;
    }
    if (change.version() <= last.version()) {
      throw new InputException(change + " is old" + above);
    }
    // Half of the versions that are left must stay for later updates.
    long highest = last.version() + Math.ceilDiv(JsonObject.MAX_WHOLE - last.version(), 2);
    if (change.version() > highest) {
      throw new InputException(
          change + " would leave too few versions for later; sign it with one up to " + highest);
    }
    return change;
  }

  String note() {
    return Stream.of(keysIgnored, stack.overridesOf(change.toString()))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }
}
