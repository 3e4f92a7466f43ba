package dev.saccade.config;

/** Text that must not reach a log, an error or telemetry: printing it shows a mask. */
public record Secret(String reveal) {
  @Override
  public String toString() {
    return "********";
  }
}
