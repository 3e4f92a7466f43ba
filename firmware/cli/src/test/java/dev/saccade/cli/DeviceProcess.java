package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.TextFile;
import dev.saccade.fixtures.Await;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Topics;
import dev.saccade.ota.UpdateState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The real firmware in a process of its own, and what it has published since it started. */
final class DeviceProcess implements AutoCloseable {
  static final String ID = "gate-1";

  private final List<UpdateState> states = new CopyOnWriteArrayList<>();
  private final List<String> statuses = new CopyOnWriteArrayList<>();
  private final Connection watcher;
  private final Process process;
  private final Path log;
  private volatile Map<String, Object> telemetry = Map.of();

  /** Trusts {@code fleet.pub} in the folder, and keeps its state there. */
  DeviceProcess(Path folder, MqttSettings operator, String... overrides) throws IOException {
    watcher = Connection.open(operator, Connection.uniqueId("test"));
    watcher.subscribe(
        Topics.of(ID).configState(),
        message -> {
          if (!message.retained()) {
            states.add(UpdateState.fromJson(message.payload()));
          }
        });
    watcher.subscribe(Topics.of(ID).telemetry(), message -> telemetry = parse(message.text()));
    watcher.subscribe(Topics.of(ID).status(), message -> statuses.add(message.text()));
    assertTrue(watcher.awaitConnected(Duration.ofMinutes(1)));

    Path file =
        Files.writeString(
            folder.resolve("device.toml"),
            """
            device = {id = "%s", state_dir = "state", telemetry_interval_ms = 100}
            camera = {width = 64, height = 48}
            encoder = {kernels = "scalar", threads = 1}
            mqtt.url = "%s"
            ota = {trusted_keys = ["fleet.pub"], trial_healthy_s = 0}
            """
                .formatted(ID, operator.url()));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Saccade.class.getName(),
                "run",
                "--duration=600",
                "--config=" + file));
    Arrays.stream(overrides).forEach(override -> command.add("--set=" + override));
    log = folder.resolve("device.log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static Map<String, Object> parse(String json) {
    try {
      return JSON.std.mapFrom(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first state of this run that {@code wanted} accepts. */
  UpdateState awaitState(Predicate<UpdateState> wanted) {
    await("the device reports", () -> states.stream().anyMatch(wanted));
    return states.stream().filter(wanted).findFirst().orElseThrow();
  }

  void awaitStatuses(String... all) {
    await("its statuses are " + List.of(all), () -> statuses.equals(List.of(all)));
  }

  /** Waits until more frames have been published, and returns the telemetry that says so. */
  Map<String, Object> awaitFrames() {
    long before = frames();
    await("frames flow", () -> frames() > before + 2);
    return telemetry;
  }

  void send(byte[] update) {
    assertTrue(watcher.publish(Topics.of(ID).configSet(), update, Delivery.AT_LEAST_ONCE).join());
  }

  private long frames() {
    return ((Number) telemetry.getOrDefault("frames", 0)).longValue();
  }

  private void await(String what, BooleanSupplier condition) {
    Await.until(what, () -> condition.getAsBoolean() || !process.isAlive());
    assertTrue(process.isAlive(), this::logText);
  }

  private String logText() {
    return TextFile.readLenient(log, 1 << 20);
  }

  /** Kills the process, with no chance to tidy up. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    watcher.close();
  }
}
