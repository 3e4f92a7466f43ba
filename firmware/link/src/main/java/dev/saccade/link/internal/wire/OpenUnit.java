package dev.saccade.link.internal.wire;

import dev.saccade.link.VideoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A unit whose first message has come, with the messages around that which may belong to it. */
final class OpenUnit {
  // Bounds the messages that are held: no sender cuts so small.
  private static final int SMALLEST_PART_BYTES = 256;

  private final byte[] first;
  private final UnitFormat.Header header;
  private final List<byte[]> early;
  private final List<byte[]> later = new ArrayList<>();
  private long laterBytes;
  private int overtaken;

  /** {@code early} are the messages that came just before the first, and belong to no unit yet. */
  OpenUnit(byte[] first, UnitFormat.Header header, List<byte[]> early) {
    this.first = first;
    this.header = header;
    this.early = new ArrayList<>(early);
  }

  void add(byte[] message) {
    if (message.length <= header.unitBytes() - first.length) {
      later.add(message);
      laterBytes += message.length;
    }
  }

  /** Notes that another unit has begun. */
  void overtake() {
    overtaken++;
  }

  /** Takes out the messages that have made another unit. */
  void remove(Set<byte[]> taken) {
    early.removeIf(taken::contains);
    later.removeIf(taken::contains);
    laterBytes = later.stream().mapToLong(part -> part.length).sum();
  }

  boolean isHopeless() {
    long mostBytes = header.unitBytes() + (long) UnitJoiner.WINDOW * first.length;
    return overtaken > UnitJoiner.WINDOW
        || heldBytes() > Math.min(mostBytes, VideoUnit.MAX_BYTES)
        || later.size() > header.unitBytes() / SMALLEST_PART_BYTES + UnitJoiner.WINDOW;
  }

  boolean isArrivingKeyFrame() {
    return header.info().isKey() && overtaken == 0;
  }

  int heldMessages() {
    return 1 + later.size();
  }

  long heldBytes() {
    return first.length + laterBytes;
  }

  /** The unit, if the messages so far make it. */
  OrderSearch.@Nullable Found complete(OrderSearch search) {
    OrderSearch.Found inOrder =
        heldBytes() == header.unitBytes() ? OrderSearch.join(first, later) : null;
    long earlyBytes = early.stream().mapToLong(part -> part.length).sum();
    if (inOrder != null || earlyBytes + heldBytes() < header.unitBytes()) {
      return inOrder;
    }
    return search.find(
        first, header.unitBytes(), Stream.concat(early.stream(), later.stream()).toList());
  }
}
