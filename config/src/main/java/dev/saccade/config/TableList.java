package dev.saccade.config;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * A list of named tables, each read into a record. A fault inside one is thrown with that table's
 * name, which says more than the whole list would.
 */
record TableList(Class<?> type) implements ValueType {
  /** True of a record whose components are keys. */
  static boolean isTable(Class<?> type) {
    return type.isRecord() && type.getRecordComponents()[0].isAnnotationPresent(Key.class);
  }

  /** One of the records as an inline table. */
  static String toToml(Object table) {
    return Arrays.stream(table.getClass().getRecordComponents())
        .map(field -> Schema.keyOf(field) + " = " + ValueType.toToml(Schema.read(field, table)))
        .collect(joining(", ", "{ ", " }"));
  }

  @Override
  public String describe() {
    return "a list of tables, each with " + String.join(", ", keys());
  }

  @Override
  public @Nullable Object convert(Object raw, Path folder) {
    List<?> items =
        switch (raw) {
          case TomlArray array -> array.toList();
          case Untyped(String text) -> parse(text);
          default -> List.of(raw);
        };
    List<Object> tables = new ArrayList<>();
    for (Object item : items) {
      if (!(item instanceof TomlTable table)) {
        return null;
      }
      try {
        tables.add(read(table, folder));
      } catch (InputException fault) {
        String which =
            table.get("name") instanceof String name && !name.isBlank()
                ? Messages.quote(name)
                : "number " + (tables.size() + 1);
        throw new InputException(which + ": " + fault.getMessage(), fault);
      }
    }
    return List.copyOf(tables);
  }

  private static List<?> parse(String text) {
    try {
      String list = text.startsWith("[") ? text : "[" + text + "]";
      return TomlText.parse("list = " + list, "").getArrayOrEmpty("list").toList();
    } catch (InputException _) {
      return List.of(text);
    }
  }

  private Object read(TomlTable table, Path folder) {
    for (String key : table.keySet()) {
      if (!keys().contains(key)) {
        throw new InputException(
            "unknown key %s; did you mean %s?"
                .formatted(Messages.quote(key), Messages.nearest(key, keys())));
      }
    }
    List<Object> values = new ArrayList<>();
    for (RecordComponent field : type.getRecordComponents()) {
      Setting setting = Schema.settingOf(Schema.keyOf(field), field);
      Object raw = table.get(setting.name());
      if (raw == null && setting.key().or().isEmpty()) {
        throw new InputException(setting.name() + " is missing; add it");
      }
      values.add(raw == null ? setting.defaultValue() : setting.convert(raw, folder));
    }
    return Schema.construct(type, values);
  }

  private List<String> keys() {
    return Arrays.stream(type.getRecordComponents()).map(Schema::keyOf).toList();
  }
}
