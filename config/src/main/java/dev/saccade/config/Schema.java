package dev.saccade.config;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys that {@link Settings} declares, and the way between it and values by dotted key. */
final class Schema {
  private static final Map<String, Setting> SETTINGS = declare();

  private Schema() {}

  /** Every key, in the order of declaration. */
  static Collection<Setting> settings() {
    return SETTINGS.values();
  }

  static @Nullable Setting find(String name) {
    return SETTINGS.get(name);
  }

  static boolean hasSection(String name) {
    return settings().stream().anyMatch(setting -> setting.section().equals(name));
  }

  /** The key that was most likely meant: misspelt, cut short, or put in the wrong section. */
  static String nearest(String typed) {
    String name = Messages.shorten(typed, 80).toLowerCase(Locale.ROOT).replace('-', '_');
    return settings().stream()
        .min(Comparator.comparingInt(setting -> distance(name, setting)))
        .orElseThrow()
        .name();
  }

  private static int distance(String typed, Setting setting) {
    if (setting.name().startsWith(typed)) {
      return 1;
    }
    String word = typed.substring(typed.lastIndexOf('.') + 1);
    int elsewhere =
        setting.shortName().startsWith(word) ? 1 : 2 * Messages.edits(word, setting.shortName());
    int wrongSection = word.equals(setting.shortName()) ? 2 : 3;
    return Math.min(Messages.edits(typed, setting.name()), elsewhere + wrongSection);
  }

  /** Builds the records from a value for every key. */
  static Settings assemble(Map<String, Object> values) {
    List<Object> sections = new ArrayList<>();
    for (RecordComponent section : Settings.class.getRecordComponents()) {
      List<Object> fields = new ArrayList<>();
      for (RecordComponent field : section.getType().getRecordComponents()) {
        fields.add(
            isSwitches(field)
                ? gatherSwitches(section, field, values)
                : Objects.requireNonNull(values.get(nameOf(section, field))));
      }
      sections.add(construct(section.getType(), fields));
    }
    return construct(Settings.class, sections);
  }

  /** The inverse of {@link #assemble}. */
  static Map<String, Object> flatten(Settings settings) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (RecordComponent section : Settings.class.getRecordComponents()) {
      for (RecordComponent field : section.getType().getRecordComponents()) {
        Object value = read(field, read(section, settings));
        if (value instanceof Map<?, ?> switches) {
          for (Enum<?> constant : switchesOf(field)) {
            values.put(nameOf(section, constant), Optional.ofNullable(switches.get(constant)));
          }
        } else {
          values.put(nameOf(section, field), value);
        }
      }
    }
    return values;
  }

  private static Map<String, Setting> declare() {
    Map<String, Setting> settings = new LinkedHashMap<>();
    for (RecordComponent section : Settings.class.getRecordComponents()) {
      for (RecordComponent field : section.getType().getRecordComponents()) {
        if (isSwitches(field)) {
          ValueType type = new ValueType.Maybe(new ValueType.Switch());
          for (Enum<?> constant : switchesOf(field)) {
            String name = nameOf(section, constant);
            settings.put(name, new Setting(name, type, annotationOf(constant)));
          }
        } else {
          String name = nameOf(section, field);
          settings.put(name, settingOf(name, field));
        }
      }
    }
    return settings;
  }

  static Setting settingOf(String name, RecordComponent field) {
    Key key = Objects.requireNonNull(field.getAnnotation(Key.class), name + " has no @Key");
    return new Setting(name, ValueType.of(field.getGenericType(), key), key);
  }

  /** The component's name as TOML has it. */
  static String keyOf(RecordComponent field) {
    return snakeCase(field.getName());
  }

  private static boolean isSwitches(RecordComponent field) {
    return field.getType() == Map.class;
  }

  private static Enum<?>[] switchesOf(RecordComponent field) {
    ParameterizedType map = (ParameterizedType) field.getGenericType();
    return (Enum<?>[]) ((Class<?>) map.getActualTypeArguments()[0]).getEnumConstants();
  }

  private static Map<Object, Object> gatherSwitches(
      RecordComponent section, RecordComponent field, Map<String, Object> values) {
    Map<Object, Object> switches = new HashMap<>();
    for (Enum<?> constant : switchesOf(field)) {
      if (values.get(nameOf(section, constant)) instanceof Optional<?> choice) {
        choice.ifPresent(on -> switches.put(constant, on));
      }
    }
    return Map.copyOf(switches);
  }

  private static String nameOf(RecordComponent section, RecordComponent field) {
    return keyOf(section) + "." + keyOf(field);
  }

  private static String nameOf(RecordComponent section, Enum<?> constant) {
    return keyOf(section) + "." + ValueType.nameOf(constant);
  }

  private static String snakeCase(String camelCase) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < camelCase.length(); i++) {
      char c = camelCase.charAt(i);
      name.append(Character.isUpperCase(c) ? "_" : "").append(Character.toLowerCase(c));
    }
    return name.toString();
  }

  private static Key annotationOf(Enum<?> constant) {
    try {
      return constant.getDeclaringClass().getField(constant.name()).getAnnotation(Key.class);
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(e);
    }
  }

  static Object read(RecordComponent component, Object record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static <T> T construct(Class<T> record, List<Object> arguments) {
    Class<?>[] types =
        Arrays.stream(record.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return record.getDeclaredConstructor(types).newInstance(arguments.toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof InputException refusal ? refusal : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
