package dev.saccade.rig;

import dev.saccade.ota.UpdateState;
import java.util.Map;

/** Something that the rig saw on MQTT. Times are seconds from the first frame's capture. */
sealed interface Sighting {
  /** A frame that arrived whole; {@code captureNanos} is on the device's own clock. */
  record Unit(int stream, long captureNanos, double captured, double arrived, int bytes)
      implements Sighting {
    double delay() {
      return arrived - captured;
    }
  }

  /** A telemetry message. */
  record Telemetry(double arrived, Map<String, Object> fields) implements Sighting {
    /** Not a number when the field is absent. */
    double number(String name) {
      return fields.get(name) instanceof Number value ? value.doubleValue() : Double.NaN;
    }

    Map<?, ?> object(String name) {
      return fields.get(name) instanceof Map<?, ?> inner ? inner : Map.of();
    }

    boolean hasFrames() {
      return number("fps") > 0;
    }

    boolean hinted() {
      return "gyro".equals(object("global_vector").get("source"));
    }
  }

  /** A message on {@code config/state}. */
  record Answer(double arrived, UpdateState state) implements Sighting {}

  /** The {@code motion} topic turned on. */
  record Alarm(double arrived) implements Sighting {}
}
