package dev.saccade.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Turns one source of settings into checked entries that remember where they came from. */
final class Layer {
  /** One key's value, and the place that errors name. */
  record Entry(Setting setting, Object value, String origin) {}

  private static final int MAX_NAME_CHARS = 80;

  private Layer() {}

  static List<Entry> ofFile(Path file) {
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    return ofTable(TomlText.read(file), file.toString(), folder);
  }

  static List<Entry> ofTable(TomlTable table, String source, Path folder) {
    List<Entry> entries = new ArrayList<>();
    collect(table, "", source, folder, entries);
    return entries;
  }

  /** The settings of a signed update, which may not reach the device's files or identity. */
  static List<Entry> ofOverlay(String toml, String source) {
    List<Entry> entries = ofTable(TomlText.parse(toml, source), source, Path.of(""));
    for (Entry entry : entries) {
      Setting setting = entry.setting();
      String refusal = entry.origin() + ": an update cannot set " + setting.name();
      if (setting.isLocal()) {
        throw new InputException(refusal + "; set it in the device's own file");
      }
      List<String> allowed = setting.remoteValues();
      if (!allowed.isEmpty() && !allowed.contains(entry.value().toString())) {
        throw new InputException(refusal + " to a path; use " + String.join(" or ", allowed));
      }
    }
    return entries;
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

  private static void collect(
      TomlTable table, String prefix, String source, Path folder, List<Entry> entries) {
    for (String key : table.keySet()) {
      String name = prefix + key;
      Object raw = Objects.requireNonNull(table.get(List.of(key)));
      TomlPosition position = table.inputPositionOf(List.of(key));
      String origin = position == null ? source : source + " line " + position.line();
      if (raw instanceof TomlTable inner && Schema.find(name) == null) {
        if (inner.isEmpty() && !Schema.hasSection(name)) {
          throw unknown(name, origin);
        }
        collect(inner, name + ".", source, folder, entries);
      } else {
        Setting setting = require(name, origin);
        entries.add(new Entry(setting, setting.convert(raw, folder, origin), origin));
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
