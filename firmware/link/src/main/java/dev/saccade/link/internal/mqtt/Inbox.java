package dev.saccade.link.internal.mqtt;

import dev.saccade.internal.RateLimit;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.tinylog.Logger;

/**
 * Calls a connection's handlers, one message at a time, on a thread of its own. Paho interrupts its
 * threads when a connection drops, which would close any file that a handler was writing.
 */
public final class Inbox implements Consumer<Message> {
  private static final int CAPACITY = 8;
  private static final int IDLE_S = 5;

  /** One handler and what it listens to. */
  public record Route(String filter, int qos, Consumer<Message> handler) {}

  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final Semaphore room = new Semaphore(CAPACITY);
  private final RateLimit failures = RateLimit.forLog();
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          IDLE_S,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(CAPACITY),
          Thread.ofPlatform().daemon().name("mqtt-inbox").factory(),
          new ThreadPoolExecutor.DiscardPolicy());

  public Inbox() {
    thread.allowCoreThreadTimeOut(true);
  }

  public void add(Route route) {
    routes.add(route);
  }

  /** Returns true if that was the last route with its filter. */
  public boolean remove(Route route) {
    return routes.remove(route)
        && routes.stream().noneMatch(other -> other.filter().equals(route.filter()));
  }

  /** The QoS to ask for, by filter. */
  public Map<String, Integer> filters() {
    return routes.stream().collect(Collectors.toMap(Route::filter, Route::qos, Math::max));
  }

  /** Blocks while the handlers are behind, which pushes back on the broker. */
  @Override
  public void accept(Message message) {
    try {
      if (!thread.isShutdown()) {
        room.acquire();
        thread.execute(() -> dispatch(message));
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void dispatch(Message message) {
    room.release();
    boolean taken = false;
    for (Route route : routes) {
      if (matches(route.filter(), message.topic())) {
        taken = true;
        guard(() -> route.handler().accept(message));
      }
    }
    if (!taken) {
      routes.forEach(route -> dispatchWithDots(route, message));
    }
  }

  // RabbitMQ takes a dot for a slash, and so delivers what was sent to cam.lan as cam/lan.
  private void dispatchWithDots(Route route, Message message) {
    String filter = route.filter();
    if (filter.contains(".") && matches(filter.replace('.', '/'), message.topic())) {
      String fixed = filter.split("/?[+#]", 2)[0];
      String topic = fixed + message.topic().substring(fixed.length());
      Topics.deviceOf(topic).ifPresent(SplitIds::warn);
      guard(
          () -> route.handler().accept(new Message(topic, message.payload(), message.retained())));
    }
  }

  /** Runs a caller's code, whose failure must not end the connection. */
  public void guard(Runnable handler) {
    try {
      handler.run();
    } catch (RuntimeException e) {
      if (failures.allow()) {
        Logger.error(e, "an MQTT handler failed");
      }
    }
  }

  public void close() {
    routes.clear();
    thread.shutdown();
  }

  /** MQTT 3.1.1, 4.7: {@code +} stands for one level, and {@code #} for all that follow. */
  public static boolean matches(String filter, String topic) {
    // A station tries each video message on every route, so nothing is split or allocated.
    int at = 0;
    for (int i = 0; i < filter.length(); i++) {
      char wanted = filter.charAt(i);
      if (wanted == '#') {
        return true;
      } else if (wanted == '+') {
        int slash = topic.indexOf('/', at);
        at = slash < 0 ? topic.length() : slash;
      } else if (at == topic.length()) {
        return filter.startsWith("/#", i);
      } else if (wanted != topic.charAt(at++)) {
        return false;
      }
    }
    return at == topic.length();
  }
}
