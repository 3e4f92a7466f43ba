package dev.saccade.hal.video;

import dev.saccade.hal.VideoFormat;
import java.io.Closeable;
import java.io.IOException;

/** Frames from a file or a pipe, in order, with none dropped or repeated. */
public interface VideoReader extends Closeable {
  VideoFormat format();

  /** Fills {@code i420} with the next frame; false at the end, also of a file cut in a frame. */
  boolean read(byte[] i420) throws IOException;
}
