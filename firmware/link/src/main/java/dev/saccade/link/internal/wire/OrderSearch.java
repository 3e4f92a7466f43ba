package dev.saccade.link.internal.wire;

import dev.saccade.link.VideoUnit;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the order of a unit's messages. Those after the first carry no number, so the orders
 * nearest to that of arrival are tried against the checksum. No input costs more than a fixed
 * multiple of it.
 */
final class OrderSearch {
  private static final int MOST_MOVES = 3;
  private static final int MAX_TRIES = 512;
  private static final long MAX_CREDIT_BYTES = 128 << 20;
  private static final int CREDIT_PER_BYTE = 16;
  // What is sought may only not have come yet, so no search spends it all.
  private static final int SEARCHES_PER_CREDIT = 4;

  /** A checked unit, and the messages after the first that make it. */
  record Found(VideoUnit unit, List<byte[]> parts) {}

  private long creditBytes = MAX_CREDIT_BYTES;
  private long triesLeft;

  void earn(int arrivedBytes) {
    creditBytes = Math.min(MAX_CREDIT_BYTES, creditBytes + (long) CREDIT_PER_BYTE * arrivedBytes);
  }

  /** Null if no order of these candidates that it can afford to try makes the unit. */
  @Nullable Found find(byte[] first, int unitBytes, List<byte[]> candidates) {
    // All messages are as long as the first, but perhaps for the last.
    int count = unitBytes / first.length - 1;
    int restBytes = unitBytes % first.length;
    List<byte[]> order = new ArrayList<>(ofLength(candidates, first.length));
    List<List<byte[]>> endings =
        restBytes == 0
            ? List.of(List.of())
            : ofLength(candidates, restBytes).stream().map(List::<byte[]>of).toList();
    long tries =
        order.size() < count
            ? 0
            : Math.min(MAX_TRIES, creditBytes / SEARCHES_PER_CREDIT / unitBytes);
    triesLeft = tries;
    Found found = null;
    for (int moves = 0; moves <= MOST_MOVES && found == null; moves++) {
      for (int n = 0; n < endings.size() && found == null; n++) {
        List<byte[]> ending = endings.get(n);
        found =
            move(
                order,
                count,
                0,
                moves,
                () ->
                    join(
                        first,
                        Stream.concat(order.stream().limit(count), ending.stream()).toList()));
      }
    }
    creditBytes -= (tries - triesLeft) * unitBytes;
    return found;
  }

  private static List<byte[]> ofLength(List<byte[]> messages, int bytes) {
    return messages.stream().filter(message -> message.length == bytes).toList();
  }

  /**
   * Checks each order that so many moves make. A move shifts one message a few places, or leaves it
   * out.
   */
  private @Nullable Found move(
      List<byte[]> order, int count, int from, int moves, Supplier<@Nullable Found> check) {
    if (moves == 0 && triesLeft > 0) {
      triesLeft--;
      return check.get();
    }
    for (int at = from; at < count && triesLeft > 0; at++) {
      for (Move move : movesAt(order, at, count)) {
        Collections.rotate(move.span(), move.step());
        Found found = move(order, count, at, moves - 1, check);
        Collections.rotate(move.span(), -move.step());
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  private record Move(List<byte[]> span, int step) {}

  private static List<Move> movesAt(List<byte[]> order, int at, int count) {
    List<Move> moves = new ArrayList<>();
    if (order.size() > count) {
      moves.add(new Move(order.subList(at, order.size()), -1));
    }
    for (int distance = 1;
        distance <= UnitJoiner.WINDOW && at + distance < order.size();
        distance++) {
      List<byte[]> span = order.subList(at, at + distance + 1);
      moves.add(new Move(span, -1));
      if (distance > 1) {
        moves.add(new Move(span, 1));
      }
    }
    return moves;
  }

  static @Nullable Found join(byte[] first, List<byte[]> parts) {
    ByteBuffer data =
        ByteBuffer.allocate(first.length + parts.stream().mapToInt(part -> part.length).sum());
    data.put(first);
    parts.forEach(data::put);
    VideoUnit unit = UnitFormat.read(data.array());
    return unit == null ? null : new Found(unit, List.copyOf(parts));
  }
}
