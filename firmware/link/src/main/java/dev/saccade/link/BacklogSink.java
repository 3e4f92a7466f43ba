package dev.saccade.link;

import java.io.IOException;
import java.util.List;

/** Keeps the video that a device held back during an outage. */
@FunctionalInterface
public interface BacklogSink {
  /**
   * Stores units of one stream, in decoding order from a key frame on. Some may also have come
   * live. The device deletes its copy when this returns, so sync first; if it throws, it is tried
   * again.
   */
  void store(List<VideoUnit> segment) throws IOException;
}
