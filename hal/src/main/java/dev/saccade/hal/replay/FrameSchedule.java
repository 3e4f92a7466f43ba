package dev.saccade.hal.replay;

import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.gyrolog.FrameTimes;
import dev.saccade.hal.video.FrameRate;
import dev.saccade.hal.video.VideoReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * When a recording's frames were taken, and how long one pass of its loop lasts. A list of times
 * counts first, then a rate that the user gave, then the container's times, and last the video's
 * rate.
 */
final class FrameSchedule {
  /** What {@link #passNanos} is while the recording has no known end. */
  static final long ENDLESS = 0;

  private static final FrameRate ASSUMED = new FrameRate(30, 1);

  /** A listed rate this near the video's own is the same rate. */
  private static final double SAME_RATE = 0.02;

  private final VideoFormat format;
  private final long[] times;
  private final boolean followsContainer;
  private final boolean loops;
  private volatile long passNanos = ENDLESS;
  private volatile long readoutNanos;

  private FrameSchedule(VideoFormat format, long[] times, boolean followsContainer, boolean loops) {
    this.format = format;
    this.times = times;
    this.followsContainer = followsContainer;
    this.loops = loops;
    if (times.length > 0) {
      endAt(time(times.length - 1));
    }
  }

  static FrameSchedule of(
      VideoReader video,
      @Nullable Path timesFile,
      @Nullable FrameRate given,
      boolean loops,
      Consumer<String> warnings)
      throws IOException {
    VideoFormat own = video.format();
    FrameRate stated = new FrameRate(own.rateNumerator(), own.rateDenominator());
    boolean absurd =
        stated.perSecond() > FrameRate.MAX_PER_SECOND
            || stated.perSecond() < FrameRate.MIN_PER_SECOND;
    FrameRate rate = given != null ? given : absurd ? ASSUMED : stated;
    long[] times =
        timesFile == null
            ? new long[0]
            : FrameTimes.read(timesFile, Math.round(1e9 / rate.perSecond()), warnings);
    if (given == null && times.length > 1 && (absurd || video.isBare())) {
      double listed = 1e9 * (times.length - 1) / (times[times.length - 1] - times[0]);
      rate = Math.abs(listed / rate.perSecond() - 1) < SAME_RATE ? rate : FrameRate.near(listed);
    } else if (given == null && absurd) {
      warnings.accept(
          ("the video claims "
                  + new BigDecimal(stated.perSecond(), new MathContext(7))
                      .stripTrailingZeros()
                      .toPlainString())
              + (" frames a second, so "
                  + ASSUMED.frames()
                  + " is assumed: give the true rate with --fps"));
    }
    boolean followsContainer = times.length == 0 && given == null && !absurd;
    return new FrameSchedule(
        own.withRate(rate.frames(), rate.seconds()), times, followsContainer, loops);
  }

  /** The video's format, at the rate that stands. */
  VideoFormat format() {
    return format;
  }

  /** Whether the container's times, where it has any, stand in place of {@link #time}. */
  boolean followsContainer() {
    return followsContainer;
  }

  /** Past the listed times, of which there may be none, the nominal rate stands. */
  long time(long index) {
    if (index < times.length) {
      return times[(int) index];
    }
    return times.length == 0
        ? format.nanosAt(index)
        : times[times.length - 1] + format.nanosAt(index - times.length + 1);
  }

  int listed() {
    return times.length;
  }

  boolean loops() {
    return loops;
  }

  /** Only the video's end tells for sure which frame is the last. */
  void endAt(long lastTime) {
    if (loops) {
      passNanos = lastTime + format.frameNanos() - time(0);
    }
  }

  long passNanos() {
    return passNanos;
  }

  long readoutNanos() {
    return readoutNanos;
  }

  void setReadoutNanos(long nanos) {
    readoutNanos = nanos;
  }
}
