package dev.saccade.hal.playback;

import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalDouble;

/** Frames and gyro samples that exist already or can be computed, in nanoseconds of their own. */
public interface Footage {
  /** One pass over the frames. Any thread may close it. */
  interface Reel extends Closeable {
    VideoFormat format();

    /** Fills in the first unread frame that is no earlier than {@code notBefore}, if any. */
    boolean read(Frame frame, long notBefore) throws IOException;
  }

  /** One pass over the gyro's samples. */
  @FunctionalInterface
  interface Track {
    /** Hands over the unread samples from {@code from} to {@code to}, and drops earlier ones. */
    void read(long from, long to, Gyro.Sink sink);
  }

  Reel openReel() throws IOException;

  /** Empty when there is no gyro. */
  Optional<Track> openTrack() throws IOException;

  /** True if a late reader should miss frames, as with a real camera, and not get them late. */
  default boolean dropsLateFrames() {
    return false;
  }

  /** What {@link dev.saccade.hal.Camera#focalLengthPx} tells. */
  default OptionalDouble knownFocalLengthPx() {
    return OptionalDouble.empty();
  }
}
