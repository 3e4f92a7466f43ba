package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings.RateUnit;
import dev.saccade.config.GyroLogSettings.TimeUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a column's title says of it.
 *
 * @param name the title in lower case, with only its letters and digits and without its unit
 * @param unit what stood in brackets or as a last word, or nothing
 */
record Column(int index, String title, String name, String unit) {
  private static final Pattern BRACKETS = Pattern.compile("(.*?)[(\\[](.*)[)\\]]\\s*");
  private static final Pattern LAST_WORD =
      Pattern.compile(
          "(.+?)[\\s_./-]+((?:rad|deg|°|\uFFFD)[a-z]*[\\s_/]*(?:per_)?(?:s|sec)?|dps|rps"
              + "|(?:[mun\u03BC]|milli|micro|nano)?s(?:ec(?:ond)?s?)?|millis|micros|nanos)");
  private static final Pattern TIME =
      Pattern.compile(
          "t|ts|(?:sensor|frame|sample|capture|unix|epoch|elapsed|gyro)?time(?:stamp)?(?:[mun]s)?"
              + "|(?:seconds)?elapsed|seconds?|millis|micros|nanos|stamp");
  private static final Pattern RATE =
      Pattern.compile(
          "(?:g|w|wrss|omega|rate|gyro?|gyroscope|gyrorate|gyroadc|gyrorotation|rotationrate"
              + "|angularvelocity|angularrate|angvel|imugyro|fieldangularvelocity)([xyz012])"
              + "|([xyz])(?:axis)?(?:gyro?|gyroscope|rate)");

  static Column of(int index, String title) {
    String name = title.toLowerCase(Locale.ROOT);
    String unit = "";
    Matcher parts = BRACKETS.matcher(name);
    // A digit in brackets is an axis, as in gyroADC[0].
    if ((parts.matches() && !parts.group(2).matches("\\d"))
        || parts.usePattern(LAST_WORD).matches()) {
      name = parts.group(1);
      unit = parts.group(2).strip();
    }
    return new Column(index, title, name.replaceAll("[^a-z0-9]", ""), unit);
  }

  boolean isTime() {
    return TIME.matcher(name).matches();
  }

  /** Whether the time counts from the start of the recording. */
  boolean isElapsed() {
    return name.contains("elapsed");
  }

  /** 0, 1 or 2 for a column that says it holds a gyro's x, y or z; else -1. */
  int namedAxis() {
    Matcher rate = RATE.matcher(name);
    if (!rate.matches()) {
      return -1;
    }
    return "xyz012".indexOf(rate.group(1) != null ? rate.group(1) : rate.group(2)) % 3;
  }

  /** 0, 1 or 2 for a column that is called just x, y or z; else -1. */
  int bareAxis() {
    return name.matches("[xyz](axis)?") ? name.charAt(0) - 'x' : -1;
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

  /** The unit of rate that the title names, or {@code AUTO}. */
  RateUnit rateUnit() {
    if (unit.startsWith("rad")) {
      return RateUnit.RAD;
    }
    return unit.matches("dps|(deg|°|\uFFFD).*") ? RateUnit.DEG : RateUnit.AUTO;
  }
}
