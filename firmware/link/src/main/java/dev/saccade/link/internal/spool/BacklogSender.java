package dev.saccade.link.internal.spool;

import dev.saccade.link.Connection;
import dev.saccade.link.Subscription;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.live.LiveQueue;
import dev.saccade.link.internal.wire.BacklogAck;
import dev.saccade.link.internal.wire.BacklogChunk;
import dev.saccade.link.internal.wire.Receipt;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends the spool behind the live stream, a segment at a time, on a thread of its own. It offers
 * each segment first, so no video is spent on a link where nobody records, and a transfer that was
 * cut goes on from where it stopped.
 */
public final class BacklogSender {
  private static final long FIRST_WAIT_MILLIS = 500;
  private static final long LAST_WAIT_MILLIS = 4000;
  private static final int ANSWERS = 16;

  private final SegmentStore spool;
  private final LiveQueue live;
  private final BlockingQueue<BacklogAck> answers = new ArrayBlockingQueue<>(ANSWERS);
  private final Subscription subscription;
  private final Thread thread;

  public BacklogSender(
      SegmentStore spool,
      LiveQueue live,
      RecorderWatch recorder,
      Connection connection,
      Topics topics) {
    this.spool = spool;
    this.live = live;
    this.subscription =
        connection.subscribe(topics.backlogAck(), message -> hear(message.payload(), recorder));
    this.thread = Thread.ofPlatform().daemon().name("backlog-sender").start(this::run);
  }

  private void hear(byte[] payload, RecorderWatch recorder) {
    Receipt.read(payload).ifPresent(recorder::onReceipt);
    BacklogAck.read(payload).filter(answers::offer).ifPresent(_ -> recorder.answered());
  }

  public void stop() {
    subscription.close();
    thread.interrupt();
  }

  private void run() {
    try {
      while (true) {
        SegmentStore.Entry entry = spool.awaitNext();
        List<VideoUnit> units = spool.read(entry);
        if (!units.isEmpty() && transfer(entry, units)) {
          spool.forwarded(entry);
        }
      }
    } catch (InterruptedException _) {
      // Only stop() interrupts.
    }
  }

  /** Returns true once it is stored, or false if another segment should go first. */
  private boolean transfer(SegmentStore.Entry entry, List<VideoUnit> units)
      throws InterruptedException {
    byte[] segment = SegmentFormat.write(units);
    BacklogChunk.Id id =
        new BacklogChunk.Id(
            units.getFirst().streamId(), units.getFirst().sequence(), segment.length);
    long waitMillis = FIRST_WAIT_MILLIS;
    while (spool.awaitNext().equals(entry)) {
      answers.removeIf(answer -> !answer.stored() || !answer.segment().equals(id.name()));
      boolean offered = live.sendBehind(BacklogChunk.offer(id).write());
      BacklogAck answer = awaitAnswer(id, offered ? waitMillis : FIRST_WAIT_MILLIS, false);
      if (answer != null && !answer.stored() && sendFrom(answer.have(), id, segment)) {
        answer = awaitAnswer(id, LAST_WAIT_MILLIS, true);
      }
      if (answer != null && answer.stored()) {
        return true;
      }
      waitMillis = offered ? Math.min(waitMillis * 2, LAST_WAIT_MILLIS) : FIRST_WAIT_MILLIS;
    }
    return false;
  }

  private boolean sendFrom(int start, BacklogChunk.Id id, byte[] segment)
      throws InterruptedException {
    int at = start;
    while (at < segment.length) {
      int length =
          Math.min(segment.length - at, live.backlogChunkBytes() - BacklogChunk.HEADER_BYTES);
      if (!live.sendBehind(
          new BacklogChunk(id, at, ByteBuffer.wrap(segment, at, length)).write())) {
        return false;
      }
      at += length;
    }
    return true;
  }

  private @Nullable BacklogAck awaitAnswer(BacklogChunk.Id id, long millis, boolean onlyStored)
      throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    BacklogAck answer;
    do {
      answer = answers.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } while (answer != null
        && !(answer.segment().equals(id.name()) && (answer.stored() || !onlyStored)));
    return answer;
  }
}
