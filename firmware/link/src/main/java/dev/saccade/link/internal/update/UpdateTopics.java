package dev.saccade.link.internal.update;

import java.util.Optional;

/**
 * The topics of updates under one address: a device's id, {@code all}, or {@code +} for a filter.
 * Layers have topics of their own, so the broker keeps one of each, and firmware that knows no
 * layers never hears of them.
 */
public record UpdateTopics(String address) {
  public static final UpdateTopics ALL = new UpdateTopics("all");
  public static final UpdateTopics ANY = new UpdateTopics("+");

  /** The ids that operators have met, on a broker that cannot list what it retains. */
  public static final String ROSTER = ALL.named("roster");

  private static final String LAYERS = "layers/";

  /** An operator's message to itself, which marks the end of what the broker sent before it. */
  public static String fence(String token) {
    return ALL.named("fence/" + token);
  }

  /** Where an update waits; {@code layer} is empty for none, or as in {@code group/north}. */
  public String update(String layer) {
    return named(layer.isEmpty() ? "config/set" : LAYERS + layer);
  }

  /** The inverse of {@link #update}; empty for any other topic. */
  public Optional<String> layerOf(String topic) {
    if (topic.equals(update(""))) {
      return Optional.of("");
    }
    String prefix = named(LAYERS);
    return topic.startsWith(prefix)
        ? Optional.of(topic.substring(prefix.length()))
        : Optional.empty();
  }

  public String status() {
    return named("status");
  }

  public String telemetry() {
    return named("telemetry");
  }

  public String state() {
    return named("config/state");
  }

  public String health() {
    return named("config/health");
  }

  public String settings() {
    return named("config/settings");
  }

  public String request() {
    return named("config/request");
  }

  public String reply() {
    return named("config/reply");
  }

  /** A device's message to itself, which shows that its login can still receive. */
  public String echo() {
    return named("config/echo");
  }

  private String named(String name) {
    return "saccade/" + address + "/" + name;
  }
}
