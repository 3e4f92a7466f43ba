package dev.saccade.hal.replay;

import dev.saccade.config.GyroLogSettings;
import dev.saccade.hal.gyrolog.GyroLog;
import dev.saccade.hal.gyrolog.GyroLogReader;
import dev.saccade.hal.playback.Footage;
import dev.saccade.hal.video.FrameRate;
import dev.saccade.hal.video.VideoReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A recording's frames and gyro log on one clock. Each file of times is read once. */
final class RecordedFootage implements Footage {
  /** Times past this, about three years, count from 1970. */
  private static final long DATED_NANOS = 100_000_000L * 1_000_000_000L;

  /** How much later than a video with no times of its own a log may start on the same clock. */
  private static final long LATE_START_NANOS = 1_000_000_000L;

  private final Recording.Video video;
  private final @Nullable Path timesFile;
  private final @Nullable Path logFile;
  private final @Nullable FrameRate rate;
  private final GyroLogSettings settings;
  private final boolean loop;
  private final Consumer<String> warnings;
  private @Nullable FrameSchedule schedule;
  private @Nullable GyroLog log;

  RecordedFootage(
      Recording.Video video,
      @Nullable Path timesFile,
      @Nullable Path logFile,
      @Nullable FrameRate rate,
      GyroLogSettings settings,
      boolean loop,
      Consumer<String> warnings) {
    this.video = video;
    this.timesFile = timesFile;
    this.logFile = logFile;
    this.rate = rate;
    this.settings = settings;
    this.loop = loop;
    // A loop meets the same flaw on every pass.
    Set<String> told = ConcurrentHashMap.newKeySet();
    this.warnings =
        warning -> {
          if (told.add(warning)) {
            warnings.accept(warning);
          }
        };
  }

  @Override
  public Reel openReel() throws IOException {
    VideoReader reader = video.open(warnings);
    try {
      return new RecordedReel(video, reader, schedule(reader), warnings);
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  @Override
  public synchronized Optional<Track> openTrack() throws IOException {
    if (logFile == null) {
      return Optional.empty();
    }
    FrameSchedule frames = schedule;
    if (frames == null) {
      try (VideoReader reader = video.open(warnings)) {
        frames = schedule(reader);
      }
    }
    if (log == null) {
      log = GyroLogReader.read(logFile, settings, frames.time(0) > DATED_NANOS, warnings);
      frames.setReadoutNanos(log.readoutNanos());
    }
    return Optional.of(new LogTrack(log, shiftOntoFrames(log, frames), frames));
  }

  private synchronized FrameSchedule schedule(VideoReader reader) throws IOException {
    if (schedule == null) {
      schedule = FrameSchedule.of(reader, timesFile, rate, loop, warnings);
    }
    return schedule;
  }

  private long shiftOntoFrames(GyroLog samples, FrameSchedule frames) {
    long together = frames.time(0) - samples.time(0);
    if (settings.startS().isPresent()) {
      return together + Math.round(settings.startS().get() * 1e9);
    }
    boolean fromZero = frames.listed() == 0 || (frames.time(0) == 0 && samples.hasOwnClock());
    long latestStart = fromZero ? LATE_START_NANOS : frames.time(frames.listed());
    long days = fromZero ? 0 : samples.daysTo(frames.time(0));
    if (samples.time(0) + days <= latestStart
        && samples.time(samples.size() - 1) + days >= frames.time(0)) {
      return days;
    }
    warnings.accept(
        String.format(
            Locale.ROOT,
            "%s starts at %.3f s and the frames at %.3f s, so their clocks differ; they are taken"
                + " to start together, unless gyro_log.start_s says how much later the log starts",
            logFile,
            samples.time(0) / 1e9,
            frames.time(0) / 1e9));
    return together;
  }
}
