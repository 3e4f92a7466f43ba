package dev.saccade.link.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.link.Delivery;
import dev.saccade.link.internal.wire.Varint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Writes a session's publishes, and takes their acknowledgements. Paho would wake four threads for
 * each message, which costs a camera more than its detection does. Any thread may call it.
 */
final class Outbox implements AutoCloseable {
  private static final int PUBLISH = 0x30;
  private static final int AT_LEAST_ONCE = 0x02;
  private static final int RETAIN = 0x01;
  private static final int MOST_HEADER_BYTES = 1 + 4 + 2 + 2;

  /** Paho numbers its requests from 1, so the upper half of the packet ids is free. */
  private static final int FIRST_ID = 0x8000;

  /** Where whole packets go. It may block. */
  interface Wire {
    void write(byte[] packet, int length) throws IOException;
  }

  private record Waiting(Unsettled.Publish publish, ByteBuffer packet) {}

  private final Unsettled unsettled;
  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private final Map<Integer, Unsettled.Publish> unanswered = new HashMap<>();
  private int lastId;
  private int subscriptionsAhead;
  private boolean closed;

  /** What {@code unsettled} admits is the bound of this queue. */
  Outbox(Unsettled unsettled) {
    this.unsettled = unsettled;
  }

  void start(Wire wire, Consumer<IOException> onFailure) {
    Thread.ofPlatform().daemon().name("mqtt-outbox").start(() -> send(wire, onFailure));
  }

  /** Copies the payload, and never blocks. */
  CompletableFuture<Boolean> publish(String topic, byte[] payload, Delivery delivery) {
    byte[] name = topic.getBytes(UTF_8);
    ByteBuffer packet = ByteBuffer.allocate(MOST_HEADER_BYTES + name.length + payload.length);
    boolean answered = delivery != Delivery.AT_MOST_ONCE;
    int flags = (answered ? AT_LEAST_ONCE : 0) | (delivery == Delivery.RETAINED ? RETAIN : 0);
    Varint.put(
        packet.put((byte) (PUBLISH | flags)), (answered ? 4L : 2L) + name.length + payload.length);
    packet.putShort((short) name.length).put(name);
    synchronized (this) {
      Unsettled.Publish publish = unsettled.add(payload.length, delivery);
      if (publish == null) {
        return CompletableFuture.completedFuture(false);
      }
      if (answered) {
        packet.putShort((short) number(publish));
      }
      waiting.add(new Waiting(publish, packet.put(payload)));
      notifyAll();
      return publish.result;
    }
  }

  private int number(Unsettled.Publish publish) {
    do {
      lastId = FIRST_ID | (char) (lastId + 1);
    } while (unanswered.putIfAbsent(lastId, publish) != null);
    return lastId;
  }

  /** Holds later publishes back, until {@link #subscriptionWritten}. Either call may come first. */
  synchronized void subscriptionQueued() {
    subscriptionsAhead++;
  }

  synchronized void subscriptionWritten() {
    subscriptionsAhead--;
    notifyAll();
  }

  /** An answer to a message that was given up is passed over. */
  void acknowledged(int id) {
    Unsettled.Publish publish;
    synchronized (this) {
      publish = unanswered.remove(id);
    }
    if (publish != null) {
      unsettled.settle(publish, true);
    }
  }

  /** Fails a message that the broker has discarded. */
  void giveUp(Unsettled.Publish publish) {
    synchronized (this) {
      unanswered.values().remove(publish);
      waiting.removeIf(unsent -> unsent.publish().equals(publish));
    }
    unsettled.settle(publish, false);
  }

  private void send(Wire wire, Consumer<IOException> onFailure) {
    try {
      while (true) {
        Waiting next = take();
        wire.write(next.packet().array(), next.packet().position());
        if (next.publish().delivery == Delivery.AT_MOST_ONCE) {
          unsettled.settle(next.publish(), true);
        }
      }
    } catch (IOException e) {
      onFailure.accept(e);
    } catch (InterruptedException _) {
      // It was closed.
    }
  }

  private synchronized Waiting take() throws InterruptedException {
    while (!closed && (waiting.isEmpty() || subscriptionsAhead > 0)) {
      wait();
    }
    if (closed) {
      throw new InterruptedException();
    }
    return waiting.remove();
  }

  /** Fails every publish that is open, oldest first. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      waiting.clear();
      unanswered.clear();
      notifyAll();
    }
    unsettled.close();
  }
}
