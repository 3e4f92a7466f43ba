package dev.saccade.runtime.file;

import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.replay.Recording;
import dev.saccade.hal.video.FrameRate;
import dev.saccade.hal.video.RawLayout;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to encode, and what to write. A path of {@code -} is standard input or output.
 *
 * @param raw the layout, if the input is raw frames
 * @param gyroLog a log in place of the recording's own
 * @param rate a frame rate in place of the input's own
 */
public record EncodeJob(
    Path input,
    @Nullable RawLayout raw,
    @Nullable Path gyroLog,
    long maxFrames,
    SettingsLayers settings,
    Map<Product, Path> outputs,
    @Nullable FrameRate rate) {

  static final Path STANDARD_STREAM = Path.of("-");

  /** At the input's own frame rate. */
  public EncodeJob(
      Path input,
      @Nullable RawLayout raw,
      @Nullable Path gyroLog,
      long maxFrames,
      SettingsLayers settings,
      Map<Product, Path> outputs) {
    this(input, raw, gyroLog, maxFrames, settings, outputs, null);
  }

  /** The input, with the job's gyro log and frame rate. */
  Recording recording() {
    Recording recording =
        input.equals(STANDARD_STREAM)
            ? Recording.of(
                new FileInputStream(FileDescriptor.in).getChannel(), "standard input", raw)
            : Recording.open(input, raw);
    recording = gyroLog == null ? recording : recording.withGyroLog(gyroLog);
    return rate == null ? recording : recording.withRate(rate);
  }

  /** What an encode can write. */
  public enum Product {
    /** H.264 in Annex B form. */
    STREAM,
    /** What a decoder will show, as y4m. */
    RECONSTRUCTION,
    /** Figures for each frame and in all, as JSON. */
    STATS,
    /** The motion field, as CSV. */
    VECTORS,
    /** The frames with hints, vectors and boxes drawn on them, as y4m. */
    OVERLAY
  }
}
