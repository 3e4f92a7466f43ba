package dev.saccade.link;

import dev.saccade.config.Disk;
import dev.saccade.link.internal.spool.SegmentStore;
import java.nio.file.Path;

/**
 * Video that waits on disk for the link. Segments with motion are sent first and given up last. A
 * disk that fails loses segments, and is logged, but never stops the live stream. Any thread may
 * call it.
 */
public final class Spool implements AutoCloseable {
  private final SegmentStore segments;

  private Spool(SegmentStore segments) {
    this.segments = segments;
  }

  /** Takes over what an earlier run left in the folder. No file is written until an outage. */
  public static Spool open(Path folder, long maxBytes) {
    return new Spool(SegmentStore.open(folder, maxBytes, Disk.REAL));
  }

  public SpoolStats stats() {
    return segments.stats();
  }

  SegmentStore segments() {
    return segments;
  }

  /** Ends all writing. What waits stays on disk for the next run. */
  @Override
  public void close() {
    segments.close();
  }
}
