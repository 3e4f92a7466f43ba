package dev.saccade.runtime;

import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.MotionState;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.path.Steering;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the motion model has lately said, kept by the encoder's thread for telemetry. */
final class MotionReport {
  /** More points would make telemetry a real share of a thin link. */
  private static final long TRACK_STEP_NANOS = 95_000_000;

  private static final int TRACK_POINTS = 12;

  private final ArrayDeque<MotionState> track = new ArrayDeque<>();
  private @Nullable MotionState latest;
  private long trackedNanos;
  private @Nullable VideoFormat format;
  private @Nullable Steering steering;

  synchronized void begin(VideoFormat coded, Steering next) {
    format = coded;
    steering = next;
  }

  /** The format of the latest stream. */
  synchronized @Nullable VideoFormat format() {
    return format;
  }

  synchronized void describeSteering(Fields telemetry) {
    if (steering != null) {
      steering.describe(telemetry);
    }
  }

  synchronized void add(long timestamp, MotionState state) {
    if (track.isEmpty() || Math.abs(timestamp - trackedNanos) >= TRACK_STEP_NANOS) {
      if (track.size() == TRACK_POINTS) {
        track.remove();
      }
      track.add(state);
      trackedNanos = timestamp;
    }
    latest = state;
  }

  synchronized void clear() {
    latest = null;
    steering = null;
  }

  synchronized @Nullable MotionState latest() {
    return latest;
  }

  /** About ten states a second since the last call, oldest first. */
  synchronized List<MotionState> takeTrack() {
    List<MotionState> taken = List.copyOf(track);
    track.clear();
    return taken;
  }
}
