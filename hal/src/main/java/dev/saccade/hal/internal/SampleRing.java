package dev.saccade.hal.internal;

import dev.saccade.hal.Gyro;

/** Gyro samples between two threads. When it is full, the oldest give way to a marked gap. */
public final class SampleRing implements Gyro.Sink {
  /** Four seconds at 1 kHz. */
  public static final int CAPACITY = 4096;

  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int FLAGS = 3;
  private static final int FIELDS = 4;

  private final long[] times = new long[CAPACITY];
  private final int[] values = new int[CAPACITY * FIELDS];
  private long written;
  private long read;
  private int pendingFlags;

  @Override
  public synchronized void sample(long timestamp, int x, int y, int z, int flags) {
    if (written - read == CAPACITY) {
      values[slot(++read) * FIELDS + FLAGS] |= Gyro.GAP_BEFORE;
    }
    int slot = slot(written++);
    times[slot] = timestamp;
    values[slot * FIELDS + X] = x;
    values[slot * FIELDS + Y] = y;
    values[slot * FIELDS + Z] = z;
    values[slot * FIELDS + FLAGS] = flags | pendingFlags;
    pendingFlags = 0;
  }

  /** Says that the next sample does not follow on from those before it, if there were any. */
  public synchronized void markGap() {
    pendingFlags = written > 0 ? Gyro.GAP_BEFORE : 0;
  }

  /** How many samples it has ever taken. */
  public synchronized long position() {
    return written;
  }

  /** Hands over all that wait, and returns how many they were. */
  public synchronized int drain(Gyro.Sink sink) {
    int count = (int) (written - read);
    drainUpTo(written, sink);
    return count;
  }

  /** Hands over those that came before an earlier {@link #position}. */
  public synchronized void drainUpTo(long position, Gyro.Sink sink) {
    for (; read < position; read++) {
      int at = slot(read) * FIELDS;
      sink.sample(
          times[slot(read)], values[at + X], values[at + Y], values[at + Z], values[at + FLAGS]);
    }
  }

  private static int slot(long position) {
    return (int) (position % CAPACITY);
  }
}
