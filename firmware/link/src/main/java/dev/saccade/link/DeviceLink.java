package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.config.MqttSettings;
import dev.saccade.link.internal.device.AnnouncedTopics;
import dev.saccade.link.internal.device.CommandGate;
import dev.saccade.link.internal.device.HomeAssistant;
import dev.saccade.link.internal.device.Sensors;
import dev.saccade.link.internal.device.SnapshotTimer;
import dev.saccade.link.internal.mqtt.ClientIds;
import dev.saccade.link.internal.mqtt.StateLog;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's control connection: status, telemetry, events, snapshots and commands. Video usually
 * has a connection of its own, in {@link VideoSender}, so nothing here waits behind it. Any thread
 * may call this. Only {@link #close} blocks, and {@code announce} while it writes a small file.
 */
public final class DeviceLink implements AutoCloseable {
  private static final byte[] NOTHING = {};

  private final MqttSettings settings;
  private final Connection connection;
  private final Topics topics;
  private final CommandGate gate = new CommandGate(System::nanoTime);
  private final AtomicBoolean snapshotUnderWay = new AtomicBoolean();
  private volatile Consumer<Command> commands = _ -> {};
  private final Map<String, Boolean> alarms = new HashMap<>();
  private final Set<String> withdrawn = new HashSet<>();
  private Set<String> announced = Set.of();
  private @Nullable AnnouncedTopics memory;
  private volatile @Nullable SnapshotTimer snapshots;

  private DeviceLink(MqttSettings settings, Connection connection, Topics topics) {
    this.settings = settings;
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
    Connection connection =
        Connection.open(settings, ClientIds.ofControl(settings, deviceId), will);
    DeviceLink link = new DeviceLink(settings, connection, topics);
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

  MqttSettings settings() {
    return settings;
  }

  public Topics topics() {
    return topics;
  }

  /** Sets who gets the commands. It is called on any thread, and must not block. */
  public void onCommand(Consumer<Command> handler) {
    commands = handler;
  }

  public void telemetry(byte[] json) {
    connection.send(topics.telemetry(), json, Delivery.AT_MOST_ONCE);
  }

  /** Publishes {@code ON} or {@code OFF}, retained. Call it when the state changes. */
  public void motion(boolean moving) {
    keepAlarm(topics.motion(), moving);
    if (moving && snapshots != null && gate.allow(Command.SNAPSHOT)) {
      commands.accept(Command.SNAPSHOT);
    }
  }

  /**
   * Publishes {@code ON} or {@code OFF}, retained, if that is a change and the sensor is announced.
   */
  public void tamper(boolean tampered) {
    setAlarm(topics.tamper(), tampered);
  }

  /** As {@link #tamper}, for a named zone. */
  public void zone(String name, boolean occupied) {
    setAlarm(topics.zone(name), occupied);
  }

  private void setAlarm(String topic, boolean on) {
    synchronized (alarms) {
      if (alarms.replace(topic, !on, on)) {
        keepAlarm(topic, on);
      }
    }
  }

  private void keepAlarm(String topic, boolean on) {
    connection.keep(topic, (on ? "ON" : "OFF").getBytes(UTF_8));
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
  public void announce(HomeAssistantSettings settings, String softwareVersion) {
    announce(settings, softwareVersion, Sensors.NONE);
  }

  /**
   * As the shorter form, with a sensor for tampering if asked, and one for each zone. A new sensor
   * is {@code OFF}. A file in {@code stateDir} lets a later run withdraw what this one announced.
   */
  public synchronized void announce(
      HomeAssistantSettings settings,
      String softwareVersion,
      boolean tamper,
      List<String> zones,
      Path stateDir) {
    if (memory == null) {
      memory = new AnnouncedTopics(stateDir, topics.deviceId());
      announced = union(announced, memory.topics());
    }
    announce(settings, softwareVersion, new Sensors(tamper, zones));
  }

  private synchronized void announce(
      HomeAssistantSettings settings, String version, Sensors sensors) {
    Map<String, byte[]> entities =
        settings.enabled()
            ? new HomeAssistant(settings, topics, version).discovery(sensors)
            : Map.of();
    List<String> states = sensors.stateTopics(topics);
    Set<String> gone = new HashSet<>(announced);
    announced = union(entities.keySet(), states);
    gone.removeAll(announced);
    synchronized (alarms) {
      alarms.keySet().retainAll(states);
      for (String topic : states) {
        if (alarms.putIfAbsent(topic, false) == null) {
          keepAlarm(topic, false);
        }
      }
    }
    gone.forEach(topic -> connection.keep(topic, NOTHING));
    withdrawn.addAll(gone);
    remember();
    entities.forEach(connection::keep);
    stopSnapshots();
    if (settings.enabled()) {
      snapshots = new SnapshotTimer(connection, settings, () -> commands.accept(Command.SNAPSHOT));
    }
  }

  // A withdrawal is remembered until the broker has it.
  private synchronized void remember() {
    withdrawn.removeIf(connection::isKept);
    if (memory != null) {
      memory.store(union(announced, withdrawn));
    }
  }

  private static Set<String> union(Collection<String> some, Collection<String> more) {
    return Stream.concat(some.stream(), more.stream()).collect(Collectors.toUnmodifiableSet());
  }

  private synchronized void stopSnapshots() {
    SnapshotTimer timer = snapshots;
    snapshots = null;
    if (timer != null) {
      timer.close();
    }
  }

  /** Publishes {@code stopped}, and disconnects. It waits two seconds at most. */
  @Override
  public void close() {
    stopSnapshots();
    connection.keep(topics.status(), "stopped".getBytes(UTF_8));
    connection.close();
    remember();
  }
}
