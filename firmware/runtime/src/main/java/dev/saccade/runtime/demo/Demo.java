package dev.saccade.runtime.demo;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.link.Connection;
import dev.saccade.link.Topics;
import dev.saccade.runtime.Device;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A device with a broker of its own. It reads no settings file and leaves nothing behind. */
public final class Demo implements AutoCloseable {
  public static final int BROKER_PORT = 1883;

  private static final int MAX_PAYLOAD_BYTES = 2_000_000;

  private final EmbeddedBroker broker;
  private final SettingsLayers layers;
  private final Path stateDir;

  private Demo(EmbeddedBroker broker, SettingsLayers layers, Path stateDir) {
    this.broker = broker;
    this.layers = layers;
    this.stateDir = stateDir;
  }

  /**
   * Checks the settings and starts the broker.
   *
   * @param recording what to play in a loop; null for the simulated camera
   * @param assignments {@code KEY=VALUE} changes
   * @param brokerPort null for the usual port, or a free one if that is busy
   */
  public static Demo open(
      @Nullable Path recording, List<String> assignments, @Nullable Integer brokerPort)
      throws IOException {
    // The folder is made only when there is something to store.
    Path stateDir =
        Path.of(System.getProperty("java.io.tmpdir"), "saccade-demo-" + UUID.randomUUID());
    List<String> own = new ArrayList<>();
    own.add("device.id=demo");
    own.add("device.state_dir=" + stateDir);
    own.add("camera.loop=true");
    own.add("encoder.key_frames=adaptive");
    // Moquette drops a message that comes while a large one is still on its way out.
    own.add("mqtt.max_payload_bytes=" + MAX_PAYLOAD_BYTES);
    if (recording != null) {
      own.add("camera.source=replay:" + recording);
    }
    own.add("picture.stabilise=" + stabiliserFor(recording, assignments));
    SettingsLayers layers = SettingsLayers.DEFAULTS.withOverrides(own).withOverrides(assignments);
    // A source that cannot be used is refused before anything starts.
    var _ = SensorFactory.open(layers.resolve());
    EmbeddedBroker broker = startBroker(brokerPort);
    return new Demo(broker, layers.withOverrides(List.of("mqtt.url=" + broker.url())), stateDir);
  }

  /** It crops the picture, so it stays off where the user chose the size, or there is no gyro. */
  private static String stabiliserFor(@Nullable Path recording, List<String> assignments) {
    SettingsLayers chosen = SettingsLayers.DEFAULTS.withOverrides(assignments);
    if (Stream.of("camera.source", "camera.width", "camera.height")
        .anyMatch(key -> chosen.originOf(key).isPresent())) {
      return "off";
    }
    if (recording != null) {
      return Files.exists(recording.resolve("gyro.csv")) ? "smooth" : "off";
    }
    return chosen.originOf("sim.profile").isPresent() ? "smooth" : "lock";
  }

  private static EmbeddedBroker startBroker(@Nullable Integer port) throws IOException {
    try {
      return EmbeddedBroker.start(port == null ? BROKER_PORT : port);
    } catch (BindException busy) {
      if (port == null) {
        return EmbeddedBroker.start(0);
      }
      throw new InputException("port " + port + " is in use or reserved; choose another", busy);
    }
  }

  public String brokerUrl() {
    return broker.url();
  }

  public String cameraId() {
    return layers.resolve().device().id();
  }

  /** A place for the station's files, which go when the demo is closed. */
  public Path recordingsFolder() {
    return stateDir.resolve("recordings");
  }

  /** Runs the device, and hands on each telemetry message that the broker delivers, as a line. */
  public void run(Consumer<String> figures, BooleanSupplier stop)
      throws IOException, InterruptedException {
    Settings settings = layers.resolve();
    try (Connection listener = Connection.open(settings.mqtt(), Connection.uniqueId("demo"))) {
      listener.subscribe(
          Topics.of(cameraId()).telemetry(),
          message -> Figures.lineOf(message.payload()).ifPresent(figures));
      Device.run(layers, stop);
    }
  }

  @Override
  public void close() throws IOException {
    broker.close();
    if (Files.exists(stateDir)) {
      try (Stream<Path> files = Files.walk(stateDir)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
