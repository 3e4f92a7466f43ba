package dev.saccade.ota.internal;

/**
 * The newest update that was put on trial in a slot.
 *
 * @param failure why it failed; empty if it passed
 * @param outage true if only the broker's absence failed it, and it changed nothing of the link
 */
record Attempt(long version, String id, String failure, long trials, boolean outage) {
  static final Attempt NONE = new Attempt(0, "", "", 0, false);

  /** Whoever can publish can ask for a retry, so there are only a few. */
  static final int MAX_TRIALS = 3;

  boolean failed() {
    return !failure.isEmpty();
  }

  Attempt endedBy(String reason, boolean byOutage) {
    return new Attempt(version, id, reason, trials, byOutage);
  }

  boolean mayBeRetried(Arrival arrival) {
    return failed() && (arrival == Arrival.RETRY || (arrival == Arrival.DIRECT && outage));
  }
}
