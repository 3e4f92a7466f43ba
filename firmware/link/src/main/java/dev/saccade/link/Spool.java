package dev.saccade.link;

import dev.saccade.config.Disk;
import dev.saccade.link.internal.spool.DiskSpace;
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
    Spool spool = openOnTrial(folder, maxBytes);
    spool.commit();
    return spool;
  }

  /**
   * As {@link #open}, for a limit that may yet be taken back: until {@link #commit}, what the
   * folder holds already does not count against it.
   */
  public static Spool openOnTrial(Path folder, long maxBytes) {
    return new Spool(
        SegmentStore.open(folder, maxBytes, Disk.REAL, () -> DiskSpace.spareBytes(folder)));
  }

  /**
   * Deletes what is past the limit, and leaves 4 MiB of the disk free. It may wait for the disk.
   */
  public void commit() {
    segments.trim();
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
