package dev.saccade.ota.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.TextFile;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One JSON object from an untrusted source. Each fault is an {@link InputException}. */
public final class JsonObject {
  /** The largest whole number that every JSON library keeps exact. */
  public static final long MAX_WHOLE = (1L << 53) - 1;

  private static final int MAX_NESTING = 8;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
          .build();

  private final Map<?, ?> fields;
  private final String name;

  private JsonObject(Map<?, ?> fields, String name) {
    this.fields = fields;
    this.name = name;
  }

  /** Parses bytes that errors call {@code name}. They never quote it: it may hold a secret. */
  public static JsonObject parse(byte[] json, String name) {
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

  /** The same, for a message of at most {@code maxBytes}. */
  public static JsonObject parse(byte[] json, int maxBytes, String name) {
    if (json.length > maxBytes) {
      throw new InputException(name + " is past the limit of " + maxBytes + " bytes");
    }
    return parse(json, name);
  }

  public boolean has(String field) {
    return fields.containsKey(field);
  }

  public String text(String field) {
    if (fields.get(field) instanceof String text) {
      return text;
    }
    throw needs(field, "text");
  }

  public long whole(String field) {
    Object value = fields.get(field);
    if ((value instanceof Integer || value instanceof Long)
        && value instanceof Number number
        && number.longValue() >= 0) {
      return number.longValue();
    }
    throw needs(field, "a whole number that is not negative");
  }

  public List<String> texts(String field) {
    if (fields.get(field) instanceof List<?> list
        && list.stream().allMatch(String.class::isInstance)) {
      return list.stream().map(String.class::cast).toList();
    }
    throw needs(field, "a list of texts");
  }

  /** The text, or an empty one if the field is absent. */
  public String textOrEmpty(String field) {
    return has(field) ? text(field) : "";
  }

  public long wholeOrZero(String field) {
    return has(field) ? whole(field) : 0;
  }

  public List<String> textsOrNone(String field) {
    return has(field) ? texts(field) : List.of();
  }

  public boolean isTrue(String field) {
    return fields.get(field) instanceof Boolean flag && flag;
  }

  /** The objects of a list; none if the field is absent. */
  public List<JsonObject> objects(String field) {
    if (!has(field)) {
      return List.of();
    }
    if (fields.get(field) instanceof List<?> list
        && list.stream().allMatch(Map.class::isInstance)) {
      return list.stream().map(item -> new JsonObject((Map<?, ?>) item, name)).toList();
    }
    throw needs(field, "a list of objects");
  }

  /** The constant whose name, in lower case, is the field's text. */
  <T extends Enum<T>> T choice(String field, Class<T> type) {
    String label = text(field);
    List<T> constants = List.of(type.getEnumConstants());
    List<String> labels =
        constants.stream().map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    if (!labels.contains(label)) {
      throw new InputException(
          "unknown %s %s; use one of %s"
              .formatted(field, Messages.quote(label), String.join(", ", labels)));
    }
    return constants.get(labels.indexOf(label));
  }

  private InputException needs(String field, String kind) {
    return new InputException(name + " needs \"" + field + "\" as " + kind);
  }
}
