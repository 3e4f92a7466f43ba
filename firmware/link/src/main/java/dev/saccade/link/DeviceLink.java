package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.config.MqttSettings;
import dev.saccade.link.internal.device.CommandGate;
import dev.saccade.link.internal.device.HomeAssistant;
import dev.saccade.link.internal.mqtt.StateLog;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A device's control connection: status, telemetry, events, snapshots and commands. Video has a
 * connection of its own, in {@link VideoSender}, so nothing here waits behind it. Any thread may
 * call this, and only {@link #close} blocks.
 */
public final class DeviceLink implements AutoCloseable {
  private static final byte[] NOTHING = {};

  private final Connection connection;
  private final Topics topics;
  private final CommandGate gate = new CommandGate(System::nanoTime);
  private final AtomicBoolean snapshotUnderWay = new AtomicBoolean();
  private volatile Consumer<Command> commands = _ -> {};
  private volatile @Nullable HomeAssistant homeAssistant;
  private @Nullable Subscription homeAssistantStatus;

  private DeviceLink(Connection connection, Topics topics) {
    this.connection = connection;
    this.topics = topics;
  }

  /**
   * Starts to connect, and returns at once. The status is {@code online} from then on, {@code
   * offline} if the connection dies, and {@code stopped} after {@link #close}.
   *
   * @throws InputException if a password, certificate or key file cannot be used
   */
  public static DeviceLink open(MqttSettings settings, String deviceId) {
    Topics topics = Topics.of(deviceId);
    Message will = new Message(topics.status(), "offline".getBytes(UTF_8), true);
    Connection connection = Connection.open(settings, "saccade-" + deviceId, will);
    DeviceLink link = new DeviceLink(connection, topics);
    connection.onState(new StateLog("MQTT"));
    connection.subscribe(
        topics.command(), message -> link.gate.admit(message).ifPresent(link.commands));
    connection.keep(topics.status(), "online".getBytes(UTF_8));
    return link;
  }

  /** For the topics that this class does not know, such as those of updates. */
  public Connection connection() {
    return connection;
  }

  public Topics topics() {
    return topics;
  }

  /** Sets who gets the commands. It is called on any thread, and must not block. */
  public void onCommand(Consumer<Command> handler) {
    commands = handler;
  }

  /** Publishes a telemetry message. Home Assistant's snapshots are also timed by these calls. */
  public void telemetry(byte[] json) {
    connection.send(topics.telemetry(), json, Delivery.AT_MOST_ONCE);
    HomeAssistant announced = homeAssistant;
    LinkState state = connection.state();
    if (announced != null && state.connected() && announced.snapshotDue(state.connects())) {
      askForSnapshot();
    }
  }

  /** Publishes {@code ON} or {@code OFF}, retained. Call it when the state changes. */
  public void motion(boolean moving) {
    connection.keep(topics.motion(), (moving ? "ON" : "OFF").getBytes(UTF_8));
    if (moving && homeAssistant != null) {
      askForSnapshot();
    }
  }

  public void event(byte[] json) {
    connection.send(topics.events(), json, Delivery.AT_LEAST_ONCE);
  }

  /** Publishes a JPEG, unless the one before is still under way. */
  public void snapshot(byte[] jpeg) {
    if (snapshotUnderWay.compareAndSet(false, true)) {
      var _ =
          connection
              .publish(topics.snapshot(), jpeg, Delivery.AT_LEAST_ONCE)
              .thenRun(() -> snapshotUnderWay.set(false));
    }
  }

  /**
   * Announces the device to Home Assistant, if that is enabled, and from then on asks the command
   * handler for the snapshots that its camera shows. A later call withdraws what no longer holds.
   */
  public synchronized void announce(HomeAssistantSettings settings, String softwareVersion) {
    HomeAssistant before = homeAssistant;
    HomeAssistant next =
        settings.enabled() ? new HomeAssistant(settings, topics, softwareVersion) : null;
    Map<String, byte[]> messages = new LinkedHashMap<>();
    if (before != null) {
      before.discovery().keySet().forEach(topic -> messages.put(topic, NOTHING));
      Objects.requireNonNull(homeAssistantStatus).close();
    }
    if (next != null) {
      messages.putAll(next.discovery());
      homeAssistantStatus = connection.subscribe(next.statusTopic(), next::onStatus);
    }
    homeAssistant = next;
    messages.forEach(connection::keep);
  }

  private void askForSnapshot() {
    if (gate.allow(Command.SNAPSHOT)) {
      commands.accept(Command.SNAPSHOT);
    }
  }

  /** Publishes {@code stopped}, and disconnects. It waits two seconds at most. */
  @Override
  public void close() {
    connection.keep(topics.status(), "stopped".getBytes(UTF_8));
    connection.close();
  }
}
