package dev.saccade.runtime;

import dev.saccade.hal.Frame;
import dev.saccade.runtime.internal.path.Feed;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue from the camera to the encoder, with its pool. Buffers are made only when none
 * is free, so there are at most as many as may wait and one in each stage's hands, and a stage that
 * hangs with one starves nobody.
 */
final class FrameQueue {
  /** Enough to ride out a key frame, and little enough to keep the picture live. */
  static final int DEPTH = 2;

  /** The first seconds still meet cold code. So many more may wait then, for so many frames. */
  private static final int COLD_DEPTH = 4;

  private static final int COLD_FRAMES = 150;

  /** A pooled frame, with what travels beside it. */
  static final class Slot {
    final Frame frame;
    final Feed feed;

    /** The {@link GyroFeed}'s position when the frame was read. */
    long gyroPosition;

    private Slot(Feed feed) {
      this.feed = feed;
      frame = new Frame(feed.format());
    }
  }

  private final ArrayDeque<Slot> waiting = new ArrayDeque<>();
  private final ArrayDeque<Slot> free = new ArrayDeque<>();
  private final Counters counters;
  private @Nullable Feed feed;
  private int openStreams;
  private int coldFrames;
  private boolean begun;
  private boolean ended;

  FrameQueue(Counters counters) {
    this.counters = counters;
  }

  /** Says what the camera will deliver. Frames of another feed are dropped. */
  synchronized void setFeed(Feed next) {
    if (!next.equals(feed)) {
      discard();
      free.clear();
      feed = next;
      notifyAll();
    }
  }

  synchronized void discard() {
    counters.dropped(Drop.RESTART, waiting.size());
    waiting.clear();
  }

  synchronized @Nullable Feed feed() {
    return feed;
  }

  /** Counts the streams that take frames: a count, since one that hung may close late. */
  synchronized void countStreams(int change) {
    openStreams += change;
  }

  synchronized boolean hasStream() {
    return openStreams > 0;
  }

  /** Lets the camera read its first frame. */
  synchronized void begin() {
    if (!begun) {
      begun = true;
      notifyAll();
    }
  }

  /** Lets the next frames wait longer, in buffers that are not kept. */
  synchronized void allowForColdCode() {
    coldFrames = COLD_FRAMES;
  }

  synchronized boolean hasBegun() {
    return begun;
  }

  @SuppressWarnings("WaitNotInLoop") // The caller's loop of steps is the loop.
  synchronized boolean awaitBegin(long nanos) throws InterruptedException {
    if (!begun) {
      TimeUnit.NANOSECONDS.timedWait(this, nanos);
    }
    return begun;
  }

  /** An empty buffer; it never waits. */
  synchronized Slot borrow(Feed wanted) {
    Slot slot = wanted.equals(feed) ? free.poll() : null;
    return slot == null ? new Slot(wanted) : slot;
  }

  /** Queues a frame; it never waits. When the queue is full, the oldest frame makes room. */
  synchronized void offer(Slot slot) {
    coldFrames = Math.max(0, coldFrames - 1);
    while (waiting.size() >= (coldFrames > 0 ? DEPTH + COLD_DEPTH : DEPTH)) {
      counters.dropped(hasStream() ? Drop.ENCODER : Drop.RESTART, 1);
      release(waiting.remove());
    }
    waiting.add(slot);
    notifyAll();
  }

  /** Waits until {@link #offer} would drop nothing, or until the time is up. */
  @SuppressWarnings("WaitNotInLoop") // The caller's loop of steps is the loop.
  synchronized boolean awaitRoom(long nanos) throws InterruptedException {
    if (waiting.size() >= DEPTH) {
      TimeUnit.NANOSECONDS.timedWait(this, nanos);
    }
    return waiting.size() < DEPTH;
  }

  /** The oldest frame, or null when the time is up or the feed or the end was announced. */
  synchronized @Nullable Slot take(long nanos) throws InterruptedException {
    if (waiting.isEmpty() && !ended) {
      TimeUnit.NANOSECONDS.timedWait(this, nanos);
    }
    notifyAll();
    return waiting.poll();
  }

  synchronized void release(Slot slot) {
    if (slot.feed.equals(feed) && free.size() <= DEPTH) {
      free.push(slot);
    }
  }

  /** Says that no more frames will come. */
  synchronized void end() {
    ended = true;
    notifyAll();
  }

  synchronized boolean isDrained() {
    return ended && waiting.isEmpty();
  }
}
