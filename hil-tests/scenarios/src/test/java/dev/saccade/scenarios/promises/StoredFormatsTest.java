package dev.saccade.scenarios.promises;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.cli.Saccade;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.replay.Recording;
import dev.saccade.internal.Json;
import dev.saccade.link.BacklogReceiver;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Reassembler;
import dev.saccade.link.VideoUnit;
import dev.saccade.runtime.Device;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** What the release stored opens whole. */
class StoredFormatsTest {
  private static final Path STORED = ReleasedCode.CHECKOUT.resolve("hil-tests/released/1da880c");
  private static final int FRAME_BYTES = 64 * 48 * 3 / 2;
  private static final int SPOOLED_FRAMES = 43;

  @TempDir Path folder;
  private final Map<String, Map<String, Object>> latest = new ConcurrentHashMap<>();
  private final Map<Long, VideoUnit> backlog = new ConcurrentSkipListMap<>();
  private Map<?, ?> gyro = Map.of();

  @Test
  void everySettingKeepsItsValue() throws IOException {
    Path file = Files.copy(STORED.resolve("settings.toml"), folder.resolve("settings.toml"));
    StringWriter out = new StringWriter();
    Saccade.commandLine()
        .setOut(new PrintWriter(out))
        .execute(
            "config", "show", "--config", file.toString(), "--set", "device.state_dir=" + folder);

    TomlTable stored = Toml.parse(file);
    TomlTable shown = Toml.parse(out.toString());
    assertTrue(stored.dottedKeySet().size() > 60);
    for (String key : stored.dottedKeySet()) {
      Object expected = key.equals("device.state_dir") ? folder.toString() : plain(stored.get(key));
      assertEquals(expected, plain(shown.get(key)), key);
    }
  }

  private static Object plain(Object value) {
    return value instanceof TomlArray array ? array.toJson() : value;
  }

  @Test
  void aStateFolderGivesItsUpdateItsCalibrationAndAllItsVideo() throws Exception {
    try (Stream<Path> files = Files.walk(STORED.resolve("state"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(STORED.relativize(file)));
      }
    }
    runUntil(false, () -> isApplied() && hasCalibration() && backlog.size() >= SPOOLED_FRAMES);

    assertEquals("y,-x,z", gyro.get("axes"));
    assertEquals(236.3 * 64 / 320, ((Number) gyro.get("focal_length_px")).doubleValue(), 0.1);
    var video = new ByteArrayOutputStream();
    backlog.values().forEach(unit -> video.writeBytes(unit.data()));
    assertEquals(SPOOLED_FRAMES * FRAME_BYTES, Ffmpeg.decode(video.toByteArray()).length);
  }

  @Test
  void aSignedUpdateIsApplied() throws Exception {
    runUntil(true, this::isApplied);

    assertEquals(7, latest.get("config/state").get("version"));
  }

  private boolean isApplied() {
    Map<String, Object> telemetry = latest.getOrDefault("telemetry", Map.of());
    return "applied".equals(latest.getOrDefault("config/state", Map.of()).get("status"))
        && List.of(7, 60)
            .equals(Arrays.asList(telemetry.get("settings_version"), telemetry.get("target_kbps")));
  }

  private boolean hasCalibration() {
    gyro = (Map<?, ?>) latest.getOrDefault("telemetry", Map.of()).getOrDefault("gyro", Map.of());
    return gyro.containsKey("axes");
  }

  private void runUntil(boolean pushing, BooleanSupplier done) throws Exception {
    try (Mosquitto broker = Mosquitto.start();
        Connection desk = Connection.open(Settings.of("mqtt.url=" + broker.url()).mqtt(), "desk");
        var _ = BacklogReceiver.open(desk, "gate", this::keepIfStored)) {
      for (String topic : List.of("telemetry", "config/state")) {
        desk.subscribe(
            "saccade/gate/" + topic,
            message -> latest.put(topic, Json.read(message.payload(), 100_000)));
      }
      Await.until("the desk is connected", () -> desk.state().connected());
      if (pushing) {
        byte[] update = Files.readAllBytes(STORED.resolve("update.jws"));
        assertTrue(desk.publish("saccade/gate/config/set", update, Delivery.RETAINED).join());
      }
      SettingsLayers layers =
          SettingsLayers.DEFAULTS.withOverrides(
              List.of(
                  "device.id=gate",
                  "device.state_dir=" + folder.resolve("state"),
                  "device.telemetry_interval_ms=100",
                  "mqtt.url=" + broker.url(),
                  "ota.trusted_keys=" + STORED.resolve("fleet.pub"),
                  "ota.trial_healthy_s=0.2",
                  "spool.enabled=" + !pushing,
                  "camera.width=64",
                  "camera.height=48",
                  "camera.fps=10",
                  "encoder.kernels=scalar",
                  "sim.profile=still"));
      var stop = new AtomicBoolean();
      var run =
          new FutureTask<Void>(() -> {
            Device.run(layers, stop::get);
            return null;
          });
      Thread.ofPlatform().name("control").start(run);
      try {
        Await.until("the device shows what was stored", () -> run.isDone() || done.getAsBoolean());
      } finally {
        stop.set(true);
        run.get();
      }
    }
  }

  /** The device may spool frames of its own, which carry no gyro samples. */
  private void keepIfStored(List<VideoUnit> segment) {
    if (segment.stream().anyMatch(unit -> !unit.info().gyro().isEmpty())) {
      segment.forEach(unit -> backlog.put(unit.sequence(), unit));
    }
  }

  @Test
  void theVideoHeaderIsRead() throws IOException {
    List<VideoUnit> units = new ArrayList<>();
    Reassembler reassembler = new Reassembler(units::add);
    for (String message : Files.readAllLines(STORED.resolve("video.hex"))) {
      reassembler.accept(HexFormat.of().parseHex(message));
    }

    assertEquals(List.of(4L, 5L, 6L), units.stream().map(VideoUnit::sequence).toList());
    assertTrue(units.getFirst().info().isKey());
    assertEquals(
        0, (units.get(2).info().captureNanos() - units.get(1).info().captureNanos()) % 100_000_000);
    assertEquals(FRAME_BYTES, Ffmpeg.decode(units.getFirst().data()).length);
    assertTrue(units.stream().anyMatch(unit -> !unit.info().gyro().isEmpty()));
  }

  @Test
  void aRecordingGivesItsFramesTimesSamplesAndCalibration() throws IOException {
    Recording recording = Recording.open(STORED.resolve("recording"));
    Sensors sensors = recording.sensors();
    List<Long> times = new ArrayList<>();
    List<Integer> rates = new ArrayList<>();
    try (Camera camera = sensors.openCamera();
        Gyro gyro = sensors.openGyro().orElseThrow()) {
      Frame frame = new Frame(camera.format());
      while (camera.read(frame)) {
        times.add(frame.timestamp());
        gyro.drain((_, x, _, _, _) -> rates.add(x));
      }
      byte[] file = Files.readAllBytes(STORED.resolve("recording/video.y4m"));
      assertArrayEquals(
          Arrays.copyOfRange(file, file.length - FRAME_BYTES, file.length), frame.data());
    }

    assertEquals(
        List.of(0L, 33_333_333L, 66_666_666L),
        times.stream().map(time -> time - times.getFirst()).toList());
    assertEquals(-0.055879, (double) rates.getFirst() / Gyro.UNITS_PER_RADIAN, 1e-4);
    assertEquals(47.0, recording.calibrate(Settings.of()).gyro().focalLengthPx().orElseThrow());
  }
}
