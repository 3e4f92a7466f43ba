package dev.saccade.link;

/** A unit on its way to the broker. The live queue decides its fate, and the spool reads that. */
final class Outgoing {
  /** Whether a receiver can be taken to have the unit. */
  enum Fate {
    PENDING,
    DELIVERED,
    MISSED
  }

  final VideoUnit unit;
  final long readyNanos;
  volatile Fate fate = Fate.PENDING;

  /** How many of its bytes the connection has been given. */
  int written;

  Outgoing(VideoUnit unit, long readyNanos) {
    this.unit = unit;
    this.readyNanos = readyNanos;
  }
}
