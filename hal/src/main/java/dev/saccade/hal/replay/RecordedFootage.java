package dev.saccade.hal.replay;

import dev.saccade.config.GyroLogSettings;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.gyrolog.FrameTimes;
import dev.saccade.hal.gyrolog.GyroLog;
import dev.saccade.hal.gyrolog.GyroLogReader;
import dev.saccade.hal.playback.Footage;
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
  private final GyroLogSettings settings;
  private final boolean loop;
  private final Consumer<String> warnings;
  private @Nullable FrameSchedule schedule;
  private @Nullable GyroLog log;

  RecordedFootage(
      Recording.Video video,
      @Nullable Path timesFile,
      @Nullable Path logFile,
      GyroLogSettings settings,
      boolean loop,
      Consumer<String> warnings) {
    this.video = video;
    this.timesFile = timesFile;
    this.logFile = logFile;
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
      return new RecordedReel(video, reader, schedule(reader.format()), warnings);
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
        frames = schedule(reader.format());
      }
    }
    if (log == null) {
      log = GyroLogReader.read(logFile, settings, frames.time(0) > DATED_NANOS, warnings);
      frames.setReadoutNanos(log.readoutNanos());
    }
    return Optional.of(new LogTrack(log, shiftOntoFrames(log, frames), frames));
  }

  private synchronized FrameSchedule schedule(VideoFormat format) throws IOException {
    if (schedule == null) {
      long[] times =
          timesFile == null
              ? new long[0]
              : FrameTimes.read(timesFile, format.frameNanos(), warnings);
      schedule = new FrameSchedule(format, times, loop);
    }
    return schedule;
  }

  private long shiftOntoFrames(GyroLog samples, FrameSchedule frames) {
    long together = frames.time(0) - samples.time(0);
    if (settings.startS().isPresent()) {
      return together + Math.round(settings.startS().get() * 1e9);
    }
    long latestStart = frames.listed() == 0 ? LATE_START_NANOS : frames.time(frames.listed());
    if (samples.time(0) <= latestStart && samples.time(samples.size() - 1) >= frames.time(0)) {
      return 0;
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
