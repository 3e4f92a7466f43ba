package dev.saccade.picture.internal.text;

import dev.saccade.config.PictureSettings;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.WallClock;
import dev.saccade.hal.internal.Dates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The date and time at which a live frame was taken, unless the clock is not to be believed. */
public final class DateAndTime implements TimeText {
  /** Where systemd-timesyncd, while it runs, notes that it has set the clock. */
  public static final Path TIME_SERVICE = Path.of("/run/systemd/timesync");

  private final MonotonicClock clock;
  private final WallClock wallClock;
  private final Path timeService;
  private final DateTimeFormatter formatter;

  public DateAndTime(
      PictureSettings settings, MonotonicClock clock, WallClock wallClock, Path timeService) {
    this.clock = clock;
    this.wallClock = wallClock;
    this.timeService = timeService;
    formatter =
        DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)
            .withZone(settings.timeZone().map(ZoneId::of).orElseGet(ZoneId::systemDefault));
  }

  @Override
  public long secondOf(long timestamp) {
    long ageMillis = (clock.nanos() - timestamp) / 1_000_000;
    return Math.floorDiv(wallClock.epochMillis() - ageMillis, 1000);
  }

  @Override
  public String describe(long second) {
    Instant time = Instant.ofEpochSecond(second);
    if (!Dates.isSet(time)) {
      return "clock not set";
    }
    // Until then a Pi runs on from its last shutdown, which looks right and may be days out.
    boolean waiting =
        Files.isDirectory(timeService) && !Files.exists(timeService.resolve("synchronized"));
    return formatter.format(time) + (waiting ? " (clock not synced)" : "");
  }
}
