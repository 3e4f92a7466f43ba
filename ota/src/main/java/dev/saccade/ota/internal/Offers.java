package dev.saccade.ota.internal;

import dev.saccade.ota.Envelope;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** The messages that wait for the agent. Any thread may add; the agent's does the rest. */
final class Offers {
  record Offer(Envelope envelope, Arrival arrival) {}

  private record Held(Offer offer, Change change, long since) {}

  private static final int MAX_WAITING = 32;
  private static final int MAX_REJECTIONS = 32;
  // The broker sends what it has kept in no order, and older layers may bear the outgoing key.
  private static final Duration ROTATION_DELAY = Duration.ofSeconds(2);

  private final BlockingQueue<Offer> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private final List<Held> held = new ArrayList<>();
  private final Deque<String> rejectedIds = new ArrayDeque<>();

  /** Never blocks: in a flood the oldest go. */
  void add(Offer offer) {
    while (!waiting.offer(offer)) {
      waiting.poll();
    }
  }

  @Nullable Offer nextUnread() {
    return waiting.poll();
  }

  /** Keeps a verified update for its turn. Past the limit, the lowest version goes. */
  void hold(Offer offer, Change change, long now) {
    held.removeIf(other -> other.offer.envelope().id().equals(offer.envelope().id()));
    held.add(new Held(offer, change, now));
    held.sort(Comparator.comparingLong(each -> each.change.version()));
    if (held.size() > MAX_WAITING) {
      held.removeFirst();
    }
  }

  /** The next to try: of each slot the newest is enough, and of those the oldest goes first. */
  Optional<Offer> takeDue(long now) {
    Optional<Held> due =
        held.stream()
            .filter(each -> !isOvertaken(each))
            .findFirst()
            .filter(each -> isRipe(each, now));
    due.ifPresent(held::remove);
    return due.map(Held::offer);
  }

  private boolean isOvertaken(Held one) {
    return one.change.update().trustedKeys().isEmpty()
        && held.stream()
            .map(Held::change)
            .anyMatch(other ->
                other.slot().equals(one.change.slot()) && other.version() > one.change.version());
  }

  private static boolean isRipe(Held one, long now) {
    return one.offer.arrival() != Arrival.RETAINED
        || one.change.update().trustedKeys().isEmpty()
        || now - one.since >= ROTATION_DELAY.toNanos();
  }

  /** Drops what a trial of this change makes old. */
  void dropUpTo(Change tried) {
    held.removeIf(each ->
        each.change.slot().equals(tried.slot()) && each.change.version() <= tried.version());
  }

  /** Returns true if this message has not been rejected before. */
  boolean rememberRejection(String id) {
    boolean known = rejectedIds.remove(id);
    rejectedIds.addFirst(id);
    if (rejectedIds.size() > MAX_REJECTIONS) {
      rejectedIds.removeLast();
    }
    return !known;
  }

  boolean hasRejections() {
    return !rejectedIds.isEmpty();
  }
}
