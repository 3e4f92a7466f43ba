package dev.saccade.hal.gyrolog;

import dev.saccade.config.GyroLogSettings;
import dev.saccade.config.GyroLogSettings.RateUnit;
import dev.saccade.config.GyroLogSettings.TimeUnit;
import dev.saccade.config.InputException;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.gyrolog.GyroLog.Clock;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads a gyro log. A setting names a unit first, then the header, and last the values. */
public final class GyroLogReader {
  /** Gyros run between these periods, which lie less than one unit's factor of 1000 apart. */
  private static final double SHORTEST_STEP_NANOS = 1e9 / 9000;

  private static final double LONGEST_STEP_NANOS = 1e9 / 9.5;

  /** Bursts that are further apart are a logger that works in spells. */
  private static final double MAX_BURST_NANOS = 1.5e9;

  /** Times that repeat for longer were rounded, and cannot place a sample well enough. */
  private static final double MAX_REPEAT_NANOS = 0.3e9;

  private final Path file;
  private final GyroLogSettings settings;
  private final NumberTable table;
  private final GyroColumns columns;

  private GyroLogReader(Path file, GyroLogSettings settings, NumberTable table) throws IOException {
    this.file = file;
    this.settings = settings;
    this.table = table;
    Optional<GyroColumns> found =
        table.findHeader(titles -> GyroColumns.find(titles).isPresent())
            ? GyroColumns.find(table.columns())
            : GyroColumns.guess(table.startWithoutHeader(GyroColumns.BARE_WIDTH), table.columns());
    if (found.isEmpty()) {
      throw new InputException(
          file + " has no header with a time and three gyro rates: name those columns t,gx,gy,gz");
    }
    columns = found.get();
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
      return new GyroLogReader(file, settings, table).read(framesAreDated, warnings);
    }
  }

  private GyroLog read(boolean framesAreDated, Consumer<String> warnings) throws IOException {
    Column time = columns.time(framesAreDated);
    GyroRows rows = new GyroRows(table, time, columns.rates());
    double nanosPerUnit = settleTimes(rows, time);
    float[] rates = rows.rates();
    int[] scaled = new int[rates.length];
    double scale = radiansPerUnit(rates) * Gyro.UNITS_PER_RADIAN;
    for (int i = 0; i < scaled.length; i++) {
      if (!(Math.abs(rates[i] * scale) < Integer.MAX_VALUE)) {
        throw doubt(file, "has a rate of " + rates[i] + ", more than any gyro reads", "rate_scale");
      }
      scaled[i] = (int) Math.round(rates[i] * scale);
    }
    rows.leftOut().ifPresent(which -> warnings.accept(file + " has " + which));
    if (columns.hasRival()) {
      warnings.accept(
          (file
                  + " has several sets of gyro columns, and the one with '"
                  + columns.rates().getFirst().title())
              + "' is used: to use another, name it gx,gy,gz");
    }
    TimeSeries times = rows.times();
    long readoutNanos = Math.round(Math.abs(headerValue("frame_readout_time").orElse(0)) * 1e6);
    Clock clock =
        times.isClockText() ? Clock.MIDNIGHT : columns.isBlackbox() ? Clock.POWER_ON : Clock.ANY;
    return new GyroLog(
        times.toNanos(nanosPerUnit, file),
        scaled,
        times.usualStep() * nanosPerUnit,
        readoutNanos,
        clock);
  }

  /** Gives each sample a time of its own, and returns the nanoseconds in the times' unit. */
  private double settleTimes(GyroRows rows, Column time) {
    TimeSeries times = rows.times();
    int repeats = rows.repeats();
    Bursts bursts = times.size() < 2 ? null : times.bursts().orElse(null);
    if (bursts != null) {
      OptionalDouble unit = nanosPerUnit(time, times, bursts.period());
      double longest = 2 * repeats > times.size() ? MAX_REPEAT_NANOS : MAX_BURST_NANOS;
      if (unit.isPresent() && bursts.spacing() * unit.getAsDouble() <= longest) {
        times.spread(bursts);
        return unit.getAsDouble();
      }
    }
    rows.dropRepeats();
    if (repeats > times.size()) {
      throw new InputException(
          file + " repeats most of its times, as if rounded: export it again with all digits");
    }
    if (times.size() < 2) {
      throw new InputException(file + " has fewer than two gyro samples: check the export");
    }
    double step = times.usualStep();
    return nanosPerUnit(time, times, step)
        .orElseThrow(() ->
            doubt(
                file,
                "has samples " + (float) step + " apart, which is a gyro's rate in no unit of time",
                "time_unit to s, ms, us or ns"));
  }

  private OptionalDouble nanosPerUnit(Column time, TimeSeries times, double step) {
    if (times.isClockText()) {
      return OptionalDouble.of(TimeUnit.S.nanos());
    }
    if (settings.timeUnit() != TimeUnit.AUTO) {
      return OptionalDouble.of(settings.timeUnit().nanos());
    }
    OptionalDouble seconds = headerValue("tscale");
    if (seconds.isPresent() && seconds.getAsDouble() > 0) {
      return OptionalDouble.of(seconds.getAsDouble() * 1e9);
    }
    if (time.timeUnit() != TimeUnit.AUTO) {
      return OptionalDouble.of(time.timeUnit().nanos());
    }
    return Stream.of(TimeUnit.S, TimeUnit.MS, TimeUnit.US, TimeUnit.NS)
        .mapToDouble(TimeUnit::nanos)
        .filter(nanos -> step * nanos >= SHORTEST_STEP_NANOS && step * nanos <= LONGEST_STEP_NANOS)
        .findFirst();
  }

  private double radiansPerUnit(float[] rates) {
    if (settings.rateScale().isPresent()) {
      return settings.rateScale().get();
    }
    if (settings.rateUnit() != RateUnit.AUTO) {
      return settings.rateUnit().radians();
    }
    return headerValue("gscale")
        .orElseGet(() -> new RateScale(file, columns, rates).radians(table.columns()));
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

  static InputException doubt(Path file, String problem, String setting) {
    return new InputException(file + " " + problem + ": set gyro_log." + setting);
  }
}
