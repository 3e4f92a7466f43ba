package dev.saccade.link;

import dev.saccade.link.internal.wire.UnitJoiner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns the messages of a {@code video} topic back into access units, and hands on only what
 * decodes. A message may come up to three places from its own; after a loss it waits for a key
 * frame. No input makes it throw, or hold more than a few units. One thread at a time may use it.
 */
public final class Reassembler {
  private static final int REMEMBERED_STREAMS = 16;
  private static final int WINDOW = UnitJoiner.WINDOW;
  // At a low frame rate, the window would be a long wait for what is lost.
  private static final long WINDOW_NANOS = Duration.ofMillis(500).toNanos();

  private final VideoListener listener;
  private final UnitJoiner joiner = new UnitJoiner(this::onWhole);
  // The last sequence handed on, by stream, so that a repeat from an earlier stream is known too.
  private final LinkedHashMap<Integer, Long> delivered = new LinkedHashMap<>();
  private final List<VideoUnit> ahead = new ArrayList<>();
  private int streamId;
  private long highestSeen = -1;
  private boolean wantsKeyFrame = true;

  private long frames;
  private long bytes;
  private long lost;
  private long messages;
  private long usedMessages;

  public Reassembler(VideoListener listener) {
    this.listener = listener;
  }

  /** Takes the next message, and calls the listener for each unit whose turn has come with it. */
  public void accept(byte[] message) {
    messages++;
    joiner.accept(message);
  }

  /** True while nothing can be handed on before a key frame, and none is arriving. */
  public boolean wantsKeyFrame() {
    return wantsKeyFrame && !joiner.isKeyFrameArriving();
  }

  public ReceiverStats stats() {
    long discarded = messages - usedMessages - joiner.heldMessages();
    return new ReceiverStats(frames, bytes, lost + (wantsKeyFrame ? openLoss() : 0), discarded);
  }

  long heldBytes() {
    return joiner.heldBytes();
  }

  private void onWhole(VideoUnit unit, int madeOf) {
    if (isPast(unit)
        || ahead.stream()
            .anyMatch(other ->
                other.streamId() == unit.streamId() && other.sequence() == unit.sequence())) {
      return;
    }
    usedMessages += madeOf;
    ahead.add(unit);
    if (isCurrent(unit)) {
      highestSeen = Math.max(highestSeen, unit.sequence());
    }
    for (VideoUnit next = nextInTurn(); next != null; next = nextInTurn()) {
      deliver(next);
    }
    wantsKeyFrame |= !ahead.isEmpty() && !mayBeLate();
    if (ahead.size() > WINDOW) {
      ahead.removeFirst();
    }
  }

  /**
   * The unit that follows the last, or else the first key frame, once the gap before it is a loss.
   */
  private @Nullable VideoUnit nextInTurn() {
    Optional<VideoUnit> follower =
        ahead.stream().filter(unit -> isCurrent(unit) && unit.sequence() == last() + 1).findAny();
    return follower
        .or(() ->
            ahead.stream()
                .filter(unit -> unit.info().isKey() && !mayBeLate())
                .min(Comparator.comparingLong(VideoUnit::sequence)))
        .orElse(null);
  }

  /** True while the unit that is missing has been passed by no more than the window allows. */
  private boolean mayBeLate() {
    return ahead.stream().allMatch(this::isCurrent)
        && highestSeen - last() <= WINDOW + 1
        && ahead.getLast().info().captureNanos() - ahead.getFirst().info().captureNanos()
            < WINDOW_NANOS;
  }

  private boolean isCurrent(VideoUnit unit) {
    return unit.streamId() == streamId && !delivered.isEmpty();
  }

  private boolean isPast(VideoUnit unit) {
    return unit.sequence() <= delivered.getOrDefault(unit.streamId(), -1L);
  }

  private long last() {
    return delivered.getOrDefault(streamId, -1L);
  }

  private long openLoss() {
    return Math.max(0, highestSeen - last());
  }

  private void deliver(VideoUnit unit) {
    long missed = isCurrent(unit) ? unit.sequence() - last() - 1 : openLoss();
    if (missed > 0) {
      lost += missed;
      listener.onLoss(new Loss(streamId, last() + 1, missed));
    }
    streamId = unit.streamId();
    delivered.putLast(streamId, unit.sequence());
    if (delivered.size() > REMEMBERED_STREAMS) {
      delivered.pollFirstEntry();
    }
    ahead.removeIf(other -> isPast(other) || !isCurrent(other));
    highestSeen = ahead.stream().mapToLong(VideoUnit::sequence).max().orElse(-1);
    wantsKeyFrame = false;
    frames++;
    bytes += unit.data().length;
    listener.onUnit(unit);
  }
}
