package dev.saccade.runtime.internal;

import dev.saccade.internal.Json;
import dev.saccade.motion.Box;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object in which an unknown figure is absent and decimals are short. */
public final class Fields {
  private static final int FORMAT = 1;

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** The start of every telemetry message and event. */
  public static Fields message(long wallMillis, long uptimeNanos) {
    return new Fields()
        .put("format", FORMAT)
        .put("time_ms", wallMillis)
        .put("uptime_s", uptimeNanos / 1e9);
  }

  public Fields put(String name, @Nullable Object value) {
    switch (value) {
      case null -> {}
      case Double number when !Double.isFinite(number) -> {}
      case Double number -> fields.put(name, round(number));
      case Enum<?> word -> fields.put(name, nameOf(word));
      case Fields object -> fields.put(name, object.fields);
      case List<?> list -> fields.put(name, list.stream().map(Fields::plain).toList());
      default -> fields.put(name, value);
    }
    return this;
  }

  private static Object plain(Object item) {
    return item instanceof Fields object ? object.fields : item;
  }

  public Fields putAll(Fields more) {
    fields.putAll(more.fields);
    return this;
  }

  public Fields putBoxes(List<Box> boxes) {
    return put("boxes", boxes.stream().map(Fields::of).toList());
  }

  public static Fields of(Box box) {
    return new Fields()
        .put("x", box.x())
        .put("y", box.y())
        .put("width", box.width())
        .put("height", box.height());
  }

  public static String nameOf(Enum<?> word) {
    return word.name().toLowerCase(Locale.ROOT);
  }

  public static double round(double number) {
    return Math.round(number * 100) / 100.0;
  }

  public byte[] toBytes() {
    return Json.write(fields);
  }
}
