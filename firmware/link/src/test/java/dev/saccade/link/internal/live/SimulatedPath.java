package dev.saccade.link.internal.live;

import dev.saccade.link.Collector;
import dev.saccade.link.Loss;
import dev.saccade.link.Reassembler;
import dev.saccade.link.Samples;
import dev.saccade.link.VideoListener;
import dev.saccade.link.VideoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A camera, a live queue and a receiver, in steps of a millisecond. The path's buffer has no bound,
 * so a write never blocks and tells the sender nothing.
 */
final class SimulatedPath {
  /** What arrived in one run. */
  record Span(int frames, long kbps, long oldestMillis) {}

  private static final long MILLI = 1_000_000;
  private static final int KEYINT = 60;
  private static final int KEY_FRAME_WEIGHT = 8;
  private static final int HEADER_BYTES = 70;

  private static final class Packet {
    final CompletableFuture<Boolean> ack = new CompletableFuture<>();
    byte[] payload;
    long bitsLeft;
    long ackNanos;
  }

  final Collector received = new Collector();
  final LiveQueue queue;
  final Reassembler reassembler;
  boolean obeysBitrate = true;
  boolean skipsFrames = true;
  long offered;
  final List<Long> writtenNanos = new ArrayList<>();

  private final Deque<Packet> buffered = new ArrayDeque<>();
  private final Deque<Packet> travelling = new ArrayDeque<>();
  private final int fullKbps;
  private final long roundTripNanos;
  private long now;
  private long captured;
  private int sinceKey;
  private Span span;

  SimulatedPath(int kbps, int roundTripMillis, String... assignments) {
    fullKbps = kbps;
    roundTripNanos = roundTripMillis * MILLI;
    queue =
        new LiveQueue(
            (_, payload) -> write(payload),
            Samples.TOPICS,
            Samples.mqtt("tcp://localhost", assignments),
            kbps,
            () -> now);
    queue.setConnected(true);
    reassembler =
        new Reassembler(
            new VideoListener() {
              @Override
              public void onUnit(VideoUnit unit) {
                long age = (now - roundTripNanos / 2 - unit.info().captureNanos()) / MILLI;
                span =
                    new Span(
                        span.frames() + 1,
                        span.kbps() + unit.data().length,
                        Math.max(span.oldestMillis(), age));
              }

              @Override
              public void onLoss(Loss loss) {
                received.onLoss(loss);
              }
            });
  }

  private CompletableFuture<Boolean> write(byte[] payload) {
    writtenNanos.add(now);
    Packet packet = new Packet();
    packet.payload = payload;
    packet.bitsLeft = 8L * (payload.length + HEADER_BYTES);
    buffered.add(packet);
    return packet.ack;
  }

  Span run(int seconds, int pathKbps) {
    span = new Span(0, 0, 0);
    for (int step = 0; step < seconds * 1000; step++) {
      now += MILLI;
      if (now >= captured * Samples.FRAME_NANOS) {
        capture(captured++);
      }
      carry(pathKbps);
      while (!travelling.isEmpty() && travelling.getFirst().ackNanos <= now) {
        Packet packet = travelling.removeFirst();
        reassembler.accept(packet.payload);
        packet.ack.complete(true);
      }
    }
    return new Span(span.frames(), span.kbps() / 125 / seconds, span.oldestMillis());
  }

  private void capture(long frame) {
    if (skipsFrames && !queue.hasRoom()) {
      return;
    }
    boolean key = queue.wantsKeyFrame() || sinceKey >= KEYINT;
    sinceKey = key ? 1 : sinceKey + 1;
    int groupBytes = (obeysBitrate ? queue.targetKbps() : fullKbps) * 125 * KEYINT / 30;
    int bytes = groupBytes / (KEYINT - 1 + KEY_FRAME_WEIGHT) * (key ? KEY_FRAME_WEIGHT : 1);
    VideoUnit unit =
        VideoUnit.of(1, offered++, Samples.info(frame, key, false), new byte[bytes], bytes);
    queue.offer(new Outgoing(unit, now));
  }

  private void carry(long bits) {
    for (long left = bits; left > 0 && !buffered.isEmpty(); ) {
      Packet head = buffered.getFirst();
      long moved = Math.min(left, head.bitsLeft);
      left -= moved;
      head.bitsLeft -= moved;
      if (head.bitsLeft == 0) {
        head.ackNanos = now + roundTripNanos;
        travelling.add(buffered.removeFirst());
      }
    }
  }
}
