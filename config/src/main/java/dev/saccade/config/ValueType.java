package dev.saccade.config;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;

/** What values a setting takes: how they are read, checked, described and written. */
sealed interface ValueType
    permits ValueType.Whole,
        ValueType.Real,
        ValueType.Switch,
        ValueType.Choice,
        ValueType.Text,
        ValueType.Hidden,
        ValueType.FilePath,
        ValueType.Maybe,
        ValueType.ListOf,
        TableList {
  /** Text from {@code --set} or a default, whose type only the key can tell. */
  record Untyped(String text) {}

  /** The values in words, to follow "must be". */
  String describe();

  /**
   * Converts a TOML value or {@link Untyped} text; null if it is not one of the values.
   *
   * @param folder what relative paths start from
   */
  @Nullable Object convert(Object raw, Path folder);

  static ValueType of(Type type, Key key) {
    if (type instanceof ParameterizedType generic) {
      Type argument = generic.getActualTypeArguments()[0];
      if (argument instanceof Class<?> item && TableList.isTable(item)) {
        return new TableList(item);
      }
      ValueType inner = of(argument, key);
      return generic.getRawType().equals(Optional.class)
          ? new Maybe(inner)
          : new ListOf(inner, inner instanceof ListOf ? 0 : key.length());
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isEnum()) {
      return new Choice(List.of((Object[]) plain.getEnumConstants()));
    }
    return switch (plain.getSimpleName()) {
      case "int", "Integer" -> new Whole(key.min(), key.max(), Integer.SIZE);
      case "long", "Long" -> new Whole(key.min(), key.max(), Long.SIZE);
      case "double", "Double" -> new Real(key.min(), key.max());
      case "boolean", "Boolean" -> new Switch();
      case "String" -> new Text(key.pathAfter());
      case "Path" -> new FilePath();
      case "Secret" -> new Hidden();
      default -> throw new IllegalArgumentException("no setting can be a " + plain);
    };
  }

  /** A value of any of these types as TOML, with secrets masked. */
  static String toToml(Object value) {
    return switch (value) {
      case Optional<?> optional -> optional.map(ValueType::toToml).orElse("");
      case List<?> list -> list.stream().map(ValueType::toToml).collect(joining(", ", "[", "]"));
      case Double real when Double.isFinite(real) -> BigDecimal.valueOf(real).toPlainString();
      case Number _, Boolean _ -> value.toString();
      case Enum<?> choice -> toToml(nameOf(choice));
      case Record table when TableList.isTable(table.getClass()) -> TableList.toToml(table);
      default -> "\"" + Toml.tomlEscape(value.toString()) + "\"";
    };
  }

  static String nameOf(Object constant) {
    return ((Enum<?>) constant).name().toLowerCase(Locale.ROOT);
  }

  private static @Nullable String textOf(Object raw) {
    return switch (raw) {
      case Untyped(String text) -> unquote(text);
      case String text -> text;
      default -> null;
    };
  }

  private static String unquote(String text) {
    boolean quoted = text.length() >= 2 && text.charAt(0) == text.charAt(text.length() - 1);
    return quoted && (text.startsWith("\"") || text.startsWith("'"))
        ? text.substring(1, text.length() - 1)
        : text;
  }

  private static @Nullable BigDecimal numberOf(Object raw) {
    return switch (raw) {
      case Long whole -> BigDecimal.valueOf(whole);
      case Double real when Double.isFinite(real) -> BigDecimal.valueOf(real);
      case Untyped(String text) when Whole.HEX.matcher(text).matches() ->
          BigDecimal.valueOf(Long.parseLong(text.substring(2), 16));
      case Untyped(String text) when Real.DECIMAL.matcher(text).matches() ->
          new BigDecimal(text.replace("_", ""));
      default -> null;
    };
  }

  private static String range(double min, double max) {
    String least = Double.isFinite(min) ? plain(min) : "";
    if (Double.isFinite(max)) {
      return (least.isEmpty() ? " up" : " from " + least) + " to " + plain(max);
    }
    return least.isEmpty() ? "" : " from " + least;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  record Whole(double min, double max, int bits) implements ValueType {
    private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,15}");

    @Override
    public String describe() {
      return "a whole number" + range(min, max);
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      BigDecimal number = numberOf(raw);
      // "2.000" may mean two thousand, so a fraction is refused even when it is zero.
      if (number == null
          || number.scale() > 0
          || number.toBigInteger().bitLength() >= bits
          || number.doubleValue() < min
          || number.doubleValue() > max) {
        return null;
      }
      return bits == Long.SIZE ? (Object) number.longValue() : (Object) number.intValue();
    }
  }

  record Real(double min, double max) implements ValueType {
    private static final Pattern DECIMAL =
        Pattern.compile("[-+]?(\\d[\\d_]{0,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][-+]?\\d{1,2})?");

    @Override
    public String describe() {
      return "a number" + range(min, max);
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      BigDecimal number = numberOf(raw);
      return number == null || number.doubleValue() < min || number.doubleValue() > max
          ? null
          : number.doubleValue();
    }
  }

  record Switch() implements ValueType {
    @Override
    public String describe() {
      return "true or false";
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      if (raw instanceof Untyped(String text)) {
        return switch (text.toLowerCase(Locale.ROOT)) {
          case "true", "on", "yes", "1" -> true;
          case "false", "off", "no", "0" -> false;
          default -> null;
        };
      }
      return raw instanceof Boolean ? raw : null;
    }
  }

  record Choice(List<Object> constants) implements ValueType {
    @Override
    public String describe() {
      return constants.stream().map(ValueType::nameOf).collect(joining(", ", "one of ", ""));
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      String text = textOf(raw);
      if (text == null) {
        return null;
      }
      String word = text.strip().toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
      return constants.stream()
          .filter(constant -> nameOf(constant).replace("_", "").equals(word))
          .findFirst()
          .orElse(null);
    }
  }

  record Text(String pathAfter) implements ValueType {
    @Override
    public String describe() {
      return "text";
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      String text = textOf(raw);
      if (text == null || pathAfter.isEmpty() || !text.startsWith(pathAfter)) {
        return text;
      }
      Object path = new FilePath().convert(text.substring(pathAfter.length()), folder);
      return path == null ? text : pathAfter + path;
    }
  }

  record Hidden() implements ValueType {
    @Override
    public String describe() {
      return "text";
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      String text = textOf(raw);
      return text == null ? null : new Secret(text);
    }
  }

  record FilePath() implements ValueType {
    @Override
    public String describe() {
      return "a path";
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      String text = textOf(raw);
      if (text == null || text.isEmpty()) {
        return null;
      }
      try {
        return text.startsWith("~/")
            ? Path.of(System.getProperty("user.home"), text.substring(2))
            : folder.resolve(text);
      } catch (InvalidPathException _) {
        return null;
      }
    }
  }

  /** Empty text unsets it, so that a later layer can take back an earlier one's value. */
  record Maybe(ValueType inner) implements ValueType {
    @Override
    public String describe() {
      return inner.describe();
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      if ("".equals(textOf(raw))) {
        return Optional.empty();
      }
      Object value = inner.convert(raw, folder);
      return value == null ? null : Optional.of(value);
    }
  }

  record ListOf(ValueType item, int length) implements ValueType {
    private static final int MAX_ITEMS = 256;

    @Override
    public String describe() {
      return "a list" + (length > 0 ? " of " + length : "") + ", each " + item.describe();
    }

    @Override
    public @Nullable Object convert(Object raw, Path folder) {
      List<?> items =
          switch (raw) {
            case TomlArray array -> array.toList();
            case Untyped(String text) -> split(text);
            default -> List.of(raw);
          };
      if (items.size() > MAX_ITEMS || (length > 0 && items.size() != length)) {
        return null;
      }
      Object[] values = new Object[items.size()];
      for (int i = 0; i < values.length; i++) {
        Object value = item.convert(items.get(i), folder);
        if (value == null) {
          return null;
        }
        values[i] = value;
      }
      return List.of(values);
    }

    private List<Untyped> split(String text) {
      boolean bracketed = text.startsWith("[") && text.endsWith("]");
      String inside = (bracketed ? text.substring(1, text.length() - 1) : text).strip();
      if (inside.isEmpty()) {
        return List.of();
      }
      String separator = item instanceof ListOf ? "(?<=\\])\\s*," : ",";
      return Arrays.stream(inside.split(separator)).map(s -> new Untyped(s.strip())).toList();
    }
  }
}
