package dev.saccade.hal.gyrolog;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times that are written as a clock shows them, with or without a date. */
final class ClockText {
  static final int SECONDS_PER_HOUR = 3600;
  static final int SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR;

  private static final int MAX_CHARS = 64;
  private static final int MILLI_DIGITS = 3;
  private static final Pattern TIME =
      Pattern.compile(
          "'?(?:(?<date>[^:]*?)[\\sT_]+)?(?:(?<hour>\\d{1,2}):)?(?<minute>[0-5]?\\d):(?<second>[0-6]?\\d)"
              + "(?:(?<mark>[.,:])(?<fraction>\\d{1,12}))?\\s*(?:(?<half>[AP])\\.?M\\.?)?"
              + "\\s*(?:Z|UTC|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?),?");

  private ClockText() {}

  /**
   * The seconds since 1970 where the year comes first, else since midnight: 03/04/2025 could be
   * either of two days, and a log needs neither. Null if the cell is no such time.
   */
  static @Nullable BigDecimal seconds(String cell) {
    if (cell.indexOf(':') < 0 || cell.length() > MAX_CHARS) {
      return null;
    }
    Matcher time = TIME.matcher(cell);
    if (!time.matches()) {
      return null;
    }
    long hour = time.group("hour") == null ? 0 : Long.parseLong(time.group("hour"));
    if (time.group("half") != null) {
      hour = hour % 12 + (time.group("half").equalsIgnoreCase("P") ? 12 : 0);
    }
    long seconds =
        hour * SECONDS_PER_HOUR
            + Long.parseLong(time.group("minute")) * 60
            + Long.parseLong(time.group("second"));
    try {
      seconds += startOfDay(time.group("date"));
      if (time.group("zone") != null) {
        seconds -= ZoneOffset.of(time.group("zone")).getTotalSeconds();
      }
    } catch (DateTimeException _) {
      return null;
    }
    String fraction = time.group("fraction");
    if (fraction == null) {
      return BigDecimal.valueOf(seconds);
    }
    // After a colon stands a count of milliseconds, which some loggers do not pad.
    int digits = Math.max(fraction.length(), time.group("mark").equals(":") ? MILLI_DIGITS : 0);
    return BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(Long.parseLong(fraction), digits));
  }

  private static long startOfDay(@Nullable String date) {
    Matcher parts = YEAR_FIRST.matcher(date == null ? "" : date);
    if (!parts.matches()) {
      return 0;
    }
    return SECONDS_PER_DAY
        * LocalDate.of(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)))
            .toEpochDay();
  }
}
