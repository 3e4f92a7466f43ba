package dev.saccade.link.internal.spool;

import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.live.Outgoing;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the newest video in memory, in segments that start at a key frame, and stores each of which
 * the broker, or a recorder that is expected, did not get every unit. So frames written to a dead
 * socket are kept, as are those that wait for the next key frame, and a healthy link writes
 * nothing.
 */
public final class SpoolWriter {
  private static final long SHORTEST_NANOS = Duration.ofSeconds(1).toNanos();
  // A power cut loses the open segment, so a long key-frame interval is cut short.
  private static final long LONGEST_NANOS = Duration.ofSeconds(10).toNanos();
  private static final int FULL_BYTES = 4 << 20;
  private static final int MAX_CLOSED_BYTES = 32 << 20;
  private static final long ACK_PATIENCE_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long RECEIPT_PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();
  private static final long POLL_MILLIS = 100;
  private static final Duration FLUSH = Duration.ofSeconds(5);

  private static final class Segment {
    final List<Outgoing> units = new ArrayList<>();
    final List<VideoUnit> wantReceipt = new ArrayList<>();
    long bytes;

    boolean has(Outgoing.Fate fate) {
      return units.stream().anyMatch(unit -> unit.fate == fate);
    }

    long spanNanos(Outgoing latest) {
      return latest.unit.info().captureNanos() - units.getFirst().unit.info().captureNanos();
    }
  }

  private final SegmentStore spool;
  private final RecorderWatch recorder;
  private final Thread thread;
  private final Deque<Segment> closed = new ArrayDeque<>();
  private @Nullable Segment open;
  private long closedBytes;
  private boolean stopping;

  public SpoolWriter(SegmentStore spool, RecorderWatch recorder) {
    this.recorder = recorder;
    this.spool = spool;
    this.thread = Thread.ofPlatform().daemon().name("spool-writer").start(this::run);
  }

  /** Never waits for the disk. */
  public synchronized void add(Outgoing next) {
    boolean key = next.unit.info().isKey();
    int length = next.unit.data().length;
    if (open != null && ((key && isRipe(open, next)) || !hasRoom(open, length))) {
      closeSegment();
    }
    if (open == null && key) {
      open = new Segment();
    }
    if (open != null) {
      open.units.add(next);
      open.bytes += length;
      if (recorder.isExpected()) {
        open.wantReceipt.add(next.unit);
      }
    }
  }

  private static boolean isRipe(Segment segment, Outgoing next) {
    return segment.spanNanos(next) >= SHORTEST_NANOS
        || segment.bytes >= FULL_BYTES
        || segment.units.getFirst().unit.streamId() != next.unit.streamId();
  }

  private static boolean hasRoom(Segment segment, int length) {
    return SegmentFormat.length(segment.units.size() + 1, segment.bytes + length)
        <= SegmentFormat.MAX_BYTES;
  }

  public synchronized boolean wantsKeyFrame() {
    return open == null
        || open.bytes >= FULL_BYTES
        || open.spanNanos(open.units.getLast()) >= LONGEST_NANOS;
  }

  private void closeSegment() {
    if (open != null && closedBytes > MAX_CLOSED_BYTES) {
      spool.countLost();
    } else if (open != null) {
      closed.add(open);
      closedBytes += open.bytes;
      notifyAll();
    }
    open = null;
  }

  private void run() {
    try {
      for (Segment next = awaitDecided(); next != null; next = awaitDecided()) {
        if (!next.wantReceipt.isEmpty()
            || next.has(Outgoing.Fate.PENDING)
            || next.has(Outgoing.Fate.MISSED)) {
          spool.store(next.units.stream().map(outgoing -> outgoing.unit).toList());
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  /** The oldest closed segment, once waiting longer would not spare it the disk. */
  private synchronized @Nullable Segment awaitDecided() throws InterruptedException {
    while (!stopping && (closed.isEmpty() || mayYetBeDelivered(closed.getFirst()))) {
      wait(closed.isEmpty() ? 0 : POLL_MILLIS);
    }
    Segment next = closed.poll();
    if (next != null) {
      closedBytes -= next.bytes;
      // No receipt can come for the last seconds before a stop.
      next.wantReceipt.removeIf(
          unit -> recorder.has(unit) || (stopping && recorder.willHave(unit)));
    }
    return next;
  }

  private boolean mayYetBeDelivered(Segment segment) {
    long ageNanos = System.nanoTime() - segment.units.getLast().readyNanos;
    if (segment.has(Outgoing.Fate.PENDING)) {
      return !holdsAMiss() && ageNanos < ACK_PATIENCE_NANOS;
    }
    segment.wantReceipt.removeIf(recorder::has);
    return !segment.wantReceipt.isEmpty()
        && recorder.isPresent()
        && !holdsAMiss()
        && ageNanos < RECEIPT_PATIENCE_NANOS
        && closedBytes < MAX_CLOSED_BYTES / 2;
  }

  // A miss in a later segment shows an outage too, and until the write a power cut loses them all.
  private boolean holdsAMiss() {
    return (open != null && open.has(Outgoing.Fate.MISSED))
        || closed.stream().anyMatch(segment -> segment.has(Outgoing.Fate.MISSED));
  }

  /** Stores what is undelivered, the open segment included. A hung disk is left behind. */
  public void close() {
    synchronized (this) {
      closeSegment();
      stopping = true;
      notifyAll();
    }
    try {
      thread.join(FLUSH);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
