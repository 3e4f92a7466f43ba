package dev.saccade.link.internal.live;

import dev.saccade.config.MqttSettings;
import dev.saccade.link.SenderStats;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoUnit;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The video that waits for the broker. It hands the connection only a short window, so that what is
 * stale can still be dropped, and it drops only up to a key frame, so that all it sends decodes.
 * Backlog gets what room is left. Any thread may call it.
 */
public final class LiveQueue {
  /** The connection, as far as this class needs it. */
  public interface Publisher {
    CompletableFuture<Boolean> publish(String topic, byte[] payload);
  }

  private static final long BACKLOG_BELOW_NANOS = Duration.ofMillis(100).toNanos();
  private static final long WINDOW_NANOS = Duration.ofMillis(400).toNanos();
  private static final long SKIP_ABOVE_NANOS = Duration.ofMillis(500).toNanos();
  private static final long DROP_ABOVE_NANOS = Duration.ofMillis(900).toNanos();
  private static final long STALE_NANOS = Duration.ofMillis(1500).toNanos();
  private static final int WINDOW_MESSAGES = 256;
  private static final int WINDOW_BYTES = 4 << 20;
  private static final int MAX_WAITING_BYTES = 16 << 20;
  private static final long CAPPED_POLL_NANOS = Duration.ofMillis(10).toNanos();

  private final Publisher publisher;
  private final Topics topics;
  private final LongSupplier clock;
  private final BitrateControl bitrate;
  private final FragmentSize fragmentSize;
  private final MessageRate rate;
  private final BacklogShare backlog;
  private final Deque<Outgoing> waiting = new ArrayDeque<>();
  private final Deque<Fragment> underWay = new ArrayDeque<>();
  private long waitingBytes;
  private long underWayBytes;
  private int largestFailed;
  private boolean connected;
  private boolean chainBroken = true;
  private boolean brokenByCongestion;
  private long frames;
  private long bytes;
  private long droppedCongested;
  private long droppedOffline;

  public LiveQueue(
      Publisher publisher, Topics topics, MqttSettings settings, int maxKbps, LongSupplier clock) {
    this.publisher = publisher;
    this.topics = topics;
    this.clock = clock;
    this.bitrate = new BitrateControl(maxKbps, clock.getAsLong());
    this.fragmentSize = new FragmentSize(settings.maxPayloadBytes());
    this.backlog = new BacklogShare(bitrate, fragmentSize);
    this.rate = new MessageRate(settings.maxMessagesPerS(), clock.getAsLong());
  }

  public synchronized void setConnected(boolean up) {
    connected = up;
    if (!up) {
      abandonAll();
    }
    notifyAll();
  }

  public synchronized void setMaxBitrate(int kbps) {
    bitrate.setCeiling(kbps);
  }

  public synchronized int targetKbps() {
    return bitrate.targetKbps();
  }

  /** False when another frame would only add to the delay. */
  public synchronized boolean hasRoom() {
    pump();
    return delayNanos() < SKIP_ABOVE_NANOS;
  }

  /** True if only a key frame can go next, and now is a good time for one. */
  public synchronized boolean wantsKeyFrame() {
    return connected && chainBroken && delayNanos() < BitrateControl.CLEAR_NANOS;
  }

  public synchronized void offer(Outgoing next) {
    dropStale();
    pump();
    long limit = chainBroken ? BitrateControl.CONGESTED_NANOS : DROP_ABOVE_NANOS;
    boolean full =
        delayNanos() > limit
            || waitingBytes > MAX_WAITING_BYTES
            || next.unit.data().length > VideoUnit.MAX_BYTES;
    if (!connected || full || (chainBroken && !next.unit.info().isKey())) {
      brokenByCongestion |= full;
      miss(next);
      return;
    }
    chainBroken = false;
    brokenByCongestion = false;
    waiting.add(next);
    waitingBytes += next.unit.data().length;
    pump();
  }

  public synchronized int backlogChunkBytes() {
    return backlog.chunkBytes();
  }

