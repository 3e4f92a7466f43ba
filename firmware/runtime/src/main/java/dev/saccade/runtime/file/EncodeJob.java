package dev.saccade.runtime.file;

import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.video.RawLayout;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to encode, and what to write. A path of {@code -} is standard input or output.
 *
 * @param raw the layout, if the input is raw frames
 * @param gyroLog a log in place of the recording's own
 */
public record EncodeJob(
    Path input,
    @Nullable RawLayout raw,
    @Nullable Path gyroLog,
    long maxFrames,
    SettingsLayers settings,
    Map<Product, Path> outputs) {

  static final Path STANDARD_STREAM = Path.of("-");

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
