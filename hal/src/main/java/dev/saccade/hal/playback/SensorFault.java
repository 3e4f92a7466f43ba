package dev.saccade.hal.playback;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A fault of a played sensor, from {@code start} to {@code end} nanoseconds after the first frame.
 *
 * @param amount for a drift, how fast the gyro's clock gains, in parts per million; for late
 *     samples, by how many milliseconds
 */
public record SensorFault(Kind kind, long start, long end, int amount) {
  private static final String SECONDS = "\\s+(\\d{1,7}(?:\\.\\d{1,9})?)";
  private static final Pattern FORM =
      Pattern.compile(
          "(CAMERA_STALL|GYRO_GAP|GYRO_DRIFT|GYRO_SATURATION|GYRO_LATE)"
              + (SECONDS + SECONDS + "(?:\\s+(-?\\d{1,5}))?"));

  /** What goes wrong. */
  public enum Kind {
    /** The camera stays open and sends nothing. */
    CAMERA_STALL,
    /** The gyro's samples are lost. */
    GYRO_GAP,
    /** The gyro's clock runs fast, and keeps what it gained. */
    GYRO_DRIFT,
    /** The gyro reads the end of its range. */
    GYRO_SATURATION,
    /** The gyro's samples come late, as over a slow bus. */
    GYRO_LATE
  }

  /** Reads one entry of {@code camera.faults}, such as {@code camera_stall 3 1.5}. */
  public static SensorFault parse(String text) {
    Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!parts.matches() || !hasItsAmount(parts.group(1), parts.group(4))) {
      throw new InputException(
          ("camera.faults has " + Messages.quote(text) + "; write camera_stall, gyro_gap or ")
              + "gyro_saturation with START_S LENGTH_S, gyro_drift START_S LENGTH_S PPM, "
              + "or gyro_late START_S LENGTH_S MS");
    }
    long start = nanos(parts.group(2));
    int amount = parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4));
    return new SensorFault(
        Kind.valueOf(parts.group(1)), start, start + nanos(parts.group(3)), amount);
  }

  private static boolean hasItsAmount(String kind, @Nullable String amount) {
    return switch (Kind.valueOf(kind)) {
      case GYRO_DRIFT -> amount != null;
      case GYRO_LATE -> amount != null && !amount.startsWith("-");
      case CAMERA_STALL, GYRO_GAP, GYRO_SATURATION -> amount == null;
    };
  }

  private static long nanos(String seconds) {
    return Math.round(Double.parseDouble(seconds) * 1e9);
  }

  boolean strikes(Kind wanted, long elapsed) {
    return kind == wanted && elapsed >= start && elapsed < end;
  }
}
