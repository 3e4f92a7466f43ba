package dev.saccade.ota.internal;

/** How an update reached the device, which decides what a repeat of it means. */
public enum Arrival {
  /** The broker kept it, and sends it on each subscription: a repeat is no news. */
  RETAINED,
  /** Just published for the whole fleet or a group: a repeat gets the verdict again. */
  SHARED,
  /** Just published for this device: a repeat also retries a trial that only met an outage. */
  DIRECT,
  /** The operator asks for another trial, whatever ended the last. */
  RETRY
}
