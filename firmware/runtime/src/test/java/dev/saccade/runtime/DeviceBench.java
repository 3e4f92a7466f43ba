package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Command;
import dev.saccade.link.Delivery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A whole device on a small simulated camera, with Mosquitto and a watcher on it. */
abstract class DeviceBench {
  static final int WIDTH = 160;
  static final int HEIGHT = 96;

  @TempDir Path folder;
  final FaultyHardware hardware = new FaultyHardware();
  Mosquitto broker;
  Watcher watcher;

  private volatile boolean stopping;
  private FutureTask<Void> run;

  @BeforeEach
  void startBroker() throws IOException {
    broker = Mosquitto.start();
    watcher = new Watcher(broker.url());
  }

  @AfterEach
  void stopEverything() throws Exception {
    try (Mosquitto _ = broker;
        Watcher _ = watcher) {
      stopping = true;
      awaitEnd();
    }
  }

  /** Starts on a settings file, which an update can override, with these lines of TOML added. */
  void start(String... lines) throws IOException {
    List<String> usual =
        List.of(
            "device.id = 'cam'",
            "device.state_dir = 'state'",
            "device.telemetry_interval_ms = 100",
            "device.restart_delay_ms = 10",
            "camera.width = " + WIDTH,
            "camera.height = " + HEIGHT,
            "encoder.bitrate_kbps = 200",
            "encoder.keyint = 100000",
            "encoder.threads = 1",
            "encoder.kernels = 'scalar'",
            "encoder.scene_cut = false",
            "mqtt.url = '" + broker.url() + "'");
    SettingsLayers layers =
        SettingsLayers.DEFAULTS
            .withFile(Files.write(folder.resolve("usual.toml"), usual))
            .withFile(Files.write(folder.resolve("test.toml"), List.of(lines)));
    stopping = false;
    run =
        new FutureTask<>(() -> {
          Device.run(layers, hardware, () -> stopping);
          return null;
        });
    Thread.ofPlatform().name("control").start(run);
  }

  /** Video has a connection of its own, and may flow before the other one counts as made. */
  void awaitControlConnection() {
    watcher.awaitTelemetry(t -> true);
    watcher.publish("command", Command.SNAPSHOT.payload(), Delivery.AT_LEAST_ONCE);
    Await.until("the device answers", () -> !watcher.on("snapshot").isEmpty());
  }

  /** Waits for the run to end by itself, and throws what it threw. */
  void awaitEnd() throws Exception {
    FutureTask<Void> ending = run;
    run = null;
    if (ending != null) {
      ending.get(60, TimeUnit.SECONDS);
    }
  }

  /** Stops the device, and returns its last telemetry once all that it sent has arrived. */
  Watcher.Fields stop() throws Exception {
    stopping = true;
    awaitEnd();
    Await.until("the status is stopped", () -> watcher.texts("status").getLast().equals("stopped"));
    return watcher.json("telemetry").getLast();
  }

  static void assertEveryFrameIsAccountedFor(Watcher.Fields last) {
    double dropped = last.number("dropped_frames") - last.number("drops.camera");
    assertEquals(last.number("captured"), last.number("frames") + dropped, last.toString());
  }
}
