package dev.saccade.station.internal.recording;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of sequence numbers, added in rising order and kept as unbroken runs. */
final class Runs {
  private final NavigableMap<Long, Long> lastByFirst = new TreeMap<>();

  void add(long sequence) {
    Map.Entry<Long, Long> run = lastByFirst.lastEntry();
    lastByFirst.put(
        run != null && run.getValue() + 1 == sequence ? run.getKey() : sequence, sequence);
  }

  boolean contains(long sequence) {
    Map.Entry<Long, Long> run = lastByFirst.floorEntry(sequence);
    return run != null && sequence <= run.getValue();
  }

  long first() {
    return lastByFirst.firstKey();
  }

  long last() {
    return lastByFirst.lastEntry().getValue();
  }

  /** The member that follows one which is not the last. */
  long after(long member) {
    return contains(member + 1) ? member + 1 : lastByFirst.tailMap(member, false).firstKey();
  }

  void forgetFirst() {
    lastByFirst.pollFirstEntry();
  }

  int count() {
    return lastByFirst.size();
  }
}
