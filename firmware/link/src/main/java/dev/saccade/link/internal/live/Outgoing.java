package dev.saccade.link.internal.live;

import dev.saccade.link.VideoUnit;

/** A unit on its way to the broker. The live queue decides its fate, and the spool reads that. */
public final class Outgoing {
  /** Whether a receiver can be taken to have the unit. */
  public enum Fate {
    PENDING,
    DELIVERED,
    MISSED
  }

  public final VideoUnit unit;
  public final long readyNanos;
  public volatile Fate fate = Fate.PENDING;

  /** How many of its bytes the connection has been given. */
  int written;

  int acknowledged;

  public Outgoing(VideoUnit unit, long readyNanos) {
    this.unit = unit;
    this.readyNanos = readyNanos;
  }
}
