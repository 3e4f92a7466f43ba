package dev.saccade.ota.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All that a device remembers of updates. It is stored as one piece, so it is never half changed.
 *
 * @param device whose it is; empty if no device has signed it yet
 * @param newest the slot of the last trial
 */
record Ledger(String device, Map<Slot, Entry> slots, Slot newest, Trust trust) {
  static final Ledger FACTORY = new Ledger("", Map.of(), Slot.WHOLE, Trust.NONE);

  private static final int MAX_SLOTS = 19;

  /**
   * One slot.
   *
   * @param version the last update that passed its trial; 0 for none
   * @param id that update's; empty if it is unknown
   */
  record Entry(long version, String id, String config, Attempt last) {
    static final Entry EMPTY = new Entry(0, "", "", Attempt.NONE);

    Entry with(Attempt attempt) {
      return new Entry(version, id, config, attempt);
    }
  }

  Ledger {
    slots = Map.copyOf(slots);
  }

  Entry of(Slot slot) {
    return slots.getOrDefault(slot, Entry.EMPTY);
  }

  long highestVersion() {
    return slots.values().stream().mapToLong(entry -> entry.last().version()).max().orElse(0);
  }

  Ledger withAttempt(Slot slot, Attempt attempt) {
    return with(slot, of(slot).with(attempt), trust);
  }

  Ledger withApplied(Change change, Attempt attempt) {
    Entry entry =
        new Entry(
            change.version(), attempt.id(), change.update().config(), attempt.endedBy("", false));
    return with(change.slot(), entry, trust.after(change));
  }

  private Ledger with(Slot slot, Entry entry, Trust nextTrust) {
    Map<Slot, Entry> next = new HashMap<>(slots);
    next.put(slot, entry);
    return new Ledger(device, next, slot, nextTrust);
  }

  /**
   * As it is for a device that starts with these keys and slots. Wholly new keys start the versions
   * afresh, as they can replay nothing. The layers of groups that it has left stay, up to a limit.
   */
  Ledger adoptedBy(String id, List<String> localKeys, List<Slot> active) {
    Map<Slot, Entry> next = new HashMap<>(slots);
    if (next.size() > MAX_SLOTS) {
      next.keySet().retainAll(active);
    }
    if (localKeys.isEmpty()) {
      return new Ledger(id, next, newest, trust);
    }
    if (trust.knowsNoneOf(localKeys)) {
      next.replaceAll((_, entry) -> entry.with(Attempt.NONE));
      return new Ledger(id, next, newest, Trust.NONE.withLocal(localKeys));
    }
    return new Ledger(id, next, newest, trust.withLocal(localKeys));
  }
}
