package dev.saccade.link.internal.spool;

import java.nio.file.Path;

/** The spool's share of its disk. The rest is for an update's ledger and the other small state. */
public final class DiskSpace {
  private static final long RESERVED_BYTES = 4 << 20;
  private static final int SMALL_DISK_SHARE = 4;
  private static final long UNKNOWN = Long.MAX_VALUE / 2;

  private DiskSpace() {}

  /** The free bytes beyond the reserve; below zero once that is broken into. */
  public static long spareBytes(Path folder) {
    long total = folder.toFile().getTotalSpace();
    return total == 0
        ? UNKNOWN
        : folder.toFile().getUsableSpace() - Math.min(RESERVED_BYTES, total / SMALL_DISK_SHARE);
  }
}
