package dev.saccade.station.internal.fleet;

import static java.util.Objects.requireNonNull;

import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.Subscription;
import dev.saccade.link.internal.update.UpdateTopics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Gatherers;

/**
 * Reads and writes what a broker retains. MQTT marks no end of the retained messages, so this sends
 * itself a message after them; where the broker forbids that, a pause has to stand for it.
 */
final class Retained {
  // AWS IoT allows a connection 50 subscriptions, and 100 publishes that it has not acknowledged.
  private static final int BATCH = 40;
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration FENCE_WAIT = Duration.ofSeconds(1);
  private static final Duration LONG_QUIET = Duration.ofMillis(700);
  private static final Duration SHORT_QUIET = Duration.ofMillis(100);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(200);
  private static final Duration POLL = Duration.ofMillis(2);

  private final Connection connection;
  private final String fence = UpdateTopics.fence(UUID.randomUUID().toString());
  private final AtomicInteger count = new AtomicInteger();
  private int fencesSent;
  private boolean ordered = true;
  private volatile String fenceSeen = "";
  private volatile long lastNanos;

  Retained(Connection connection) {
    this.connection = connection;
    connection.subscribe(fence, message -> fenceSeen = message.text());
  }

  /** How many retained messages have come so far. */
  int count() {
    return count.get();
  }

  /** From now on, allows for a broker that sends retained messages late. */
  void expectStragglers() {
    ordered = false;
  }

  /** Subscribes, and returns once the handler has had what the broker retains. */
  Subscription follow(String filter, Consumer<Message> handler)
      throws IOException, InterruptedException {
    Subscription subscription = connection.subscribe(filter, counting(handler));
    settle(List.of(filter));
    return subscription;
  }

  /** Hands over the message of each topic that has one, on another thread. */
  void read(Collection<String> topics, Consumer<Message> handler)
      throws IOException, InterruptedException {
    for (List<String> batch : batches(topics)) {
      List<Subscription> open = new ArrayList<>();
      try {
        batch.forEach(topic -> open.add(connection.subscribe(topic, counting(handler))));
        settle(batch);
      } finally {
        open.forEach(Subscription::close);
      }
    }
  }

  /** Returns once the broker has every message, through a short outage if need be. */
  void write(Map<String, byte[]> messages, Delivery delivery)
      throws IOException, InterruptedException {
    for (List<String> batch : batches(messages.keySet())) {
      List<String> unsent = new ArrayList<>(batch);
      long start = System.nanoTime();
      while (true) {
        Map<String, CompletableFuture<Boolean>> results = new HashMap<>();
        unsent.forEach(topic ->
            results.put(
                topic, connection.publish(topic, requireNonNull(messages.get(topic)), delivery)));
        await(() -> results.values().stream().allMatch(CompletableFuture::isDone), PATIENCE);
        unsent.removeIf(topic -> requireNonNull(results.get(topic)).getNow(false));
        if (unsent.isEmpty()) {
          break;
        }
        if (System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new IOException(
              "the broker did not take the message on %s%s; run this again to go on from here"
                  .formatted(unsent.getFirst(), because()));
        }
        Thread.sleep(RETRY_PAUSE);
      }
    }
  }

  static <T> List<List<T>> batches(Collection<T> items) {
    return items.stream().gather(Gatherers.windowFixed(BATCH)).toList();
  }

  private Consumer<Message> counting(Consumer<Message> handler) {
    return message -> {
      handler.accept(message);
      if (message.retained()) {
        count.incrementAndGet();
        lastNanos = System.nanoTime();
      }
    };
  }

  // An answer that is missing would pass for "nothing is retained", and that could erase an update.
  private void settle(List<String> filters) throws IOException, InterruptedException {
    if (!await(
        () -> filters.stream().allMatch(each -> connection.granted(each).isPresent()), PATIENCE)) {
      throw new IOException(
          "the broker did not answer a subscription to " + filters.getFirst() + "; check its ACL");
    }
    for (String filter : filters) {
      if (!connection.granted(filter).orElse(true)) {
        throw new IOException("the broker refused a subscription to " + filter + "; check its ACL");
      }
    }
    boolean fenced = passFence();
    if (!fenced || !ordered) {
      long quiet = (fenced ? SHORT_QUIET : LONG_QUIET).toNanos();
      lastNanos = System.nanoTime();
      await(() -> System.nanoTime() - lastNanos >= quiet, PATIENCE);
    }
  }

  private boolean passFence() throws IOException, InterruptedException {
    if (fencesSent > 0 && fenceSeen.isEmpty()) {
      return false;
    }
    String mark = Integer.toString(++fencesSent);
    long start = System.nanoTime();
    // A broker whose queue for this client is full drops the fence too.
    do {
      var sent =
          connection.publish(fence, mark.getBytes(StandardCharsets.UTF_8), Delivery.AT_LEAST_ONCE);
      await(sent::isDone, PATIENCE);
      if (await(() -> fenceSeen.equals(mark), FENCE_WAIT)) {
        return true;
      }
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IOException("the broker has stopped answering" + because());
      }
    } while (!fenceSeen.isEmpty());
    return false;
  }

  private String because() {
    String problem = connection.state().problem();
    return problem.isEmpty() ? "" : ": " + problem;
  }

  /** Says whether the condition came true in time. */
  static boolean await(BooleanSupplier condition, Duration limit) throws InterruptedException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return false;
      }
      Thread.sleep(POLL);
    }
    return true;
  }
}
