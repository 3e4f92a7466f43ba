package dev.saccade.station.fleet;

import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Await;
import dev.saccade.link.DeviceLink;
import dev.saccade.link.Topics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.OtaAgent;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.ota.UpdateState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Devices that run the real update agent and link. Only their cameras are make-believe. */
final class SimulatedFleet implements AutoCloseable {
  /** A key-frame interval under which these cameras fail to open. */
  static final String BAD_OVERLAY = "encoder.keyint = 13";

  private final KeyPair key = SigningKeys.generate();
  private final Map<String, Camera> cameras = new ConcurrentHashMap<>();
  private final ScheduledExecutorService stepper = Executors.newSingleThreadScheduledExecutor();
  private final Path folder;
  private final SettingsLayers shared;

  @SuppressWarnings("FutureReturnValueIgnored")
  SimulatedFleet(Path folder, String brokerUrl) throws IOException {
    this.folder = folder;
    Path trusted =
        Files.writeString(folder.resolve("fleet.pub"), SigningKeys.toPem(key.getPublic()));
    shared =
        SettingsLayers.DEFAULTS.withOverrides(
            List.of(
                "mqtt.url=" + brokerUrl,
                "mqtt.keep_alive_s=120",
                "ota.trusted_keys=" + trusted,
                "ota.trial_healthy_s=0",
                "ota.trial_timeout_s=120"));
    stepper.scheduleWithFixedDelay(
        () -> cameras.values().forEach(camera -> camera.agent.doWork()),
        0,
        20,
        TimeUnit.MILLISECONDS);
  }

  void start(String id, String... overrides) {
    cameras.put(
        id,
        new Camera(
            shared
                .withOverrides(List.of("device.id=" + id, "device.state_dir=" + folder.resolve(id)))
                .withOverrides(List.of(overrides))));
  }

  void stop(String id) {
    cameras.remove(id).link.close();
  }

  OtaAgent agent(String id) {
    return cameras.get(id).agent;
  }

  void awaitOnline(Fleet fleet) {
    Await.until(
        "every device is online",
        () ->
            cameras.keySet().stream()
                .map(fleet::device)
                .allMatch(device -> device.isOnline() && device.settings().isPresent()));
  }

  Envelope sign(long version, String overlay, String... devices) {
    return Envelope.sign(new Update(version, List.of(devices), overlay), key.getPrivate());
  }

  @Override
  public void close() {
    stepper.close();
    try (var closers = Executors.newCachedThreadPool()) {
      cameras.values().forEach(camera -> closers.execute(camera.link::close));
    }
  }

  private static final class Camera implements OtaAgent.Device {
    final OtaAgent agent;
    final DeviceLink link;
    private long frames;

    Camera(SettingsLayers layers) {
      agent = OtaAgent.open(layers, System::nanoTime, this);
      link = DeviceLink.open(agent.settings().mqtt(), agent.settings().device().id());
      for (String topic : List.of(link.topics().configSet(), Topics.FLEET_CONFIG_SET)) {
        link.connection()
            .subscribe(topic, message -> agent.offer(message.payload(), message.retained()));
      }
    }

    @Override
    public void apply(Settings next) {
      if (next.encoder().keyint() == 13) {
        throw new IllegalStateException("no such mode");
      }
    }

    @Override
    public OtaAgent.Health health() {
      return new OtaAgent.Health(frames++, link.connection().state().connected(), "");
    }

    @Override
    public void report(UpdateState state) {
      link.connection().keep(link.topics().configState(), state.toJson());
    }
  }
}
