package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings.RateUnit;
import dev.saccade.config.GyroLogSettings.TimeUnit;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a column's title says of it.
 *
 * @param name the title in lower case, with only its letters and digits and without its unit
 * @param unit what stood in brackets or as a last word, or nothing
 */
record Column(int index, String title, String name, String unit) {
  private static final Pattern BRACKETS =
      Pattern.compile("(.*?)[(\\[]((?![012xyz][)\\]]).*)[)\\]]\\s*");
  private static final Pattern LAST_WORD =
      Pattern.compile(
          "(.+?)[\\s_./-]+((?:rad|deg|°|\uFFFD)[a-z]*[\\s_/]*(?:per_)?(?:s|sec)?|m?dps|rps"
              + "|(?:[mun\u03BC]|milli|micro|nano)?s(?:ec(?:ond)?s?)?|millis|micros|nanos)");
  private static final Pattern TIME =
      Pattern.compile(
          "t|ts|(?:sensor|frame|sample|capture|unix|epoch|elapsed|gyro)?time(?:stamp)?(?:[mun]s)?"
              + "|(?:seconds)?elapsed|seconds?|millis|micros|nanos|stamp|pts(?:time)?");
  private static final Pattern LIKE_TIME =
      Pattern.compile(
          "(?!.*(?:delta|exposure|loop|cycle|readout)).*(?:time(?:stamp)?(?:[mun]s|fine|utc|ofday|since.*)?|date)"
              + "|[mun]s(?:ec)?|t[mun]s|secs?|(?:milli|micro|nano)seconds|utc|clock|epoch");

  /** No title of a time or a rate is longer, and the patterns are slow on long text. */
  private static final int MAX_TITLE_CHARS = 100;

  static Column of(int index, String title) {
    String name = title.length() > MAX_TITLE_CHARS ? "" : title.toLowerCase(Locale.ROOT);
    String unit = "";
    Matcher parts = BRACKETS.matcher(name);
    // A digit or a letter in brackets is an axis, as in gyroADC[0], and no unit.
    if (parts.matches() || parts.usePattern(LAST_WORD).matches()) {
      name = parts.group(1);
      unit = parts.group(2).strip();
    }
    return new Column(index, title, name.replaceAll("[^a-z0-9]", ""), unit);
  }

  /** Whether this text alone names a unit of time or of rate. */
  static boolean isUnit(String text) {
    Column column = new Column(0, "", "", text.toLowerCase(Locale.ROOT));
    return column.timeUnit() != TimeUnit.AUTO || column.radians().isPresent();
  }

  boolean isTime() {
    return TIME.matcher(name).matches();
  }

  /** Whether the time counts from the start of the recording. */
  boolean isElapsed() {
    return name.contains("elapsed");
  }

  /** Whether it will do for a time where no column {@link #isTime}. */
  boolean mayBeTime() {
    return LIKE_TIME.matcher(name).matches();
  }

  boolean isDate() {
    return name.endsWith("date");
  }

  /** The unit of time that the title names, or {@code AUTO}. */
  TimeUnit timeUnit() {
    String word = unit.isEmpty() ? name.replaceFirst(".*time(stamp)?", "") : unit;
    if (word.matches("(s|sec|secs|seconds?)(elapsed)?")) {
      return TimeUnit.S;
    } else if (word.matches("ms(ec)?|milli.*")) {
      return TimeUnit.MS;
    } else if (word.matches("[u\u03BC\uFFFD]s(ec)?|micro.*")) {
      return TimeUnit.US;
    }
    return word.matches("ns(ec)?|nano.*") ? TimeUnit.NS : TimeUnit.AUTO;
  }

  /** The rad/s in the unit of rate that the title names. */
  OptionalDouble radians() {
    String word = unit.isEmpty() ? name.replaceFirst(".*?(m?dps|deg|rad|$)", "$1") : unit;
    if (word.startsWith("rad")) {
      return OptionalDouble.of(RateUnit.RAD.radians());
    }
    if (word.matches("m(dps|deg).*")) {
      return OptionalDouble.of(RateUnit.DEG.radians() / 1000);
    }
    return word.matches("(dps|deg|°|\u00E2°|o/s|\uFFFD).*")
        ? OptionalDouble.of(RateUnit.DEG.radians())
        : OptionalDouble.empty();
  }
}
