package dev.saccade.hal.board.rpicam;

import dev.saccade.hal.Frame;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Hands frames from the thread that drains the child to the camera's reader. The writer never waits
 * for room: the oldest frame gives way. The slots are native memory, which the kernel fills
 * directly, so a frame is copied only once.
 */
final class FrameRing {
  /** One that is being filled, and two that wait. */
  private static final int SLOTS = 3;

  private final Arena memory = Arena.ofShared();
  private final ByteBuffer[] padded = new ByteBuffer[SLOTS];
  private final long[] timestamps = new long[SLOTS];
  private PaddedLayout layout = new PaddedLayout(0, 0, 0, 0);
  private long readoutNanos;
  private long written;
  private long taken;
  private long lost;
  private boolean closed;
  private boolean writerDone;
  private @Nullable String failure;

  synchronized void allocate(PaddedLayout layout, long readoutNanos) {
    this.layout = layout;
    this.readoutNanos = readoutNanos;
    for (int i = 0; i < SLOTS; i++) {
      padded[i] = memory.allocate(layout.bytes()).asByteBuffer();
    }
  }

  /** The writer's until it calls {@link #publish}. */
  synchronized ByteBuffer slotToFill() {
    return padded[(int) (written % SLOTS)].clear();
  }

  /** {@code missed} frames were lost just before this one. */
  synchronized void publish(long timestamp, long missed) {
    lost += missed;
    timestamps[(int) (written++ % SLOTS)] = timestamp;
    if (written - taken == SLOTS) {
      taken++;
      lost++;
    }
    notifyAll();
  }

  /** Takes the oldest frame; false once closed. Frames from before a failure are still given. */
  synchronized boolean take(Frame frame, long timeoutMillis) throws IOException, TimeoutException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    while (!closed && taken == written) {
      if (failure != null) {
        throw new IOException(failure);
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException();
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for a frame");
      }
    }
    if (closed) {
      return false;
    }
    int slot = (int) (taken++ % SLOTS);
    layout.pack(padded[slot], frame.data());
    frame.stamp(timestamps[slot], readoutNanos);
    return true;
  }

  /** Waits until a frame has come or none will, but no longer than this. */
  synchronized void awaitFirst(long timeoutMillis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    while (written == 0 && failure == null && !closed && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  synchronized long lost() {
    return lost;
  }

  /** The first cause stands. */
  synchronized void fail(String cause) {
    if (failure == null) {
      failure = cause;
    }
    notifyAll();
  }

  /** The writer will touch no slot again. */
  synchronized void writerDone() {
    writerDone = true;
    freeIfUnused();
  }

  synchronized void close() {
    closed = true;
    freeIfUnused();
    notifyAll();
  }

  private void freeIfUnused() {
    if (closed && writerDone && memory.scope().isAlive()) {
      memory.close();
    }
  }
}
