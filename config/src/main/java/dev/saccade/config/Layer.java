package dev.saccade.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Turns one source of settings into checked entries that remember where they came from. */
final class Layer {
  /** One key's value, and the place that errors name. */
  record Entry(Setting setting, Object value, String origin) {
    /** The origin, less its line. */
    String source() {
      return origin.replaceFirst(LINE + "\\d+$", "");
    }
  }

  /** A key as it stands in the text, not yet checked. */
  private record Written(String name, Object value, String origin) {
    Entry convert(Path folder) {
      Setting setting = require(name, origin);
      return new Entry(setting, setting.convert(value, folder, origin), origin);
    }
  }

  private static final String LINE = " line ";
  private static final int MAX_NAME_CHARS = 80;

  private Layer() {}

  static List<Entry> ofFile(Path file) {
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    return ofTable(TomlText.read(file), file.toString(), folder);
  }

  static List<Entry> ofTable(TomlTable table, String source, Path folder) {
    List<Entry> entries = new ArrayList<>();
    forEachKey(table, "", source, raw -> entries.add(raw.convert(folder)));
    return entries;
  }

  /** The settings of a signed update, which may not reach the device's files or identity. */
  static List<Entry> ofOverlay(String toml, String source) {
    return ofOverlay(
        toml,
        source,
        (_, refusal) -> {
          throw refusal;
        });
  }

  /** The same, less each key that {@code refused} is told of. */
  static List<Entry> ofOverlay(
      String toml, String source, BiConsumer<String, InputException> refused) {
    TomlTable table;
    try {
      table = TomlText.parse(toml, source);
    } catch (InputException e) {
      refused.accept("everything", e);
      return List.of();
    }
    List<Entry> entries = new ArrayList<>();
    forEachKey(
        table,
        "",
        source,
        raw -> {
          try {
            entries.add(requireRemote(raw.convert(Path.of(""))));
          } catch (InputException e) {
            refused.accept(Messages.shorten(raw.name(), MAX_NAME_CHARS), e);
          }
        });
    return entries;
  }

  private static Entry requireRemote(Entry entry) {
    Setting setting = entry.setting();
    String refusal = entry.origin() + ": an update cannot set " + setting.name();
    if (setting.isLocal()) {
      throw new InputException(refusal + "; set it in the device's own file");
    }
    List<String> allowed = setting.remoteValues();
    if (!allowed.isEmpty() && !allowed.contains(entry.value().toString())) {
      throw new InputException(refusal + " to a path; use " + String.join(" or ", allowed));
    }
    return entry;
  }

  static List<Entry> ofAssignments(List<String> assignments) {
    return assignments.stream().map(Layer::ofAssignment).toList();
  }

  private static Entry ofAssignment(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals < 0) {
      throw new InputException(
          "--set takes KEY=VALUE, as in --set " + Schema.nearest(assignment) + "=VALUE");
    }
    return ofOption(
        "--set", assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
  }

  static Entry ofOption(String option, String key, String text) {
    Setting setting = require(key, option);
    Object raw = new ValueType.Untyped(setting.isSecret() ? text : text.strip());
    return new Entry(setting, setting.convert(raw, Path.of(""), option), option);
  }

  private static void forEachKey(
      TomlTable table, String prefix, String source, Consumer<Written> action) {
    for (String key : table.keySet()) {
      String name = prefix + key;
      Object raw = Objects.requireNonNull(table.get(List.of(key)));
      if (raw instanceof TomlTable inner
          && Schema.find(name) == null
          && (!inner.isEmpty() || Schema.hasSection(name))) {
        forEachKey(inner, name + ".", source, action);
      } else {
        TomlPosition position = table.inputPositionOf(List.of(key));
        action.accept(
            new Written(name, raw, position == null ? source : source + LINE + position.line()));
      }
    }
  }

  private static Setting require(String name, String origin) {
    Setting setting = Schema.find(name);
    if (setting == null) {
      throw unknown(name, origin);
    }
    return setting;
  }

  private static InputException unknown(String name, String origin) {
    return new InputException(
        "%s: unknown key %s; did you mean %s?"
            .formatted(origin, Messages.shorten(name, MAX_NAME_CHARS), Schema.nearest(name)));
  }
}
