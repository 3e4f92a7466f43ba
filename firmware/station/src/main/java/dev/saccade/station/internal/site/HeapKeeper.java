package dev.saccade.station.internal.site;

/**
 * Keeps the heap near what is live. Frames wait half a second for their fragment, which at a site's
 * rate makes them old; and the serial collector grows the old space to its limit, half the
 * machine's memory, before it looks there. One thread calls.
 */
final class HeapKeeper {
  private static final long LEAST_GARBAGE_BYTES = 48 << 20;

  private long liveBytes;

  void collectIfDue() {
    if (usedBytes() - liveBytes > Math.max(LEAST_GARBAGE_BYTES, liveBytes / 2)) {
      System.gc();
      liveBytes = usedBytes();
    }
  }

  private static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
