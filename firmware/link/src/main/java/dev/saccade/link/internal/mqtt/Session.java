package dev.saccade.link.internal.mqtt;

import dev.saccade.config.MqttSettings;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * One attempt to connect, with a Paho client of its own that is never reused. Any thread may
 * publish and close; the connection's thread does the rest.
 */
public final class Session implements AutoCloseable {
  private static final int MIN_TIMEOUT_S = 3;
  private static final int MAX_TIMEOUT_S = 10;
  private static final long TICK_NANOS = Duration.ofMillis(250).toNanos();
  private static final long PROBE_EVERY_NANOS = Duration.ofSeconds(2).toNanos();
  private static final String UNUSED_FILTER = "saccade/all/probe";
  private static final RateLimit DISCARD_WARNINGS = RateLimit.forLog();
  private static final int SUBSCRIPTION_REFUSED = 0x80;
  // Paho wants an address, but talks only through the transport that it is lent.
  private static final String UNUSED_URL = "tcp://127.0.0.1";

  private final MqttSettings settings;
  private final int timeoutMillis;
  private final Transport transport;
  private final PahoThreads threads = new PahoThreads();
  private final KeepAlive keepAlive;
  private final CompletableFuture<Throwable> end = new CompletableFuture<>();
  private final Unsettled unsettled = new Unsettled();
  private final Outbox outbox = new Outbox(unsettled);
  private final Map<String, IMqttToken> subscriptions = new ConcurrentHashMap<>();
  private long probedNanos = System.nanoTime() - PROBE_EVERY_NANOS;
  private volatile @Nullable MqttAsyncClient client;

  public Session(MqttSettings settings) {
    this.settings = settings;
    timeoutMillis = Math.clamp(settings.keepAliveS(), MIN_TIMEOUT_S, MAX_TIMEOUT_S) * 1000;
    keepAlive = new KeepAlive(Duration.ofSeconds(settings.keepAliveS()));
    transport = new Transport(keepAlive, outbox);
  }

  /** Returns once the broker has accepted the login. */
  public void connect(String clientId, @Nullable Message will, Consumer<Message> inbox)
      throws IOException, MqttException {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(settings.keepAliveS());
    options.setSocketFactory(transport.asFactory());
    settings.username().ifPresent(options::setUserName);
    Credentials.password(settings).map(String::toCharArray).ifPresent(options::setPassword);
    if (will != null) {
      options.setWill(will.topic(), will.payload(), 1, will.retained());
    }
    transport.open(settings, timeoutMillis);
    MqttAsyncClient paho =
        new MqttAsyncClient(UNUSED_URL, clientId, new MemoryPersistence(), keepAlive, threads);
    paho.setCallback(new Events(inbox));
    paho.connect(options).waitForCompletion(timeoutMillis);
    outbox.start(
        transport::send,
        e -> end.complete(new MqttException(MqttException.REASON_CODE_CONNECTION_LOST, e)));
    client = paho;
  }

  public void subscribe(String filter, int qos) throws MqttException {
    subscriptions.put(filter, connected().subscribe(filter, qos));
    outbox.subscriptionQueued();
  }

  public void unsubscribe(String filter) throws MqttException {
    subscriptions.remove(filter);
    connected().unsubscribe(filter);
  }

  /**
   * Waits for the answers to the subscriptions so far, and returns the filters that were refused.
   */
  public List<String> awaitSubscriptions() throws MqttException {
    for (IMqttToken token : List.copyOf(subscriptions.values())) {
      token.waitForCompletion(timeoutMillis);
    }
    return subscriptions.keySet().stream().filter(filter -> !granted(filter).orElse(true)).toList();
  }

  /** Empty until the broker has answered. */
  public Optional<Boolean> granted(String filter) {
    return Optional.ofNullable(subscriptions.get(filter))
        .filter(token -> token.isComplete() && token.getException() == null)
        .map(token -> token.getGrantedQos()[0] != SUBSCRIPTION_REFUSED);
  }

  /**
   * Never blocks. The result is false if too much waits, the broker discards it, or the session
   * ends.
   */
  public CompletableFuture<Boolean> publish(String topic, byte[] payload, Delivery delivery) {
    return outbox.publish(topic, payload, delivery);
  }

  /** Keeps the session alive until it ends, and returns why it did. The chore runs now and then. */
  public Throwable watch(Runnable chore) throws InterruptedException {
    CountDownLatch ended = new CountDownLatch(1);
    var _ = end.thenRun(ended::countDown);
    while (!ended.await(Math.min(keepAlive.poll(), TICK_NANOS), TimeUnit.NANOSECONDS)) {
      long now = System.nanoTime();
      if (!unsettled.isEmpty()) {
        // A broker may answer pings and nothing else.
        if (unsettled.isOverdue(now)) {
          return new SocketTimeoutException();
        }
        unsettled.discarded(now).forEach(this::giveUp);
        probeIfSilent(now);
      }
      chore.run();
    }
    return end.join();
  }

  private void giveUp(Unsettled.Publish publish) {
    if (DISCARD_WARNINGS.allow()) {
      Logger.warn(
          "the broker discards messages; if it limits their rate, set mqtt.max_messages_per_s below that");
    }
    outbox.giveUp(publish);
  }

  /**
   * Tells a slow link from a broker that has discarded the last messages, by a request that changes
   * nothing. That goes ahead of the outbox, so it waits until no write is stuck.
   */
  private void probeIfSilent(long now) {
    if (now - probedNanos >= PROBE_EVERY_NANOS
        && unsettled.isSilent(now)
        && transport.isIdle(now)) {
      probedNanos = now;
      try {
        connected().unsubscribe(UNUSED_FILTER, null, new Probe(now));
      } catch (MqttException e) {
        end.complete(e);
      }
    }
  }

  public boolean retainedFailed() {
    return unsettled.retainedFailed();
  }

  /** Lets what waits go out, then says goodbye, so that the broker drops the last will. */
  public void leave(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      for (Unsettled.Publish publish : unsettled.all()) {
        publish.result.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
      connected().disconnect(0).waitForCompletion(patience.toMillis());
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } catch (MqttException | ExecutionException | TimeoutException | RejectedExecutionException _) {
      // The link is dead, and the last will tells of that.
    }
  }

  /** Ends the session at once. Every publish that is open fails, oldest first. */
  @Override
  public void close() {
    end.complete(new EOFException());
    transport.close();
    threads.shutdownNow();
    outbox.close();
  }

  private MqttAsyncClient connected() throws MqttException {
    MqttAsyncClient paho = client;
    if (paho == null) {
      throw new MqttException(MqttException.REASON_CODE_CLIENT_NOT_CONNECTED);
    }
    return paho;
  }

  private final class Probe implements IMqttActionListener {
    private final long sentNanos;

    Probe(long sentNanos) {
      this.sentNanos = sentNanos;
    }

    @Override
    public void onSuccess(IMqttToken token) {
      unsettled.answered(sentNanos);
    }

    @Override
    public void onFailure(IMqttToken token, Throwable failure) {
      // Only a dying session fails a request.
      end.complete(failure);
    }
  }

  private final class Events implements MqttCallback {
    private final Consumer<Message> inbox;

    Events(Consumer<Message> inbox) {
      this.inbox = inbox;
    }

    @Override
    public void connectionLost(@Nullable Throwable cause) {
      end.complete(Objects.requireNonNullElseGet(cause, EOFException::new));
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      byte[] payload = message.getQos() == 0 ? transport.nextPayload() : message.getPayload();
      inbox.accept(new Message(topic, payload, message.isRetained()));
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {
      // Paho publishes nothing.
    }
  }
}
