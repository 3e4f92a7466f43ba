package dev.saccade.hal.board;

import dev.saccade.hal.Health;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Health from the kernel's files, with no program started. */
final class BoardHealth implements Health {
  private static final Pattern AVAILABLE = Pattern.compile("MemAvailable:\\s+(\\d{1,15}) kB");

  /** Where a Pi's firmware begins to slow the CPU. */
  private static final double PI_THROTTLES_AT_CELSIUS = 80;

  private final Path temperature;
  private final Path memory;
  private final @Nullable Path voltageAlarm;

  /** {@code root} is where {@code sys} and {@code proc} are. */
  BoardHealth(Path root) {
    temperature = root.resolve("sys/class/thermal/thermal_zone0/temp");
    memory = root.resolve("proc/meminfo");
    voltageAlarm = findVoltageAlarm(root.resolve("sys/class/hwmon"));
  }

  @Override
  public Reading read() {
    Long millidegrees = number(temperature);
    Double celsius = millidegrees == null ? null : millidegrees / 1000.0;
    Matcher available = AVAILABLE.matcher(text(memory));
    Long bytes = available.find() ? Long.parseLong(available.group(1)) * 1024 : null;

    // These are the two things that make a Pi throttle. Its own flag, get_throttled, is deprecated,
    // and reading it draws a kernel warning.
    Long alarm = voltageAlarm == null ? null : number(voltageAlarm);
    if (alarm != null) {
      boolean hot = celsius != null && celsius >= PI_THROTTLES_AT_CELSIUS;
      return new Reading(celsius, hot || alarm != 0, alarm != 0, bytes);
    }
    return new Reading(celsius, null, null, bytes);
  }

  /** A kernel file's text; empty if it is missing or cannot be read. */
  static String text(Path file) {
    try {
      return Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1).trim() : "";
    } catch (IOException _) {
      return "";
    }
  }

  private static @Nullable Long number(Path file) {
    String text = text(file);
    try {
      return text.isEmpty() ? null : Long.valueOf(text);
    } catch (NumberFormatException _) {
      return null;
    }
  }

  private static @Nullable Path findVoltageAlarm(Path monitors) {
    try (Stream<Path> all = Files.list(monitors)) {
      return all.filter(monitor -> text(monitor.resolve("name")).equals("rpi_volt"))
          .map(monitor -> monitor.resolve("in0_lcrit_alarm"))
          .findAny()
          .orElse(null);
    } catch (IOException _) {
      return null;
    }
  }
}
