package dev.saccade.station.internal.fleet;

import dev.saccade.station.fleet.Share;

/** Turns a share of a fleet into a number of devices. */
final class Shares {
  private static final int WHOLE = 100;

  private Shares() {}

  /** Rounded up, so that a stage of 1% of a small fleet is not empty. */
  static int atLeast(Share share, int total) {
    return share.percent()
        ? Math.ceilDiv(share.amount() * total, WHOLE)
        : Math.min(share.amount(), total);
  }

  /** Rounded down, so that a threshold is never more lenient than was asked. */
  static int atMost(Share share, int total) {
    return share.percent() ? share.amount() * total / WHOLE : share.amount();
  }
}
