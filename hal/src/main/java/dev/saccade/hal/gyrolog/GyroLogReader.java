package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings;
import dev.saccade.config.GyroLogSettings.RateUnit;
import dev.saccade.config.GyroLogSettings.TimeUnit;
import dev.saccade.config.InputException;
import dev.saccade.hal.Gyro;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Reads a gyro log. A setting names a unit first, then the header, and last the values. */
public final class GyroLogReader {
  /** Gyros run between these periods, which lie less than one unit's factor of 1000 apart. */
  private static final double SHORTEST_STEP_NANOS = 1e9 / 9000;

  private static final double LONGEST_STEP_NANOS = 1e9 / 9.5;

  /** No common chip reads more: 2294 degrees a second. */
  private static final double MAX_RADIANS = 40.1;

  private static final double MAX_DEGREES = 4600;

  /** A camera seldom turns faster in rad/s, and is seldom held stiller in degrees a second. */
  private static final double PLAIN_RADIANS = 6;

  private final Path file;
  private final GyroLogSettings settings;
  private final NumberTable table;
  private final GyroColumns columns;
  private final TimeSeries times = new TimeSeries();
  private float[] rates = new float[3 * 1024];

  private GyroLogReader(Path file, GyroLogSettings settings, NumberTable table) throws IOException {
    this.file = file;
    this.settings = settings;
    this.table = table;
    if (!table.findHeader(titles -> GyroColumns.find(titles).isPresent())) {
      throw new InputException(
          file + " has no header with a time and three gyro rates: name those columns t,gx,gy,gz");
    }
    columns = GyroColumns.find(table.columns()).orElseThrow();
    if (columns.rates().size() > 3) {
      throw table.error("two columns claim the same gyro axis; remove or rename one");
    }
  }

  /**
   * Reads a whole log.
   *
   * @param framesAreDated whether the frames' times count from 1970; it decides between a log's two
   *     time columns
   */
  public static GyroLog read(
      Path file, GyroLogSettings settings, boolean framesAreDated, Consumer<String> warnings)
      throws IOException {
    try (NumberTable table = new NumberTable(file, warnings)) {
      return new GyroLogReader(file, settings, table).read(framesAreDated);
    }
  }

  private GyroLog read(boolean framesAreDated) throws IOException {
    Column time = columns.time(framesAreDated);
    readRows(time);
    double nanosPerUnit = nanosPerUnit(time);
    int[] scaled = new int[3 * times.size()];
    double scale = radiansPerUnit(scaled.length) * Gyro.UNITS_PER_RADIAN;
    for (int i = 0; i < scaled.length; i++) {
      if (Math.abs(rates[i] * scale) >= Integer.MAX_VALUE) {
        throw doubt("has a rate of " + rates[i] + ", more than any gyro reads", "rate_scale");
      }
      scaled[i] = (int) Math.round(rates[i] * scale);
    }
    long readoutNanos = Math.round(Math.abs(headerValue("frame_readout_time").orElse(0)) * 1e6);
    return new GyroLog(
        times.toNanos(nanosPerUnit, file), scaled, times.usualStep() * nanosPerUnit, readoutNanos);
  }

  private void readRows(Column time) throws IOException {
    List<Column> needed = new ArrayList<>(columns.rates());
    needed.add(time);
    int repeats = 0;
    while (table.nextRow(needed)) {
      // Loggers that put several sensors in one table leave the others' cells empty.
      if (columns.rates().stream().allMatch(column -> table.cell(column).isEmpty())) {
        continue;
      }
      int at = 3 * times.size();
      if (!times.add(table, time)) {
        repeats++;
        continue;
      }
      if (at == rates.length) {
        rates = Arrays.copyOf(rates, 2 * at);
      }
      for (Column column : columns.rates()) {
        rates[at++] = table.number(column).floatValue();
      }
    }
    if (repeats > times.size()) {
      throw new InputException(
          file + " repeats most of its times, as if rounded: export it again with all digits");
    }
    if (times.size() < 2) {
      throw new InputException(file + " has fewer than two gyro samples: check the export");
    }
  }

