package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings.RateUnit;
import dev.saccade.config.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The unit of a log's rates, from its column names or, where they are plain, its values. */
final class RateScale {
  /** No common chip reads more: 2294 degrees a second. */
  private static final double MAX_RADIANS = 40.1;

  private static final double MAX_DEGREES = 4600;

  /** A camera seldom turns faster in rad/s, and is seldom held stiller in degrees a second. */
  private static final double PLAIN_RADIANS = 6;

  /** No camera turns faster in rad/s for half of the time: it is half a turn a second. */
  private static final double LASTING_RADIANS = 3;

  private static final int LASTING_SAMPLES = 50;
  private static final double GRAVITY = 9.81;
  private static final double GRAVITY_SLACK = 0.6;

  private final Path file;
  private final GyroColumns columns;
  private final float[] rates;

  RateScale(Path file, GyroColumns columns, float[] rates) {
    this.file = file;
    this.columns = columns;
    this.rates = rates;
  }

  /** The rad/s in one unit. {@code all} is every column of the header. */
  double radians(List<Column> all) {
    Column x = columns.rates().getFirst();
    if (columns.rates().stream().anyMatch(column -> !column.radians().equals(x.radians()))) {
      throw doubt("names different units for its three rates", "rate_unit to rad or deg");
    }
    if (x.radians().isPresent()) {
      return x.radians().getAsDouble();
    }
    if (!x.unit().isEmpty()) {
      throw doubt(
          "has '" + x.title() + "', in a unit that is not rad/s or deg/s",
          "rate_scale to the rad/s in one unit, if this is a gyro's log");
    }
    boolean openLog = all.stream().anyMatch(column -> column.name().matches("rtctime|outputhz"));
    return unitOfValues(openLog || columns.isBlackbox()).radians();
  }

  private RateUnit unitOfValues(boolean impliesDegrees) {
    double peak = 0;
    double sum = 0;
    boolean whole = true;
    for (float rate : rates) {
      peak = Math.max(peak, Math.abs(rate));
      sum += Math.abs(rate);
      whole &= rate == Math.rint(rate);
    }
    if (peak > MAX_DEGREES || (whole && peak > PLAIN_RADIANS && !impliesDegrees)) {
      throw doubt(
          "has rates of up to " + (float) peak + " that look like a chip's raw counts",
          "rate_scale to the rad/s in one count");
    }
    if (peak > MAX_RADIANS || impliesDegrees) {
      return RateUnit.DEG;
    }
    // A form that is in rad/s by definition is doubted only if the camera would spin all the time.
    if ((columns.impliesRadians() ? 3 * sum / rates.length : peak) <= PLAIN_RADIANS) {
      return RateUnit.RAD;
    }
    int count = rates.length / 3;
    IntToDoubleFunction speed =
        i -> Math.hypot(Math.hypot(rates[3 * i], rates[3 * i + 1]), rates[3 * i + 2]);
    if (Quantile.median(count, i -> Math.abs(speed.applyAsDouble(i) - GRAVITY)) < GRAVITY_SLACK) {
      throw doubt(
          "has values that look like an accelerometer's", "rate_unit, if this is a gyro's log");
    }
    if (count >= LASTING_SAMPLES && Quantile.median(count, speed) > LASTING_RADIANS) {
      return RateUnit.DEG;
    }
    throw doubt(
        "has rates of up to " + (float) peak + ", which could be rad/s or deg/s",
        "rate_unit to rad or deg");
  }

  private InputException doubt(String problem, String setting) {
    return GyroLogReader.doubt(file, problem, setting);
  }
}
