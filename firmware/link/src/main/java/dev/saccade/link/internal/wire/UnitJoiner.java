package dev.saccade.link.internal.wire;

import dev.saccade.internal.RateLimit;
import dev.saccade.link.VideoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tinylog.Logger;

/**
 * Joins the messages of a {@code video} topic into checked units, also where a few have changed
 * places. Units come out as they become whole, which may not be in order.
 */
public final class UnitJoiner {
  /** How many places a message may be from its own. */
  public static final int WINDOW = 3;

  /** Takes a unit, and the number of messages that made it. */
  public interface Sink {
    void accept(VideoUnit unit, int messages);
  }

  private final Sink sink;
  private final RateLimit warnings = RateLimit.forLog();
  private final OrderSearch search = new OrderSearch();
  private final List<OpenUnit> begun = new ArrayList<>();
  private final List<byte[]> loose = new ArrayList<>();

  public UnitJoiner(Sink sink) {
    this.sink = sink;
  }

  public void accept(byte[] message) {
    search.earn(message.length);
    UnitFormat.Header header = UnitFormat.header(message);
    if (header == null) {
      addPart(message);
    } else {
      begin(header, message);
    }
    begun.removeIf(OpenUnit::isHopeless);
  }

  private void begin(UnitFormat.Header header, byte[] message) {
    begun.forEach(OpenUnit::overtake);
    if (message.length < header.unitBytes()) {
      begun.add(new OpenUnit(message, header, loose));
      finish(begun.getLast());
    } else {
      Optional.ofNullable(UnitFormat.read(message)).ifPresent(unit -> sink.accept(unit, 1));
    }
  }

  private void addPart(byte[] message) {
    if (UnitFormat.isNewer(message) && warnings.allow()) {
      Logger.warn("the device sends a newer video format than this release reads; upgrade it");
    }
    loose.add(message);
    if (loose.size() > WINDOW) {
      loose.removeFirst();
    }
    begun.forEach(open -> open.add(message));
    for (OpenUnit open : List.copyOf(begun)) {
      finish(open);
    }
  }

  private void finish(OpenUnit open) {
    OrderSearch.Found found = open.complete(search);
    if (found != null) {
      // An array equals only itself.
      Set<byte[]> taken = Set.copyOf(found.parts());
      begun.remove(open);
      begun.forEach(other -> other.remove(taken));
      loose.removeIf(taken::contains);
      sink.accept(found.unit(), 1 + taken.size());
    }
  }

  /** True if the newest unit to begin is a key frame that is not yet whole. */
  public boolean isKeyFrameArriving() {
    return begun.stream().anyMatch(OpenUnit::isArrivingKeyFrame);
  }

  /** The messages that may still become a unit. */
  public int heldMessages() {
    return begun.stream().mapToInt(OpenUnit::heldMessages).max().orElse(0);
  }

  public long heldBytes() {
    return begun.stream().mapToLong(OpenUnit::heldBytes).max().orElse(0);
  }
}