  /** Sends a backlog message once live video leaves room. Returns false if the link is down. */
  public synchronized boolean sendBehind(byte[] payload) throws InterruptedException {
    while (connected) {
      long paceNanos = rate.backlogWaitNanos(clock.getAsLong());
      if (paceNanos > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, paceNanos);
      } else if (idleEnoughForBacklog()) {
        break;
      } else {
        wait();
      }
    }
    if (connected) {
      write(topics.backlog(), payload, null);
    }
    return connected;
  }

  private boolean idleEnoughForBacklog() {
    long chunks = underWay.stream().filter(fragment -> fragment.owner == null).count();
    return waiting.isEmpty()
        && delayNanos() < BACKLOG_BELOW_NANOS
        && chunks < backlog.mostChunks()
        && windowIsOpen();
  }

  /** Waits until the broker has everything, or the time is up. */
  public synchronized void drain(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!(underWay.isEmpty() && waiting.isEmpty()) && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, CAPPED_POLL_NANOS);
      pump();
    }
  }

  public synchronized SenderStats stats() {
    return new SenderStats(
        frames,
        bytes,
        droppedCongested,
        droppedOffline,
        bitrate.targetKbps(),
        TimeUnit.NANOSECONDS.toMillis(delayNanos()),
        connected
            && (bitrate.isLowered() || brokenByCongestion || delayNanos() >= SKIP_ABOVE_NANOS),
        fragmentSize.bytes());
  }

  // With nothing under way, units wait only for the cap on the rate.
  private long delayNanos() {
    if (underWay.isEmpty() && waiting.isEmpty()) {
      return 0;
    }
    long oldest =
        underWay.isEmpty() ? waiting.getFirst().readyNanos : underWay.getFirst().readyNanos();
    return Math.max(0, since(oldest));
  }

  private long since(long nanos) {
    return clock.getAsLong() - nanos - bitrate.roundTripNanos();
  }

  private boolean windowIsOpen() {
    return underWay.isEmpty()
        || (underWay.size() < WINDOW_MESSAGES
            && underWayBytes < WINDOW_BYTES
            && since(underWay.getFirst().writtenNanos) < WINDOW_NANOS);
  }

  private void pump() {
    while (!waiting.isEmpty() && windowIsOpen() && rate.allowsLive(clock.getAsLong())) {
      Outgoing head = waiting.getFirst();
      byte[] data = head.unit.data();
      int from = head.written;
      head.written = Math.min(data.length, from + fragmentSize.bytes());
      if (head.written == data.length) {
        waitingBytes -= waiting.removeFirst().unit.data().length;
      }
      boolean whole = head.written - from == data.length;
      write(topics.video(), whole ? data : Arrays.copyOfRange(data, from, head.written), head);
    }
  }

  // The result may come at once and on this thread, so every field is set before.
  private void write(String topic, byte[] payload, @Nullable Outgoing owner) {
    Fragment fragment = new Fragment(owner, payload.length, clock.getAsLong());
    rate.sent(owner == null, fragment.writtenNanos);
    underWay.add(fragment);
    underWayBytes += payload.length;
    var _ = publisher.publish(topic, payload).thenAccept(delivered -> settle(fragment, delivered));
  }

  private synchronized void settle(Fragment fragment, boolean delivered) {
    if (underWay.remove(fragment)) {
      underWayBytes -= fragment.bytes;
      if (delivered) {
        acknowledged(fragment, clock.getAsLong());
      } else {
        failed(fragment);
      }
      dropStale();
      pump();
    }
    notifyAll();
  }

  private void acknowledged(Fragment fragment, long now) {
    largestFailed = 0;
    fragmentSize.acknowledged(fragment.bytes, now);
    bitrate.acknowledged(fragment.bytes, fragment.readyNanos(), fragment.writtenNanos, now);
    Outgoing unit = fragment.owner;
    if (unit == null) {
      backlog.acknowledged(fragment.bytes, since(fragment.writtenNanos));
      return;
    }
    unit.acknowledged += fragment.bytes;
    if (unit.acknowledged == unit.unit.data().length) {
      unit.fate = Outgoing.Fate.DELIVERED;
      frames++;
      bytes += unit.acknowledged;
    }
  }

  // The broker has discarded it, or the connection is ending.
  private void failed(Fragment fragment) {
    largestFailed = Math.max(largestFailed, fragment.bytes);
    if (fragment.owner != null) {
      brokenByCongestion = false;
      miss(fragment.owner);
      dropWaiting(_ -> true);
    }
  }

  // A unit that has begun is finished, so that a plain decoder never sees half of one.
  private void dropStale() {
    for (Outgoing first : waiting) {
      if (first.written == 0) {
        if (since(first.readyNanos) > STALE_NANOS) {
          brokenByCongestion = true;
          dropWaiting(unit -> unit.written == 0);
        }
        return;
      }
    }
  }

  private void dropWaiting(Predicate<Outgoing> which) {
    while (!waiting.isEmpty() && which.test(waiting.getLast())) {
      Outgoing dropped = waiting.removeLast();
      waitingBytes -= dropped.unit.data().length;
      miss(dropped);
    }
  }

  private void abandonAll() {
    brokenByCongestion = false;
    chainBroken = true;
    underWay.forEach(this::failed);
    if (largestFailed > 0) {
      fragmentSize.connectionLost(largestFailed, clock.getAsLong());
    }
    largestFailed = 0;
    backlog.connectionLost();
    underWay.clear();
    underWayBytes = 0;
    dropWaiting(_ -> true);
  }

  private void miss(Outgoing unit) {
    chainBroken = true;
    if (unit.fate == Outgoing.Fate.MISSED) {
      return;
    }
    unit.fate = Outgoing.Fate.MISSED;
    if (brokenByCongestion) {
      droppedCongested++;
    } else {
      droppedOffline++;
    }
  }
}
