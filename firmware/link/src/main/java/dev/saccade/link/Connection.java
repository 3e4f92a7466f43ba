package dev.saccade.link;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.internal.mqtt.Backoff;
import dev.saccade.link.internal.mqtt.ClientIds;
import dev.saccade.link.internal.mqtt.Credentials;
import dev.saccade.link.internal.mqtt.Diagnosis;
import dev.saccade.link.internal.mqtt.Inbox;
import dev.saccade.link.internal.mqtt.KeptMessages;
import dev.saccade.link.internal.mqtt.RetainCheck;
import dev.saccade.link.internal.mqtt.Session;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * A connection to a broker that fixes itself: it retries for ever, with a fresh client each time,
 * and restores subscriptions and kept messages. Any thread may call it, and only {@link
 * #awaitConnected} and {@link #close} block.
 */
public final class Connection implements AutoCloseable {
  private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(2);
  private static final Duration BRIEF = Duration.ofSeconds(5);
  private static final Duration GOODBYE = Duration.ofSeconds(1);

  private final MqttSettings settings;
  private final BrokerAddress broker;
  private final String clientId;
  private final @Nullable Message will;
  private final @Nullable RetainCheck retainCheck;
  private final Backoff backoff;
  private final Inbox inbox = new Inbox();
  private final RateLimit refusals = RateLimit.forLog();
  private final Thread supervisor;

  // Listeners are called under a lock of their own, so that each sees the states in order.
  private final List<Consumer<LinkState>> listeners = new CopyOnWriteArrayList<>();
  private final Object announcing = new Object();

  private final KeptMessages kept =
      new KeptMessages((topic, payload) -> publish(topic, payload, Delivery.RETAINED));
  private @Nullable Session attempt;
  private volatile @Nullable Session live;
  private volatile LinkState state = Diagnosis.NOT_YET;
  private volatile boolean closed;

  private Connection(
      MqttSettings settings, String clientId, @Nullable Message will, Duration longestBackoff) {
    this.settings = settings;
    this.broker = BrokerAddress.of(settings);
    this.clientId = clientId;
    this.will = will;
    this.retainCheck =
        will == null ? null : new RetainCheck(broker, clientId, will, this::newSession);
    this.backoff = new Backoff(longestBackoff);
    this.supervisor = Thread.ofPlatform().daemon().name("mqtt-link").unstarted(this::supervise);
  }

  /**
   * Starts to connect, and returns at once. If {@code mqtt.client_id} is set, it goes before the id
   * given here; with {@code mqtt.single_connection}, in its place.
   *
   * @throws InputException if a password, certificate or key file cannot be used
   */
  public static Connection open(MqttSettings settings, String clientId) {
    return open(settings, ClientIds.ofTool(settings, clientId), null);
  }

  static Connection open(MqttSettings settings, String clientId, @Nullable Message will) {
    return open(settings, clientId, will, LONGEST_BACKOFF);
  }

  static Connection open(
      MqttSettings settings, String clientId, @Nullable Message will, Duration longestBackoff) {
    Credentials.check(settings);
    Connection connection = new Connection(settings, clientId, will, longestBackoff);
    connection.supervisor.start();
    return connection;
  }

  /** A client id that nobody else has, for a tool of which many may run at once. */
  public static String uniqueId(String role) {
    return "saccade-" + role + ":" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
  }

  /**
   * Subscribes, now and after each reconnection. All handlers share one thread, so none should
   * block. A message past 2 MiB arrives cut short.
   */
  public Subscription subscribe(String filter, Consumer<Message> handler) {
    return subscribe(filter, 1, handler);
  }

  synchronized Subscription subscribe(String filter, int qos, Consumer<Message> handler) {
    MqttTopic.validate(filter, true);
    Inbox.Route route = new Inbox.Route(filter, qos, handler);
    inbox.add(route);
    ifLive(session -> session.subscribe(filter, qos));
    AtomicBoolean open = new AtomicBoolean(true);
    return () -> {
      if (open.getAndSet(false)) {
        unsubscribe(route);
      }
    };
  }

  /**
   * Whether the broker granted a subscription on the present connection; empty while that is down,
   * or has no answer yet. Mosquitto grants what its ACL file denies, and then delivers nothing.
   */
  public Optional<Boolean> granted(String filter) {
    return Optional.ofNullable(live).flatMap(session -> session.granted(filter));
  }

  private synchronized void unsubscribe(Inbox.Route route) {
    if (inbox.remove(route)) {
      ifLive(session -> session.unsubscribe(route.filter()));
    }
  }

  /**
   * Sends a message if the connection is up. The result is false if it is down, drops first, the
   * broker discards it, or it has 4,096 messages or 8 MiB waiting. Code chained to the result must
   * not block.
   */
  public CompletableFuture<Boolean> publish(String topic, byte[] payload, Delivery delivery) {
    MqttTopic.validate(topic, false);
    Session session = live;
    return session == null
        ? CompletableFuture.completedFuture(false)
        : session.publish(topic, payload, delivery);
  }

  /** As {@link #publish}, for a message whose loss the caller cannot fix. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void send(String topic, byte[] payload, Delivery delivery) {
    publish(topic, payload, delivery);
  }

  /**
   * Publishes a retained message, now and after each reconnection, since a broker may restart with
   * no state. A later call for the topic replaces it.
   */
  public synchronized void keep(String topic, byte[] payload) {
    MqttTopic.validate(topic, false);
    kept.put(topic, payload.clone());
  }

  /** True once the broker has acknowledged the last {@link #keep} for the topic. */
  boolean isKept(String topic) {
    return kept.isAcknowledged(topic);
  }

  /** Calls the listener with the state now, and then with each change. It must not block. */
  public Subscription watchState(Consumer<LinkState> listener) {
    onState(listener);
    return () -> listeners.remove(listener);
  }

  /** As {@link #watchState}, for as long as the connection lives. */
  public void onState(Consumer<LinkState> listener) {
    synchronized (announcing) {
      listeners.add(listener);
      listener.accept(state);
    }
  }

  public LinkState state() {
    return state;
  }

  /** Says whether it connected in time. It gives up early once the broker has refused it. */
  public boolean awaitConnected(Duration timeout) {
    CountDownLatch decided = new CountDownLatch(1);
    Consumer<LinkState> listener =
        now -> {
          if (now.connected() || now.refused()) {
            decided.countDown();
          }
        };
    try (Subscription _ = watchState(listener)) {
      return decided.await(timeout.toNanos(), TimeUnit.NANOSECONDS) && state.connected();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Gives what waits a second to go out, then disconnects. Listeners are not told. */
  @Override
  public void close() {
    Session last;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      last = attempt;
    }
    inbox.close();
    if (last != null) {
      last.leave(GOODBYE);
      last.close();
    }
    supervisor.interrupt();
    state = new LinkState(false, "the connection is closed", false, state.connects());
  }

  private void supervise() {
    try {
      while (!closed) {
        Duration lasted = runSession();
        Thread.sleep(backoff.after(lasted, state.refused()));
      }
    } catch (InterruptedException _) {
      // Only close() interrupts.
    }
  }

  /** Makes one attempt, and returns how long it stayed connected. */
  private Duration runSession() throws InterruptedException {
    Duration lasted = Duration.ZERO;
    Diagnosis diagnosis;
    try (Session session = newSession()) {
      session.connect(clientId, will, inbox);
      restore(session);
      session.awaitSubscriptions().forEach(this::warnOfRefusal);
      announce(new LinkState(true, "", false, state.connects() + 1));
      long start = System.nanoTime();
      Throwable cause = session.watch(kept::resendFailed);
      lasted = Duration.ofNanos(System.nanoTime() - start);
      diagnosis =
          Diagnosis.ofLoss(broker, cause, lasted.compareTo(BRIEF) < 0, session.retainedFailed());
    } catch (IOException | MqttException | RuntimeException e) {
      live = null;
      diagnosis = retainCheck == null ? Diagnosis.ofAttempt(broker, e) : retainCheck.diagnose(e);
    }
    live = null;
    announce(new LinkState(false, diagnosis.problem(), diagnosis.refused(), state.connects()));
    return lasted;
  }

  private synchronized Session newSession() throws InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
    Session session = new Session(settings);
    attempt = session;
    return session;
  }

  // Subscriptions go first: whoever reacts to a kept message must find this end listening.
  private synchronized void restore(Session session) throws MqttException {
    for (Map.Entry<String, Integer> filter : inbox.filters().entrySet()) {
      session.subscribe(filter.getKey(), filter.getValue());
    }
    live = session;
    kept.resend();
  }

  private void warnOfRefusal(String filter) {
    if (refusals.allow()) {
      Logger.warn("the broker refused a subscription to {}; check its ACL", filter);
    }
  }

  private void announce(LinkState next) {
    synchronized (announcing) {
      if (!closed && !next.equals(state)) {
        state = next;
        listeners.forEach(listener -> inbox.guard(() -> listener.accept(next)));
      }
    }
  }

  private void ifLive(Request request) {
    Session session = live;
    try {
      if (session != null) {
        request.sendOn(session);
      }
    } catch (MqttException _) {
      // The session is ending, and the next one starts from the routes as they are then.
    }
  }

  private interface Request {
    void sendOn(Session session) throws MqttException;
  }
}
