package dev.saccade.station;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Carries coded frames from the connection's thread, which must never wait, to one that may. When
 * it is full it drops frames up to the next key frame, so all that comes out can be decoded.
 */
public final class FrameQueue<T> {
  private final int maxFrames;
  private final long maxBytes;
  private final Queue<Entry<T>> entries = new ArrayDeque<>();
  private long bytes;
  private boolean awaitsKeyFrame = true;

  private record Entry<T>(T frame, int size) {}

  /** The last frame that is let in may take the queue past {@code maxBytes}. */
  public FrameQueue(int maxFrames, long maxBytes) {
    this.maxFrames = maxFrames;
    this.maxBytes = maxBytes;
  }

  /** Returns false if the frame was dropped. */
  public synchronized boolean offer(T frame, boolean key, int size) {
    awaitsKeyFrame = entries.size() >= maxFrames || bytes >= maxBytes || (awaitsKeyFrame && !key);
    if (!awaitsKeyFrame) {
      entries.add(new Entry<>(frame, size));
      bytes += size;
      notifyAll();
    }
    return !awaitsKeyFrame;
  }

  /** Returns the oldest frame, or null if none comes in time. */
  public synchronized @Nullable T poll(Duration timeout) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (entries.isEmpty()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return null;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    Entry<T> entry = entries.remove();
    bytes -= entry.size();
    return entry.frame();
  }

  /** True at the start, and from a drop until a key frame is let in. */
  public synchronized boolean awaitsKeyFrame() {
    return awaitsKeyFrame;
  }
}
