package dev.saccade.hal.internal;

import java.time.Instant;

/** Tells a wall clock that was set from one that was not. */
public final class Dates {
  /** A board with no battery starts in 1970, or on the day that its system was built. */
  private static final Instant EARLIEST = Instant.parse("2025-09-01T00:00:00Z");

  private Dates() {}

  public static boolean isSet(Instant now) {
    return !now.isBefore(EARLIEST);
  }
}
