package dev.saccade.runtime.internal.fleet;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * Proves, during a trial, that a next update can arrive: whatever could be heard before must be
 * heard again. A granted subscription is not enough, as a broker may grant one and deliver nothing.
 */
final class Hearing {
  // Rules that deny the echo give no sign of it.
  private static final Duration LONGEST_SURVEY = Duration.ofSeconds(2);
  private static final Duration ECHO_PERIOD = Duration.ofMillis(250);

  private Set<String> granted = Set.of();
  private Set<String> retained = Set.of();
  private boolean echoes;
  private boolean surveying;
  private long askedNanos;

  /** For a trial that keeps the login and the broker. */
  void noteGrants(Inlet inlet) {
    granted = inlet.answered(true);
    retained = Set.of();
    echoes = false;
  }

  /** For one that changes them: finds what can be heard now, and returns true when it knows. */
  boolean survey(Inlet inlet, boolean sameBroker, long now) {
    if (!surveying) {
      surveying = true;
      askedNanos = now;
      inlet.fetchAgain();
      inlet.sendEcho();
    }
    boolean echoed = inlet.hasHeard(inlet.own.echo());
    if (!echoed && now - askedNanos < LONGEST_SURVEY.toNanos()) {
      return false;
    }
    surveying = false;
    granted = inlet.answered(true);
    retained = sameBroker ? inlet.retained() : Set.of();
    echoes = echoed;
    return true;
  }

  static String refusal(String topic) {
    return "the broker refused a subscription to " + topic + "; check its ACL";
  }

  /** What can no longer be heard; empty if all can. */
  String loss(Inlet inlet, long now) {
    Set<String> stillGranted = inlet.answered(true);
    Optional<String> refused =
        granted.stream().filter(topic -> !stillGranted.contains(topic)).sorted().findFirst();
    if (refused.isPresent()) {
      return refusal(refused.get());
    }
    Optional<String> silent =
        retained.stream().filter(topic -> !inlet.hasHeard(topic)).sorted().findFirst();
    if (silent.isEmpty() && echoes && !inlet.hasHeard(inlet.own.echo())) {
      silent = Optional.of(inlet.own.echo());
      if (now - askedNanos >= ECHO_PERIOD.toNanos()) {
        askedNanos = now;
        inlet.sendEcho();
      }
    }
    return silent
        .map(topic -> "the broker delivers nothing on " + topic + "; check its ACL")
        .orElse("");
  }
}
