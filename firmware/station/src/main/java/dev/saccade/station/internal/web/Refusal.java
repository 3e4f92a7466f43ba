package dev.saccade.station.internal.web;

/** A request that is not served. The message is for the person at the browser. */
final class Refusal extends Exception {
  private final int status;

  Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  int status() {
    return status;
  }
}
