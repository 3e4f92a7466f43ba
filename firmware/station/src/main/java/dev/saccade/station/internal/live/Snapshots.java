package dev.saccade.station.internal.live;

import dev.saccade.link.Command;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Subscription;
import dev.saccade.link.Topics;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Each camera's latest JPEG. However many pages look, a camera is asked for one at most every ten
 * seconds, and never while none looks. Any thread may call.
 */
public final class Snapshots {
  private static final long FRESH_NANOS = Duration.ofSeconds(10).toNanos();
  private static final long ANSWER_NANOS = Duration.ofSeconds(3).toNanos();
  private static final long IDLE_NANOS = Duration.ofMinutes(1).toNanos();
  private static final long MAX_BYTES = 32 << 20;

  private static final class Slot {
    @Nullable Subscription subscription;
    byte[] jpeg = {};
    long takenAt = System.nanoTime() - FRESH_NANOS;
    long askedAt = takenAt;
    long wantedAt;
  }

  private final Connection connection;
  private final Cameras cameras;

  /** The one that was wanted longest ago comes first. */
  private final SequencedMap<String, Slot> slots = new LinkedHashMap<>();

  public Snapshots(Connection connection, Cameras cameras) {
    this.connection = connection;
    this.cameras = cameras;
  }

  /** A fresh picture if the camera gives one in time; else the last one known, or no bytes. */
  public synchronized byte[] of(String id, boolean reachable) throws InterruptedException {
    Slot slot = slots.computeIfAbsent(id, _ -> new Slot());
    slots.putLast(id, slot);
    long now = System.nanoTime();
    slot.wantedAt = now;
    if (slot.subscription == null) {
      slot.subscription =
          connection.subscribe(Topics.of(id).snapshot(), message -> take(id, message.payload()));
    }
    if (reachable && now - slot.takenAt >= FRESH_NANOS && now - slot.askedAt >= FRESH_NANOS) {
      slot.askedAt = now;
      connection.send(Topics.of(id).command(), Command.SNAPSHOT.payload(), Delivery.AT_MOST_ONCE);
    }
    while (slot.takenAt - slot.askedAt < 0 && System.nanoTime() - slot.askedAt < ANSWER_NANOS) {
      TimeUnit.NANOSECONDS.timedWait(this, slot.askedAt + ANSWER_NANOS - System.nanoTime());
    }
    return slot.jpeg;
  }

  private synchronized void take(String id, byte[] jpeg) {
    Slot slot = slots.get(id);
    if (slot == null || jpeg.length < 2 || jpeg[0] != (byte) 0xFF || jpeg[1] != (byte) 0xD8) {
      return;
    }
    slot.jpeg = jpeg;
    slot.takenAt = System.nanoTime();
    cameras.seen(id);
    long bytes = slots.values().stream().mapToLong(each -> each.jpeg.length).sum();
    for (Slot old : slots.values()) {
      if (bytes > MAX_BYTES) {
        bytes -= old.jpeg.length;
        old.jpeg = new byte[0];
      }
    }
    notifyAll();
  }

  /** Ends the subscriptions that nobody uses. Their last pictures stay. */
  public synchronized void tidy() {
    long now = System.nanoTime();
    for (Slot slot : slots.values()) {
      if (slot.subscription != null && now - slot.wantedAt > IDLE_NANOS) {
        slot.subscription.close();
        slot.subscription = null;
      }
    }
    slots
        .entrySet()
        .removeIf(
            slot -> slot.getValue().subscription == null && cameras.find(slot.getKey()) == null);
  }
}
