package dev.saccade.hal.board.gyro;

import dev.saccade.hal.Gyro;

/** Samples between the polling thread and the drainer. When full, the oldest give way to a gap. */
final class SampleRing implements Gyro.Sink {
  /** Eight seconds at 500 Hz. */
  static final int CAPACITY = 4096;

  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int FLAGS = 3;
  private static final int FIELDS = 4;

  private final long[] times = new long[CAPACITY];
  private final int[] values = new int[CAPACITY * FIELDS];
  private int oldest;
  private int size;

  @Override
  public synchronized void sample(long timestamp, int x, int y, int z, int flags) {
    if (size == CAPACITY) {
      dropOldest();
      values[oldest * FIELDS + FLAGS] |= Gyro.GAP_BEFORE;
    }
    int slot = (oldest + size++) % CAPACITY;
    times[slot] = timestamp;
    values[slot * FIELDS + X] = x;
    values[slot * FIELDS + Y] = y;
    values[slot * FIELDS + Z] = z;
    values[slot * FIELDS + FLAGS] = flags;
  }

  synchronized int drain(Gyro.Sink sink) {
    int count = size;
    while (size > 0) {
      int at = oldest * FIELDS;
      sink.sample(
          times[oldest], values[at + X], values[at + Y], values[at + Z], values[at + FLAGS]);
      dropOldest();
    }
    return count;
  }

  private void dropOldest() {
    oldest = (oldest + 1) % CAPACITY;
    size--;
  }
}
