package dev.saccade.link.internal.mqtt;

import dev.saccade.link.Delivery;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A session's publishes that have no result yet. A broker takes packets in order, so one that has
 * answered a later packet, and still not this one, has discarded it. Any thread may call it.
 */
final class Unsettled {
  private static final int MAX_MESSAGES = 4096;

  private static final int MAX_BYTES = 8 << 20;
  // A cluster may answer a little out of order.
  private static final long GRACE_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long SILENCE_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long OVERDUE_NANOS = Duration.ofMinutes(2).toNanos();

  /** One message, from when it is queued. */
  static final class Publish {
    final CompletableFuture<Boolean> result = new CompletableFuture<>();
    final long startNanos = System.nanoTime();
    final Delivery delivery;

    private final int bytes;
    private boolean passed;
    private long passedNanos;

    private Publish(int bytes, Delivery delivery) {
      this.bytes = bytes;
      this.delivery = delivery;
    }

    private boolean awaitsAnswer() {
      return delivery != Delivery.AT_MOST_ONCE && !passed;
    }
  }

  private final Set<Publish> oldestFirst = new LinkedHashSet<>();
  private long bytes;
  private boolean closed;
  private boolean retainedSent;
  private boolean retainedTaken;

  /** Null if too much waits already, or the session has ended. */
  synchronized @Nullable Publish add(int length, Delivery delivery) {
    if (closed || oldestFirst.size() >= MAX_MESSAGES || bytes >= MAX_BYTES) {
      return null;
    }
    Publish publish = new Publish(length, delivery);
    oldestFirst.add(publish);
    bytes += length;
    retainedSent |= delivery == Delivery.RETAINED;
    return publish;
  }

  /** Completes the result outside the lock, since callers chain their own code to it. */
  void settle(Publish publish, boolean delivered) {
    synchronized (this) {
      bytes -= oldestFirst.remove(publish) ? publish.bytes : 0;
      retainedTaken |= delivered && publish.delivery == Delivery.RETAINED;
      if (delivered && publish.delivery != Delivery.AT_MOST_ONCE) {
        answered(publish.startNanos);
      }
    }
    publish.result.complete(delivered);
  }

  /** Notes that the broker has answered a packet that was sent at that time. */
  synchronized void answered(long sentNanos) {
    for (Publish publish : oldestFirst) {
      if (publish.startNanos - sentNanos >= 0) {
        return;
      }
      if (publish.awaitsAnswer()) {
        publish.passed = true;
        publish.passedNanos = System.nanoTime();
      }
    }
  }

  synchronized List<Publish> discarded(long now) {
    return oldestFirst.stream()
        .filter(publish -> publish.passed && now - publish.passedNanos > GRACE_NANOS)
        .toList();
  }

  /** True if a message has waited for long, with no answer to any after it. */
  synchronized boolean isSilent(long now) {
    return oldestFirst.stream()
        .anyMatch(publish -> publish.awaitsAnswer() && now - publish.startNanos > SILENCE_NANOS);
  }

  synchronized boolean isOverdue(long now) {
    return oldestFirst.stream()
        .limit(1)
        .anyMatch(publish -> now - publish.startNanos > OVERDUE_NANOS);
  }

  synchronized boolean isEmpty() {
    return oldestFirst.isEmpty();
  }

  /** True if retained messages were sent, and the broker took none. */
  synchronized boolean retainedFailed() {
    return retainedSent && !retainedTaken;
  }

  synchronized List<Publish> all() {
    return List.copyOf(oldestFirst);
  }

  /** Fails every one, oldest first, and all that follow. */
  void close() {
    synchronized (this) {
      closed = true;
    }
    all().forEach(publish -> settle(publish, false));
  }
}
