package dev.saccade.hal;

import org.jspecify.annotations.Nullable;

/** The board's vital signs. Cheap enough to read once a second; it never throws. */
@FunctionalInterface
public interface Health {
  /** For a machine that tells nothing. */
  Health UNKNOWN = () -> new Reading(null, null, null, null);

  /**
   * One look at the board; null is what this board does not tell.
   *
   * @param throttled whether the CPU is slowed now, by heat or a weak supply
   */
  record Reading(
      @Nullable Double temperatureCelsius,
      @Nullable Boolean throttled,
      @Nullable Boolean underVoltage,
      @Nullable Long availableMemoryBytes) {}

  Reading read();
}
