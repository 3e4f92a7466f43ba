package dev.saccade.link;

import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.internal.spool.Receipts;
import dev.saccade.link.internal.wire.BacklogAck;
import dev.saccade.link.internal.wire.BacklogChunk;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * The receiving end of store and forward, for one device. It holds one segment at a time, and calls
 * the sink on a thread of its own, so a slow disk never holds up live video.
 */
public final class BacklogReceiver implements AutoCloseable {
  private static final int REMEMBERED_SEGMENTS = 1024;
  private static final Duration FINISH = Duration.ofSeconds(10);

  private final Connection connection;
  private final Topics topics;
  private final BacklogSink sink;
  private final Receipts receipts;
  private final Subscription subscription;
  private final RateLimit warnings = RateLimit.forLog();
  // The device offers a segment again if the acknowledgement is lost.
  private final LinkedHashSet<BacklogChunk.Id> stored = new LinkedHashSet<>();
  private BacklogChunk.@Nullable Id current;
  private ByteArrayOutputStream received = new ByteArrayOutputStream(0);
  private @Nullable Thread storing;
  private boolean closed;

  private BacklogReceiver(Connection connection, Topics topics, BacklogSink sink) {
    this.connection = connection;
    this.topics = topics;
    this.sink = sink;
    this.receipts =
        new Receipts(receipt ->
            connection.send(topics.backlogAck(), receipt.write(), Delivery.AT_MOST_ONCE));
    this.subscription =
        connection.subscribe(
            topics.backlog(),
            0,
            message -> BacklogChunk.read(message.payload()).ifPresent(this::onChunk));
  }

  public static BacklogReceiver open(Connection connection, String deviceId, BacklogSink sink) {
    return new BacklogReceiver(connection, Topics.of(deviceId), sink);
  }

  /**
   * Tells the device that a live unit will be in its file within two seconds, or is not wanted.
   * Once this has been called, a device with a spool keeps the units for which it is not, and sends
   * them as backlog. So a recorder that restarts loses nothing.
   */
  public void recorded(VideoUnit unit) {
    receipts.recorded(unit, System.nanoTime());
  }

  private synchronized void onChunk(BacklogChunk chunk) {
    BacklogChunk.Id id = chunk.segment();
    if (closed || storing != null) {
      return;
    }
    if (stored.contains(id)) {
      if (chunk.isOffer()) {
        answer(id, id.length(), true);
      }
      return;
    }
    if (chunk.isOffer()) {
      if (!id.equals(current)) {
        begin(id);
      }
      answer(id, received.size(), false);
    } else if (id.equals(current) && chunk.offset() == received.size()) {
      received.write(chunk.bytes().array(), chunk.bytes().position(), chunk.bytes().remaining());
    } else {
      return;
    }
    if (received.size() == id.length()) {
      byte[] segment = received.toByteArray();
      storing = Thread.ofPlatform().daemon().name("backlog-store").start(() -> store(id, segment));
    }
  }

  private void begin(BacklogChunk.@Nullable Id id) {
    current = id;
    received = new ByteArrayOutputStream(0);
  }

  private void store(BacklogChunk.Id id, byte[] segment) {
    List<VideoUnit> units = SegmentFormat.read(segment);
    long unitBytes = units.stream().mapToLong(unit -> unit.data().length).sum();
    boolean sound =
        !units.isEmpty() && SegmentFormat.length(units.size(), unitBytes) == id.length();
    boolean safe = sound && handOver(units);
    synchronized (this) {
      storing = null;
      // Bytes that the sink could not take are kept, so that the next offer costs the link nothing.
      if (safe || !sound) {
        begin(null);
      }
      if (safe) {
        stored.add(id);
        if (stored.size() > REMEMBERED_SEGMENTS) {
          stored.removeFirst();
        }
        answer(id, id.length(), true);
      }
    }
  }

  private boolean handOver(List<VideoUnit> units) {
    try {
      sink.store(units);
      return true;
    } catch (IOException | RuntimeException e) {
      if (warnings.allow()) {
        Logger.warn("cannot store the backlog: {}; the device keeps it", Messages.reason(e));
      }
      return false;
    }
  }

  private void answer(BacklogChunk.Id id, int have, boolean safe) {
    connection.send(
        topics.backlogAck(), new BacklogAck(id.name(), have, safe).write(), Delivery.AT_MOST_ONCE);
  }

  /** Unsubscribes, and waits for a segment that is being stored. The connection stays open. */
  @Override
  public void close() {
    subscription.close();
    Thread busy;
    synchronized (this) {
      closed = true;
      busy = storing;
    }
    try {
      if (busy != null) {
        busy.join(FINISH);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