  private double nanosPerUnit(Column time) {
    if (settings.timeUnit() != TimeUnit.AUTO) {
      return settings.timeUnit().nanos();
    }
    OptionalDouble seconds = headerValue("tscale");
    if (seconds.isPresent() && seconds.getAsDouble() > 0) {
      return seconds.getAsDouble() * 1e9;
    }
    if (time.timeUnit() != TimeUnit.AUTO) {
      return time.timeUnit().nanos();
    }
    double step = times.usualStep();
    for (TimeUnit unit : List.of(TimeUnit.S, TimeUnit.MS, TimeUnit.US, TimeUnit.NS)) {
      if (step * unit.nanos() >= SHORTEST_STEP_NANOS && step * unit.nanos() <= LONGEST_STEP_NANOS) {
        return unit.nanos();
      }
    }
    throw doubt(
        "has samples " + (float) step + " apart, which is a gyro's rate in no unit of time",
        "time_unit to s, ms, us or ns");
  }

  private double radiansPerUnit(int count) {
    if (settings.rateScale().isPresent()) {
      return settings.rateScale().get();
    }
    if (settings.rateUnit() != RateUnit.AUTO) {
      return settings.rateUnit().radians();
    }
    OptionalDouble scale = headerValue("gscale");
    if (scale.isPresent()) {
      return scale.getAsDouble();
    }
    Column x = columns.rates().getFirst();
    if (columns.rates().stream().anyMatch(column -> column.rateUnit() != x.rateUnit())) {
      throw doubt("names different units for its three rates", "rate_unit to rad or deg");
    }
    if (x.rateUnit() != RateUnit.AUTO) {
      return x.rateUnit().radians();
    }
    if (!x.unit().isEmpty()) {
      throw doubt(
          "has '" + x.title() + "', in a unit that is not rad/s or deg/s",
          "rate_scale to the rad/s in one unit, if this is a gyro's log");
    }
    return unitOfValues(count).radians();
  }

  private RateUnit unitOfValues(int count) {
    double peak = 0;
    double sum = 0;
    boolean whole = true;
    for (int i = 0; i < count; i++) {
      peak = Math.max(peak, Math.abs(rates[i]));
      sum += Math.abs(rates[i]);
      whole &= rates[i] == Math.rint(rates[i]);
    }
    if (peak > MAX_DEGREES || (whole && peak > PLAIN_RADIANS)) {
      throw doubt(
          "has rates of up to " + (float) peak + " that look like a chip's raw counts",
          "rate_scale to the rad/s in one count");
    }
    if (peak > MAX_RADIANS) {
      return RateUnit.DEG;
    }
    // A form that is in rad/s by definition is doubted only if the camera would spin all the time.
    if ((columns.impliesRadians() ? 3 * sum / count : peak) <= PLAIN_RADIANS) {
      return RateUnit.RAD;
    }
    throw doubt(
        "has rates of up to " + (float) peak + ", which could be rad/s or deg/s",
        "rate_unit to rad or deg");
  }

  /** A number from the {@code key,value} lines above the header, as Gyroflow's logs have them. */
  private OptionalDouble headerValue(String key) {
    for (String line : table.linesAbove()) {
      String[] pair = line.replace("\"", "").strip().split("\\s*[,;\t|]\\s*", 2);
      if (pair.length == 2 && pair[0].toLowerCase(Locale.ROOT).equals(key)) {
        BigDecimal value = Cells.number(pair[1].replaceFirst("[,;|\\s]+$", ""));
        if (value == null) {
          throw new InputException(file + " has a " + key + " that is no number: fix that line");
        }
        return OptionalDouble.of(value.doubleValue());
      }
    }
    return OptionalDouble.empty();
  }

  private InputException doubt(String problem, String setting) {
    return new InputException(file + " " + problem + ": set gyro_log." + setting);
  }
}
