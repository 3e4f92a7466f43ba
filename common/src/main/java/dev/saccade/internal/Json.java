package dev.saccade.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;

/** Small JSON objects, to and from maps. All JSON that the product writes comes from here. */
public final class Json {
  private Json() {}

  public static byte[] write(Map<String, ?> fields) {
    try {
      return JSON.std.asBytes(fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One line, with its line end. */
  public static String line(Map<String, ?> fields) {
    return new String(write(fields), UTF_8) + "\n";
  }

  /** Indented, for a file that people read. */
  public static String pretty(Map<String, ?> fields) throws IOException {
    return JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(fields) + "\n";
  }

  /** The object's fields; none if the payload is too long or is no JSON object. */
  public static Map<String, Object> read(byte[] payload, int maxBytes) {
    try {
      return payload.length > maxBytes
          ? Map.of()
          : Objects.requireNonNullElse(JSON.std.mapFrom(payload), Map.of());
    } catch (IOException | RuntimeException _) {
      return Map.of();
    }
  }
}
