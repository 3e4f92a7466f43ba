package dev.saccade.runtime.demo;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A telemetry message as one line for a terminal of 80 columns. */
final class Figures {
  private Figures() {}

  /** Empty for a message with no coded frame behind it, or for one that is not telemetry. */
  static Optional<String> lineOf(byte[] telemetry) {
    Map<String, Object> fields;
    try {
      fields = JSON.std.mapFrom(telemetry);
    } catch (IOException notJson) {
      return Optional.empty();
    }
    if (fields == null || !fields.containsKey("qp")) {
      return Optional.empty();
    }
    Map<?, ?> vector = fields.get("global_vector") instanceof Map<?, ?> found ? found : Map.of();
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%4.1f fps %5.0f kbit/s  QP %2.0f  encode %4.1f ms  %.0f dropped  %s %+5.1f %+5.1f px",
            number(fields, "fps"),
            number(fields, "bitrate_kbps"),
            number(fields, "qp"),
            number(fields, "encode_ms"),
            number(fields, "dropped_frames"),
            "gyro".equals(vector.get("source")) ? "gyro " : "image",
            number(vector, "x"),
            number(vector, "y")));
  }

  private static double number(Map<?, ?> fields, String name) {
    return fields.get(name) instanceof Number number ? number.doubleValue() : 0;
  }
}
