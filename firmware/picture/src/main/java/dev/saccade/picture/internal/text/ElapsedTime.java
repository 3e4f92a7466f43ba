package dev.saccade.picture.internal.text;

import java.time.Duration;
import java.util.Locale;

/** The time since the first frame: a file has no date, and gives the same bytes on any day. */
public final class ElapsedTime implements TimeText {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  private long first = Long.MIN_VALUE;

  @Override
  public long secondOf(long timestamp) {
    first = first == Long.MIN_VALUE ? timestamp : first;
    return (timestamp - first) / SECOND;
  }

  @Override
  public String describe(long second) {
    return String.format(
        Locale.ROOT, "%02d:%02d:%02d", second / 3600, second / 60 % 60, second % 60);
  }
}
