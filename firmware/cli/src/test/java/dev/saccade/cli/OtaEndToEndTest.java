package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.internal.Release;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/ota.md: its own commands and its own ACL, against the real process. */
class OtaEndToEndTest {
  @TempDir Path folder;

  @Test
  void anUpdateMadeWithOnlyOpensslAndMosquittoPubIsApplied() throws Exception {
    bash(block("openssl genpkey"));
    try (Mosquitto broker = Mosquitto.start();
        DeviceProcess device =
            new DeviceProcess(folder, Settings.of("mqtt.url=" + broker.url()).mqtt())) {
      device.awaitFrames();
      bash(
          block("mosquitto_pub")
              .replace("-h localhost -p 1883", "-h 127.0.0.1 -p " + broker.port()));
      assertEquals(7, device.awaitState(state -> state.status() == Status.APPLIED).version());

      device.send("{\"version\": 8}".getBytes(UTF_8));
      assertEquals(7, device.awaitState(state -> state.status() == Status.REJECTED).version());
      assertEquals(7, device.awaitFrames().get("settings_version"));
      String shown =
          Invocation.of("config", "show", "--config", folder.resolve("device.toml")).out();
      assertTrue(shown.contains("\nbitrate_kbps = 800  # update 7 line 2\n"), shown);
    }
  }

  @Test
  void underTheAclAPushIsAppliedAndOneToADeadBrokerPortIsRolledBack() throws Exception {
    assertEquals(0, Invocation.of("ota", "keygen", folder.resolve("fleet")).exit());
    try (Mosquitto broker =
            Mosquitto.builder()
                .user("operator", "a")
                .user(DeviceProcess.ID, "b")
                .acl(block("pattern read"))
                .start();
        FaultProxy dead = FaultProxy.to(broker.port())) {
      dead.cut();
      Path login =
          Files.writeString(
              folder.resolve("operator.toml"),
              "mqtt = {url = '%s', username = 'operator', password = 'a'}".formatted(broker.url()));
      MqttSettings operator = SettingsLayers.DEFAULTS.withFile(login).resolve().mqtt();
      try (DeviceProcess device =
          new DeviceProcess(
              folder,
              operator,
              "mqtt.username=" + DeviceProcess.ID,
              "mqtt.password=b",
              "ota.trial_timeout_s=6")) {
        device.awaitFrames();
        Invocation good = push(login, 1, "encoder.keyint = 30");
        assertEquals("DEVICE  RESULT   REASON\ngate-1  applied\n", good.out(), good.err());
        assertEquals(0, good.exit());

        Invocation bad = push(login, 2, "mqtt.url = '" + dead.url() + "'");
        assertTrue(
            bad.out().contains("rolled_back  update 2 failed: the broker did not answer"),
            bad.out());
        assertEquals(1, bad.exit());
        device.awaitFrames();

        assertCommandsWork(device, login);

        Map<String, Object> status =
            DeviceProcess.parse(Invocation.of("ota", "status", "--json", "--config", login).out());
        Map<?, ?> first = (Map<?, ?>) ((List<?>) status.get("devices")).getFirst();
        assertEquals(
            List.of("gate-1", "online", 1, "rolled_back", Release.version()),
            Stream.of("device", "link", "version", "status", "software").map(first::get).toList());
      }
    }
  }

  private void assertCommandsWork(DeviceProcess device, Path login) {
    Function<String, Invocation> command =
        name ->
            Invocation.of(
                "ota",
                name,
                "--device=gate-1",
                "--key",
                folder.resolve("fleet.key"),
                "--config",
                login);
    String report = command.apply("doctor").out();
    assertTrue(report.matches("(?s).*ok +camera .*ok +updates +settings version 1;.*"), report);

    assertEquals(0, command.apply("restart").exit());
    device.awaitStatuses("online", "stopped", "online", "stopped", "online");
    String log = command.apply("logs").out();
    assertTrue(log.matches("(?s).*signed command restart\n.*Publishing .*"), log);
    String shown = Invocation.of("ota", "show", "--device=gate-1", "--config", login).out();
    assertTrue(shown.contains("\nencoder.keyint = 30  # update 1 line 1\n"), shown);
    assertTrue(shown.contains("\nmqtt.password = \"********\"  # --set\n"), shown);
  }

  private Invocation push(Path login, int version, String toml) throws IOException {
    Path overlay = Files.writeString(folder.resolve("overlay.toml"), toml);
    Invocation signed =
        Invocation.of(
            "ota",
            "sign",
            overlay,
            "--key=" + folder.resolve("fleet.key"),
            "--version=" + version,
            "--device=*");
    return Invocation.of(
        "ota",
        "push",
        Files.writeString(folder.resolve("update.jws"), signed.out()),
        "--config",
        login);
  }

  private static String block(String holding) throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("saccade.checkout"), "docs", "ota.md"));
    return Pattern.compile("(?s)```\\w+\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .filter(text -> text.contains(holding))
        .findFirst()
        .orElseThrow();
  }

  private void bash(String script) throws Exception {
    Process shell =
        new ProcessBuilder("bash", "-ec", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(shell.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, shell.waitFor(), output);
  }
}
