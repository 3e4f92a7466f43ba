package dev.saccade.ota;

import static dev.saccade.ota.Bench.KEY;
import static dev.saccade.ota.Bench.bitrate;
import static dev.saccade.ota.Bench.layer;
import static dev.saccade.ota.Bench.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.internal.Json;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that is stored on a device stops it from starting, or takes it out of reach. */
class StoredStateTest {
  private static final String BROKER = "mqtt.url = 'tcp://broker.example.net:1883'\n";
  private static final String MASKS = "picture.masks = [[0.1, 0.1, 0.2, 0.2]]\n";

  @TempDir Path folder;

  /** A ledger with only the fields that the first release knew. */
  private void storeFirstLedger(long version, String config, long lastVersion) throws IOException {
    byte[] json =
        Json.write(
            Map.of(
                "format",
                1,
                "version",
                version,
                "config",
                config,
                "rotated_keys",
                List.of(),
                "replaced_keys",
                List.of(),
                "last_version",
                lastVersion,
                "last_id",
                "0123456789abcdef",
                "last_failure",
                version == lastVersion ? "" : "it failed"));
    Files.writeString(
        Files.createDirectories(folder.resolve("state/ota")).resolve("ledger"),
        Keys.fingerprint(json) + "\n" + new String(json, UTF_8));
  }

  @Test
  void aClashWithTheOwnFileCostsOnlyTheKeyThatClashes() throws IOException {
    byte[] stored = update(5, BROKER + MASKS + "encoder.qp_max = 30\nencoder.bitrate_kbps = 700");
    new Bench(folder).deliver(stored);
    Files.writeString(folder.resolve("own.toml"), "encoder.qp_min = 40");

    Bench bench = new Bench(folder);
    assertTrue(bench.run(1).reason().contains("runs without encoder.qp_max: "));
    Settings running = bench.agent.settings();
    assertEquals("tcp://broker.example.net:1883", running.mqtt().url());
    assertEquals(1, running.picture().masks().size());
    assertEquals(700, bench.kbps());

    assertTrue(bench.deliver(bitrate(4, 800)).reason().contains("is old"));
    UpdateState again = bench.deliver(stored);
    assertEquals(Status.REJECTED, again.status());
    assertEquals(Envelope.of(stored).id(), again.updateId());
    assertTrue(again.reason().contains("no longer fits"), again.reason());

    assertEquals(Status.APPLIED, bench.deliver(layer("fleet", 6, "encoder.keyint = 9")).status());
    bench.deliver(update(7, BROKER));
    assertEquals("", bench.core.standing().problem());
  }

  @Test
  void aStoredKeyThatThisFirmwareDoesNotKnowIsLeftOutAlone() throws IOException {
    storeFirstLedger(3, BROKER + "encoder.magic = 1\nencoder.bitrate_kbps = 700", 3);
    Bench bench = new Bench(folder);
    assertEquals(700, bench.kbps());
    assertTrue(bench.run(1).reason().contains("runs without encoder.magic"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----\n"})
  void aBadKeyFileRefusesUpdatesAndForgetsNothing(String text) throws IOException {
    new Bench(folder).deliver(bitrate(5, 700));
    Files.writeString(folder.resolve("fleet.pub"), text);

    Bench bench = new Bench(folder);
    assertEquals(700, bench.kbps());
    assertTrue(bench.deliver(bitrate(6, 800)).reason().contains("fleet.pub"));
    Files.delete(folder.resolve("fleet.pub"));
    assertTrue(new Bench(folder).deliver(bitrate(4, 800)).reason().contains("is old"));
  }

  @Test
  void aLedgerLostAfterARotationRefusesUpdatesUntilItsFolderIsDeleted() throws IOException {
    new Bench(folder).deliver(layer("", 1, "", KEY, SigningKeys.generate()));
    List<Path> copies =
        List.of(folder.resolve("state/ota/ledger"), folder.resolve("state/ota/ledger.spare"));
    for (Path copy : copies) {
      Files.writeString(copy, "damaged");
    }
    for (int start = 0; start < 2; start++) {
      Bench bench = new Bench(folder);
      assertEquals(Status.REJECTED, bench.deliver(bitrate(2, 800)).status());
      assertTrue(bench.core.standing().problem().endsWith("delete " + folder.resolve("state/ota")));
    }
    for (Path copy : copies) {
      Files.delete(copy);
    }
    assertEquals(Status.APPLIED, new Bench(folder).deliver(bitrate(2, 800)).status());
  }

  @Test
  void aDamagedCopyIsRepairedAtTheStart() throws IOException {
    new Bench(folder).deliver(bitrate(1, 700));
    for (String copy : List.of("ledger", "ledger.spare", "ledger")) {
      Files.writeString(folder.resolve("state/ota").resolve(copy), "damaged");
      assertEquals(700, new Bench(folder).kbps());
    }
  }

  @Test
  void onlyWhollyNewLocalKeysClearTheVersions() throws IOException {
    storeFirstLedger(1, "encoder.bitrate_kbps = 700", (1L << 53) - 1);
    assertTrue(new Bench(folder).deliver(bitrate(2, 800)).reason().contains("is old"));
    KeyPair second = SigningKeys.generate();
    KeyPair third = SigningKeys.generate();
    Path keys = folder.resolve("fleet.pub");

    Files.writeString(
        keys, SigningKeys.toPem(KEY.getPublic()) + SigningKeys.toPem(second.getPublic()));
    assertTrue(
        new Bench(folder).deliver(layer("", 2, "", second, null)).reason().contains("is old"));
    Files.writeString(keys, SigningKeys.toPem(third.getPublic()));
    Bench bench = new Bench(folder);
    assertEquals(700, bench.kbps());
    assertEquals(Status.APPLIED, bench.deliver(layer("", 2, "", third, null)).status());
  }

  @Test
  void anotherIdGetsStateOfItsOwnAndNoneIsDeleted() throws IOException {
    new Bench(folder).deliver(bitrate(5, 700));
    Files.writeString(folder.resolve("state/owner"), "damaged");

    Bench clone = new Bench(folder, "device.id=gate-2");
    assertEquals(Settings.of().encoder(), clone.agent.settings().encoder());
    assertEquals(
        folder.resolve("state/devices/gate-2"), clone.agent.settings().device().stateDir());
    Update own = new Update(1, List.of("*"), "encoder.bitrate_kbps = 200");
    clone.deliver(Envelope.sign(own, KEY.getPrivate()).bytes());

    assertEquals(700, new Bench(folder).kbps());
    assertEquals(200, new Bench(folder, "device.id=gate-2").kbps());
  }
}
