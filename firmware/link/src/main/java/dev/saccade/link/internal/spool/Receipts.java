package dev.saccade.link.internal.spool;

import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.wire.Receipt;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the units that a recorder takes into about one receipt a second. They trail, so that none
 * covers a frame that a kill would still take from the recorder's open file.
 */
public final class Receipts {
  private static final long PERIOD_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long TRAIL_NANOS = Duration.ofSeconds(2).toNanos();
  private static final int MAX_WAITING = 64;

  private record Waiting(Receipt receipt, long dueNanos) {}

  private final Consumer<Receipt> out;
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private @Nullable Receipt run;
  private long notedNanos;

  public Receipts(Consumer<Receipt> out) {
    this.out = out;
  }

  public synchronized void recorded(VideoUnit unit, long now) {
    Receipt before = run;
    if (before == null || before.streamId() != unit.streamId()) {
      notedNanos = now;
      out.accept(new Receipt(unit.streamId(), unit.sequence(), 0));
    }
    boolean follows =
        before != null
            && before.streamId() == unit.streamId()
            && before.first() + before.frames() == unit.sequence();
    if (before != null
        && (!follows || now - notedNanos >= PERIOD_NANOS)
        && waiting.size() < MAX_WAITING) {
      waiting.add(new Waiting(before, now + TRAIL_NANOS));
      notedNanos = now;
    }
    run =
        before != null && follows
            ? new Receipt(before.streamId(), before.first(), before.frames() + 1)
            : new Receipt(unit.streamId(), unit.sequence(), 1);
    while (!waiting.isEmpty() && now - waiting.getFirst().dueNanos() >= 0) {
      out.accept(waiting.removeFirst().receipt());
    }
  }
}
