package dev.saccade.ota;

import dev.saccade.config.InputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** The messages that wait for the agent. Any thread may add; the agent's does the rest. */
final class Offers {
  /** {@code retained} marks a copy that the broker sends again on each subscription. */
  record Offer(Envelope envelope, boolean retained) {}

  private static final int MAX_WAITING = 32;
  private static final int MAX_REJECTIONS = 16;

  private final BlockingQueue<Offer> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private final Deque<String> rejectedIds = new ArrayDeque<>();
  private @Nullable Offer held;

  /** Never blocks: in a flood the oldest go. */
  void add(Offer offer) {
    while (!waiting.offer(offer)) {
      waiting.poll();
    }
  }

  @Nullable Offer next(boolean duringTrial) {
    Offer offer = held;
    if (duringTrial || offer == null) {
      return waiting.poll();
    }
    held = null;
    return offer;
  }

  /** Keeps a verified update for after the trial. An overlay is whole, so the newest is enough. */
  void hold(Offer offer) {
    if (held == null || versionOf(offer) > versionOf(held)) {
      held = offer;
    }
  }

  void rememberRejection(String id) {
    rejectedIds.addFirst(id);
    if (rejectedIds.size() > MAX_REJECTIONS) {
      rejectedIds.removeLast();
    }
  }

  void forgetRejections() {
    rejectedIds.clear();
  }

  /** What the broker replays at each reconnection is no news, and must not hide the last result. */
  boolean isStaleReplay(Offer offer, Ledger ledger) {
    if (!offer.retained()) {
      return false;
    }
    if (rejectedIds.contains(offer.envelope().id())) {
      return true;
    }
    try {
      long version = versionOf(offer);
      return version < ledger.last().version() || version == ledger.version();
    } catch (InputException _) {
      return false;
    }
  }

  private static long versionOf(Offer offer) {
    return offer.envelope().unverified().version();
  }
}
