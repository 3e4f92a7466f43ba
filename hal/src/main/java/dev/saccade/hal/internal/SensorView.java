package dev.saccade.hal.internal;

import java.util.Optional;

/** A camera that can tell how its sensor is read. */
public interface SensorView {
  /** The sensor's mode and the part of the sensor that the picture shows, in words, if known. */
  Optional<String> view();
}
