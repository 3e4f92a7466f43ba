package dev.saccade.link.internal.spool;

import dev.saccade.link.LinkState;
import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.mqtt.Diagnosis;
import dev.saccade.link.internal.wire.Receipt;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;

/**
 * What a device knows of its recorder. The broker takes video whether or not anyone records it, so
 * while a recorder is expected, only its receipts count. Any thread may call it.
 */
public final class RecorderWatch {
  // A recorder that has left for good must not wear the card out.
  private static final long LONGEST_ABSENCE_NANOS = Duration.ofMinutes(5).toNanos();
  // From an answer to an offer until that recorder has live video too.
  private static final long JOIN_NANOS = Duration.ofSeconds(3).toNanos();
  private static final long SILENCE_NANOS = Duration.ofSeconds(5).toNanos();
  private static final int REMEMBERED_RUNS = 32;

  private final LongSupplier clock;
  private final Deque<Receipt> runs = new ArrayDeque<>();
  private long expectedUntilNanos;
  private long receiptNanos;
  private boolean outage;

  public RecorderWatch(LongSupplier clock) {
    this.clock = clock;
    this.expectedUntilNanos = clock.getAsLong();
    this.receiptNanos = expectedUntilNanos - LONGEST_ABSENCE_NANOS;
  }

  /** After an outage, at the start too, the recorder may come back later than the device. */
  public synchronized void onState(LinkState state, boolean backlogWaits) {
    outage |= !state.connected() && !state.equals(Diagnosis.NOT_YET);
    if (state.connected() && (outage || backlogWaits)) {
      expectedUntilNanos = clock.getAsLong() + LONGEST_ABSENCE_NANOS;
    }
  }

  /** A recorder that sends no receipts is trusted once it has answered an offer. */
  synchronized void answered() {
    long now = clock.getAsLong();
    if (now - receiptNanos >= LONGEST_ABSENCE_NANOS && expectedUntilNanos - now > JOIN_NANOS) {
      expectedUntilNanos = now + JOIN_NANOS;
    }
  }

  synchronized void onReceipt(Receipt receipt) {
    receiptNanos = clock.getAsLong();
    expectedUntilNanos = receiptNanos + LONGEST_ABSENCE_NANOS;
    runs.removeIf(run ->
        run.streamId() == receipt.streamId()
            && run.first() == receipt.first()
            && run.frames() <= receipt.frames());
    runs.add(receipt);
    if (runs.size() > REMEMBERED_RUNS) {
      runs.removeFirst();
    }
  }

  synchronized boolean isExpected() {
    return expectedUntilNanos - clock.getAsLong() > 0;
  }

  /** True while receipts keep coming. */
  synchronized boolean isPresent() {
    return clock.getAsLong() - receiptNanos < SILENCE_NANOS;
  }

  synchronized boolean has(VideoUnit unit) {
    return runs.stream().anyMatch(run -> run.covers(unit));
  }

  /** True if the recorder's latest run, going on as it does, will cover the unit. */
  synchronized boolean willHave(VideoUnit unit) {
    return isPresent()
        && runs.getLast().streamId() == unit.streamId()
        && runs.getLast().first() <= unit.sequence();
  }
}
