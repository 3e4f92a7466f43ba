package dev.saccade.link;

/** What the broker promises for a message. */
public enum Delivery {
  /** QoS 0: done once it is written to the socket. */
  AT_MOST_ONCE,
  /** QoS 1: done once the broker acknowledges it. */
  AT_LEAST_ONCE,
  /** QoS 1, and the broker keeps it for later subscribers. */
  RETAINED
}
