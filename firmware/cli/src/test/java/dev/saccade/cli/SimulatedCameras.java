package dev.saccade.cli;

import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Await;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.WallClock;
import dev.saccade.link.DeviceLink;
import dev.saccade.ota.OtaAgent.Health;
import dev.saccade.ota.internal.Agent;
import dev.saccade.runtime.internal.fleet.Firmware;
import dev.saccade.runtime.internal.fleet.FleetMember;
import dev.saccade.runtime.internal.fleet.UpdateCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Devices with the firmware's own updates, commands and link. Only their cameras are made up. */
final class SimulatedCameras implements AutoCloseable {
  /** A key-frame interval under which these cameras fail to open. */
  static final String BAD_OVERLAY = "encoder.keyint = 13";

  final AtomicInteger restarts = new AtomicInteger();

  private final Map<String, Camera> cameras = new ConcurrentHashMap<>();
  private final ScheduledExecutorService stepper = Executors.newSingleThreadScheduledExecutor();
  private final Path folder;
  private final String brokerUrl;

  /** They trust {@code fleet.pub} in the folder, and keep their files there. */
  SimulatedCameras(Path folder, String brokerUrl) {
    this.folder = folder;
    this.brokerUrl = brokerUrl;
    var _ =
        stepper.scheduleWithFixedDelay(
            () -> cameras.values().forEach(Camera::step), 0, 20, TimeUnit.MILLISECONDS);
  }

  Path fileOf(String id) {
    return folder.resolve(id + ".toml");
  }

  void start(String id, String... overrides) throws IOException {
    Files.writeString(
        fileOf(id),
        """
        device = {id = "%s", state_dir = "%s"}
        mqtt = {url = "%s", keep_alive_s = 120}
        ota = {trusted_keys = ["fleet.pub"], trial_healthy_s = 0, trial_timeout_s = 120}
        """
            .formatted(id, id, brokerUrl));
    cameras.put(
        id,
        new Camera(SettingsLayers.DEFAULTS.withFile(fileOf(id)).withOverrides(List.of(overrides))));
  }

  void awaitListening() {
    Await.until(
        "every camera listens",
        Duration.ofMinutes(5),
        () ->
            cameras.values().stream()
                .map(camera -> camera.link)
                .allMatch(link ->
                    link.connection()
                        .granted("saccade/" + link.topics().deviceId() + "/config/echo")
                        .isPresent()));
  }

  void stop(String id) {
    cameras.remove(id).close();
  }

  Agent agent(String id) {
    return cameras.get(id).member.agent();
  }

  Settings settings(String id) {
    return agent(id).inForce().settings();
  }

  /** Its trials find no broker, although it still gets its messages. */
  void cutOff(String id) {
    cameras.get(id).cutOff = true;
  }

  void breakDown(String id) {
    cameras.get(id).problem = "camera: no frame";
  }

  @Override
  public void close() {
    stepper.close();
    try (var closers = Executors.newCachedThreadPool()) {
      cameras.values().forEach(camera -> closers.execute(camera::close));
    }
  }

  private final class Camera implements Firmware {
    final FleetMember member;
    final DeviceLink link;
    volatile boolean cutOff;
    volatile String problem = "";
    private long frames;

    Camera(SettingsLayers layers) throws IOException {
      member =
          new FleetMember(
              UpdateCheck.takeOver(layers), this, MonotonicClock.SYSTEM, WallClock.SYSTEM);
      link = DeviceLink.open(member.broker(), layers.resolve().device().id());
      member.attach(link.connection());
    }

    synchronized void step() {
      member.doWork();
    }

    synchronized void close() {
      member.close();
      link.close();
    }

    @Override
    public void apply(Settings next) {
      if (next.encoder().keyint() == 13) {
        throw new IllegalStateException("no such mode");
      }
    }

    @Override
    public void committed() {}

    @Override
    public void relink() {
      throw new UnsupportedOperationException("these cameras have no fallback broker");
    }

    @Override
    public Health health() {
      return new Health(frames++, !cutOff && link.connection().state().connected(), problem);
    }

    @Override
    public List<String> examine() {
      return List.of();
    }

    @Override
    public void restart() {
      restarts.incrementAndGet();
    }
  }
}
