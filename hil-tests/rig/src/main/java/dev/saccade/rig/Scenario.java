package dev.saccade.rig;

import dev.saccade.config.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A checked scenario.
 *
 * @param settings what the rig makes the recording with: the scenario's own, and its source
 * @param firmwareSettings the scenario's own for the firmware, as lines of TOML
 * @param seconds how long the recording is looped; empty to play it once
 * @param clipSeconds the most of the source that is recorded
 * @param faults in the order of their starts
 */
record Scenario(
    String name,
    String description,
    Settings settings,
    String firmwareSettings,
    String javaOptions,
    OptionalDouble seconds,
    double clipSeconds,
    List<Fault> faults,
    Map<Metric, Limit> limits,
    Optional<String> streamHash) {

  boolean paced() {
    return settings.camera().paced();
  }

  String source() {
    String source = settings.camera().source();
    return source.equals("sim")
        ? "simulator, " + Section.label(settings.sim().profile())
        : "recording " + source.substring(source.lastIndexOf('/') + 1);
  }
}
