package dev.saccade.rig;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One table of a scenario file, whose errors carry their line.
 *
 * @param line where the table starts
 */
record Section(Path file, TomlTable table, int line) {
  static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  void allowOnly(Collection<String> known) {
    for (String key : table.keySet()) {
      if (!known.contains(key)) {
        throw error(
            key,
            "unknown key "
                + Messages.quote(key)
                + "; did you mean "
                + Messages.nearest(key, known)
                + "?");
      }
    }
  }

  boolean has(String key) {
    return get(key) != null;
  }

  Optional<String> text(String key) {
    return switch (get(key)) {
      case null -> Optional.empty();
      case String text -> Optional.of(text);
      default -> throw error(key, key + " must be text in quotes");
    };
  }

  OptionalDouble number(String key, double least, double most) {
    Object value = get(key);
    if (value == null) {
      return OptionalDouble.empty();
    }
    if (value instanceof Number n && n.doubleValue() >= least && n.doubleValue() <= most) {
      return OptionalDouble.of(n.doubleValue());
    }
    throw error(
        key, key + " must be a number from " + Limit.show(least) + " to " + Limit.show(most));
  }

  double requireNumber(String key, double least, double most) {
    return number(key, least, most).orElseThrow(() -> missing(key));
  }

  /** One of {@code choices}, in any letter case. */
  <T extends Enum<T>> T choose(String key, String text, List<T> choices) {
    return choices.stream()
        .filter(choice -> label(choice).equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(() -> notAmong(key, text, choices.stream().map(Section::label).toList()));
  }

  InputException notAmong(String key, String text, List<String> choices) {
    return error(
        key,
        key + " must be one of " + String.join(", ", choices) + ", not " + Messages.quote(text));
  }

  Optional<Section> section(String key) {
    return switch (get(key)) {
      case null -> Optional.empty();
      case TomlTable inner -> Optional.of(new Section(file, inner, lineOf(key)));
      default -> throw error(key, key + " must be a table, as in [" + key + "]");
    };
  }

  /** The tables of {@code [[key]]}. */
  List<Section> sections(String key) {
    List<Section> sections = new ArrayList<>();
    for (Object item : list(key, "write each one under [[" + key + "]]")) {
      if (!(item instanceof TomlTable inner)) {
        throw error(key, "write each " + key + " under [[" + key + "]]");
      }
      Section unplaced = new Section(file, inner, lineOf(key));
      int first = inner.keySet().stream().mapToInt(unplaced::lineOf).min().orElse(lineOf(key));
      sections.add(new Section(file, inner, first));
    }
    return sections;
  }

  List<Object> list(String key, String fix) {
    return switch (get(key)) {
      case null -> List.of();
      case TomlArray array -> array.toList();
      default -> throw error(key, key + " must be a list: " + fix);
    };
  }

  InputException missing(String key) {
    return error(key, key + " is missing here; add it");
  }

  /** At the key's line, or the table's if it has no such key. */
  InputException error(String key, String problem) {
    return new InputException(file + " line " + lineOf(key) + ": " + problem);
  }

  @Nullable Object get(String key) {
    return table.get(List.of(key));
  }

  private int lineOf(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? line : position.line();
  }
}
