package dev.saccade.ota;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.InputException;
import dev.saccade.config.TextFile;
import dev.saccade.internal.Json;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One JSON object from an untrusted source. Each fault is an {@link InputException}. */
final class JsonObject {
  /** The largest whole number that every JSON library keeps exact. */
  static final long MAX_WHOLE = (1L << 53) - 1;

  private static final int MAX_NESTING = 8;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
          .build();

  private final Map<String, Object> fields;
  private final String name;

  private JsonObject(Map<String, Object> fields, String name) {
    this.fields = fields;
    this.name = name;
  }

  /** Parses bytes that errors call {@code name}. They never quote it: it may hold a secret. */
  static JsonObject parse(byte[] json, String name) {
    try (JsonParser parser = FACTORY.createParser(TextFile.decode(json, name))) {
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        Map<String, Object> fields = JSON.std.mapFrom(parser);
        if (parser.nextToken() == null) {
          return new JsonObject(fields, name);
        }
      }
      throw new InputException(name + " is not one JSON object");
    } catch (StreamConstraintsException e) {
      throw new InputException(
          name
              + " is nested more than "
              + MAX_NESTING
              + " deep, or has an oversized name or number",
          e);
    } catch (IOException e) {
      throw new InputException(name + " is not valid JSON, or repeats a field", e);
    }
  }

  static byte[] write(Map<String, ?> fields) {
    return Json.write(fields);
  }

  boolean has(String field) {
    return fields.containsKey(field);
  }

  String text(String field) {
    if (fields.get(field) instanceof String text) {
      return text;
    }
    throw needs(field, "text");
  }

  long whole(String field) {
    Object value = fields.get(field);
    if ((value instanceof Integer || value instanceof Long)
        && value instanceof Number number
        && number.longValue() >= 0) {
      return number.longValue();
    }
    throw needs(field, "a whole number that is not negative");
  }

  List<String> texts(String field) {
    if (fields.get(field) instanceof List<?> list
        && list.stream().allMatch(String.class::isInstance)) {
      return list.stream().map(String.class::cast).toList();
    }
    throw needs(field, "a list of texts");
  }

  private InputException needs(String field, String kind) {
    return new InputException(name + " needs \"" + field + "\" as " + kind);
  }
}
