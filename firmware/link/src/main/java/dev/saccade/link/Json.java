package dev.saccade.link;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;

/** Small JSON objects, to and from maps. */
final class Json {
  private Json() {}

  static byte[] write(Map<String, ?> fields) {
    try {
      return JSON.std.asBytes(fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The object's fields; none if the payload is too long or is no JSON object. */
  static Map<String, Object> read(byte[] payload, int maxBytes) {
    try {
      return payload.length > maxBytes
          ? Map.of()
          : Objects.requireNonNullElse(JSON.std.mapFrom(payload), Map.of());
    } catch (IOException | RuntimeException _) {
      return Map.of();
    }
  }
}
