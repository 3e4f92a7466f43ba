package dev.saccade.station.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.LinkState;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import dev.saccade.ota.UpdateState;
import dev.saccade.station.Statuses;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;

/** Follows every device's {@code status} and {@code config/state} on one broker. Thread-safe. */
public final class Fleet implements AutoCloseable {
  private static final int MAX_DEVICES = 100_000;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration QUIET = Duration.ofMillis(700);
  private static final Duration MAX_SETTLING = Duration.ofSeconds(30);
  private static final Duration PUBLISH_TIMEOUT = Duration.ofSeconds(30);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(200);

  // A broker bounds each client's queue, so one connection per topic doubles the fleet that fits.
  private final Connection statuses;
  private final Connection connection;
  private final Map<String, DeviceReport> devices = new ConcurrentHashMap<>();
  private volatile BiConsumer<String, UpdateState> stateListener = (_, _) -> {};
  private volatile long lastRetained;

  private Fleet(MqttSettings broker) {
    statuses = follow(broker, "status", this::onStatus);
    connection = follow(broker, "config/state", this::onSettings);
  }

  /**
   * Connects, and returns once the broker has sent what it retains.
   *
   * @throws IOException with an {@link InputException} as its cause if the login was refused
   */
  public static Fleet connect(MqttSettings broker) throws IOException, InterruptedException {
    Fleet fleet = new Fleet(broker);
    try {
      fleet.awaitRetained();
      return fleet;
    } catch (IOException | InterruptedException e) {
      fleet.close();
      throw e;
    }
  }

  /** The devices by id. */
  public List<DeviceReport> devices() {
    return devices.values().stream().sorted(Comparator.comparing(DeviceReport::id)).toList();
  }

  /** One device, whose status is unknown if the broker holds nothing of it. */
  public DeviceReport device(String id) {
    return devices.getOrDefault(id, DeviceReport.unknown(id));
  }

  void onState(BiConsumer<String, UpdateState> listener) {
    stateListener = listener;
  }

  /** Returns once the broker has the message, through a short outage if need be. */
  void retain(String topic, byte[] payload) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PUBLISH_TIMEOUT.toNanos();
    try {
      while (deadline - System.nanoTime() > 0) {
        if (connection
            .publish(topic, payload, Delivery.RETAINED)
            .get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
          return;
        }
        Thread.sleep(RETRY_PAUSE);
      }
      throw new IOException(unsent(topic));
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(unsent(topic), e);
    }
  }

  private static String unsent(String topic) {
    return "the broker did not take the message on " + topic + "; push again to go on from here";
  }

  @Override
  public void close() {
    statuses.close();
    connection.close();
  }

  private Connection follow(MqttSettings broker, String leaf, BiConsumer<String, Message> handler) {
    Connection follower = Connection.open(broker, Connection.uniqueId("ota"));
    follower.subscribe(
        Topics.everyDevice(leaf),
        message -> {
          if (message.retained()) {
            lastRetained = System.nanoTime();
          }
          Topics.deviceOf(message.topic())
              .filter(id -> devices.size() < MAX_DEVICES || devices.containsKey(id))
              .ifPresent(id -> handler.accept(id, message));
        });
    return follower;
  }

  // MQTT marks no end of the retained messages, so a pause has to stand for it.
  private void awaitRetained() throws IOException, InterruptedException {
    for (Connection each : List.of(statuses, connection)) {
      if (!each.awaitConnected(CONNECT_TIMEOUT)) {
        LinkState state = each.state();
        // The cause marks the settings as at fault, as a receiver's refusal does.
        throw new IOException(
            "no connection: " + state.problem(),
            state.refused() ? new InputException(state.problem()) : null);
      }
    }
    long start = System.nanoTime();
    lastRetained = start;
    while (System.nanoTime() - lastRetained < QUIET.toNanos()
        && System.nanoTime() - start < MAX_SETTLING.toNanos()) {
      Thread.sleep(QUIET.dividedBy(8));
    }
  }

  private synchronized void onStatus(String id, Message message) {
    String status = Statuses.isKnown(message.text()) ? message.text() : DeviceReport.UNKNOWN;
    put(new DeviceReport(id, status, device(id).settings()));
  }

  private synchronized void onSettings(String id, Message message) {
    Optional<UpdateState> state;
    try {
      state = Optional.of(UpdateState.fromJson(message.payload()));
    } catch (InputException _) {
      state = Optional.empty();
    }
    put(new DeviceReport(id, device(id).status(), state));
    state.ifPresent(known -> stateListener.accept(id, known));
  }

  private void put(DeviceReport report) {
    if (report.equals(DeviceReport.unknown(report.id()))) {
      devices.remove(report.id());
    } else {
      devices.put(report.id(), report);
    }
  }
}
