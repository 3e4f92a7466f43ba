package dev.saccade.runtime;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.motion.Box;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object in which an unknown figure is absent and decimals are short. */
final class Json {
  private static final int FORMAT = 1;
  private static final int MAX_BOXES = 16;

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** The start of every telemetry message and event. */
  static Json message(long wallMillis, long uptimeNanos) {
    return new Json()
        .put("format", FORMAT)
        .put("time_ms", wallMillis)
        .put("uptime_s", uptimeNanos / 1e9);
  }

  Json put(String name, @Nullable Object value) {
    switch (value) {
      case null -> {}
      case Double number when !Double.isFinite(number) -> {}
      case Double number -> fields.put(name, round(number));
      case Enum<?> word -> fields.put(name, nameOf(word));
      case Json object -> fields.put(name, object.fields);
      default -> fields.put(name, value);
    }
    return this;
  }

  Json putBoxes(List<Box> boxes) {
    return put("boxes", boxes.stream().limit(MAX_BOXES).map(box -> of(box).fields).toList());
  }

  private static Json of(Box box) {
    return new Json()
        .put("x", box.x())
        .put("y", box.y())
        .put("width", box.width())
        .put("height", box.height());
  }

  static String nameOf(Enum<?> word) {
    return word.name().toLowerCase(Locale.ROOT);
  }

  static double round(double number) {
    return Math.round(number * 100) / 100.0;
  }

  byte[] toBytes() {
    try {
      return JSON.std.asBytes(fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
