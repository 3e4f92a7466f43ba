package dev.saccade.station.receive;

import dev.saccade.config.InputException;
import java.time.Duration;
import java.util.Optional;

/**
 * How an MP4 recording is cut into files, and which files are kept.
 *
 * @param segment a file that reaches this ends at the next key frame
 * @param keep past this, over all files, the oldest are deleted
 * @param onMotion if present, only motion is recorded
 */
public record RecordingRules(Cap segment, Cap keep, Optional<Margins> onMotion) {
  /** Everything, in one file. */
  public static final RecordingRules ONE_FILE =
      new RecordingRules(Cap.NONE, Cap.NONE, Optional.empty());

  /** A limit in time and in size; the first that is reached counts. */
  public record Cap(Duration time, long bytes) {
    public static final Cap NONE = new Cap(Duration.ofNanos(Long.MAX_VALUE), Long.MAX_VALUE);
  }

  /** The least that is recorded before and after motion. */
  public record Margins(Duration before, Duration after) {}

  public RecordingRules {
    if (!keep.equals(Cap.NONE) && segment.equals(Cap.NONE) && onMotion.isEmpty()) {
      throw new InputException(
          "--keep-hours and --keep-mb delete whole files; add --segment-seconds or --segment-mb");
    }
  }
}
