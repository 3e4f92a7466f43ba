package dev.saccade.hal.video;

import dev.saccade.hal.VideoFormat;
import java.io.Closeable;
import java.io.IOException;

/** Frames from a file or a pipe, in order, with none dropped or repeated. */
public interface VideoReader extends Closeable {
  /** What {@link #time} is where the file holds no times. */
  long NO_TIME = Long.MIN_VALUE;

  VideoFormat format();

  /** Fills {@code i420} with the next frame; false at the end, also of a file cut in a frame. */
  boolean read(byte[] i420) throws IOException;

  /** The container's time for the frame just read, in nanoseconds from any origin. */
  default long time() {
    return NO_TIME;
  }

  /** Whether this is a coded stream with no container, whose frame rate may be FFmpeg's guess. */
  default boolean isBare() {
    return false;
  }
}
