package dev.saccade.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** One declared key, under its dotted name. */
record Setting(String name, ValueType type, Key key) {
  private static final int MAX_SHOWN_CHARS = 60;

  String section() {
    return name.substring(0, name.indexOf('.'));
  }

  String shortName() {
    return name.substring(name.indexOf('.') + 1);
  }

  Object defaultValue() {
    Object text = new ValueType.Untyped(MachineDefaults.expand(key.or()));
    return Objects.requireNonNull(type.convert(text, Path.of("")), name + " has a bad default");
  }

  /** Converts what the user gave at {@code origin}, or says what is wrong with it. */
  Object convert(Object raw, Path folder, String origin) {
    try {
      return convert(raw, folder);
    } catch (InputException fault) {
      throw new InputException(origin + ": " + fault.getMessage(), fault);
    }
  }

  Object convert(Object raw, Path folder) {
    Object value;
    try {
      value = type.convert(raw, folder);
    } catch (InputException inner) {
      throw new InputException(name + " " + inner.getMessage(), inner);
    }
    if (value == null) {
      String given = isSecret() ? "" : ", not " + Messages.shorten(show(raw), MAX_SHOWN_CHARS);
      throw new InputException(name + " must be " + type.describe() + given);
    }
    return value;
  }

  boolean isSecret() {
    return innermost(type) instanceof ValueType.Hidden;
  }

  /** True if no update may set the key. */
  boolean isLocal() {
    return key.local() || innermost(type) instanceof ValueType.FilePath;
  }

  List<String> remoteValues() {
    return List.of(key.remoteValues());
  }

  private static ValueType innermost(ValueType type) {
    return switch (type) {
      case ValueType.Maybe maybe -> innermost(maybe.inner());
      case ValueType.ListOf list -> innermost(list.item());
      default -> type;
    };
  }

  private static String show(Object raw) {
    return switch (raw) {
      case ValueType.Untyped(String text) -> Messages.quote(text);
      case String text -> "the text " + Messages.quote(text);
      case TomlArray array -> array.toList().stream().map(Setting::show).toList().toString();
      case TomlTable _ -> "a table";
      default -> raw.toString();
    };
  }
}
