package dev.saccade.station.internal.site;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.SettingsLayers;
import dev.saccade.config.TomlText;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tomlj.MutableTomlTable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * The station's settings as they were given: the {@code [station]} table of a file, and above it
 * the command's options. Each value remembers its place, for an error to name.
 */
public final class StationSettings {
  private static final String TABLE = "station";
  private static final List<String> NAMES =
      Arrays.stream(StationKey.values()).map(StationKey::inFile).toList();
  private static final int MAX_NAME_CHARS = 80;

  /** A relative path starts from {@code folder}. */
  private record Given(Object value, String place, Path folder) {}

  private final Map<StationKey, Given> values = new EnumMap<>(StationKey.class);
  private SettingsLayers others = SettingsLayers.DEFAULTS;

  /** Whether a file is a station's. A pipe can be read only once, so it is not looked at. */
  public static boolean areIn(Path file) {
    return Files.isRegularFile(file) && TomlText.read(file).get(TABLE) instanceof TomlTable;
  }

  /** Adds a file. Its other tables, such as {@code [mqtt]}, go to {@link #otherTables}. */
  public StationSettings withFile(Path file) {
    // The parser's own result, since a copy would forget the lines.
    MutableTomlTable tables = (MutableTomlTable) TomlText.read(file);
    if (tables.get(TABLE) instanceof TomlTable table) {
      table.keySet().forEach(key -> take(table, key, file));
      tables.remove(TABLE);
    }
    for (String name : tables.keySet()) {
      // The camera's schema would suggest one of its own keys for these.
      if (name.equalsIgnoreCase(TABLE) || NAMES.contains(name)) {
        throw new InputException(
            lineOf(tables, name, file)
                + ": put the station's keys under a line that says [station]");
      }
    }
    others = others.withTable(tables, file);
    return this;
  }

  private void take(TomlTable table, String name, Path file) {
    String line = lineOf(table, name, file);
    if (!NAMES.contains(name)) {
      throw new InputException(
          "%s: unknown key station.%s; did you mean station.%s?"
              .formatted(
                  line, Messages.shorten(name, MAX_NAME_CHARS), Messages.nearest(name, NAMES)));
    }
    Object value = Objects.requireNonNull(table.get(name));
    values.put(
        StationKey.valueOf(name.toUpperCase(Locale.ROOT)),
        new Given(
            value instanceof TomlArray array ? array.toList() : value,
            line + ": station." + name,
            file.resolveSibling("")));
  }

  private static String lineOf(TomlTable table, String name, Path file) {
    TomlPosition position = table.inputPositionOf(List.of(name));
    return position == null ? file.toString() : file + " line " + position.line();
  }

  /** Adds an option, unless its value is null. */
  public StationSettings with(StationKey key, @Nullable Object value) {
    if (value != null) {
      Object plain = value instanceof Path path ? path.toString() : value;
      values.put(key, new Given(plain, key.option(), Path.of("")));
    }
    return this;
  }

  public SettingsLayers otherTables() {
    return others;
  }

  /** Converts a value. The conversion's refusal follows the name of the value's place. */
  <T> Optional<T> read(StationKey key, Function<Object, T> conversion) {
    Given given = values.get(key);
    try {
      return given == null ? Optional.empty() : Optional.of(conversion.apply(given.value()));
    } catch (InputException e) {
      throw new InputException(placeOf(key) + " " + Messages.reason(e), e);
    }
  }

  String placeOf(StationKey key) {
    Given given = values.get(key);
    return given == null ? key.option() : given.place();
  }

  Optional<Path> path(StationKey key) {
    return read(
        key,
        value -> {
          try {
            if (value instanceof String text && !text.isBlank()) {
              return Objects.requireNonNull(values.get(key)).folder().resolve(text);
            }
          } catch (InvalidPathException _) {
            // Refused below.
          }
          throw new InputException("must be a path");
        });
  }

  Optional<Double> number(StationKey key, double least, double most, String range) {
    return read(
        key,
        value -> {
          if (value instanceof Number number
              && number.doubleValue() >= least
              && number.doubleValue() <= most) {
            return number.doubleValue();
          }
          throw new InputException("must be a number " + range);
        });
  }
}
