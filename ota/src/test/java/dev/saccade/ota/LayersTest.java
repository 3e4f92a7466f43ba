package dev.saccade.ota;

import static dev.saccade.ota.Bench.KEY;
import static dev.saccade.ota.Bench.layer;
import static dev.saccade.ota.Bench.update;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LayersTest {
  private static final String MASKS = "picture.masks = [[0.1, 0.1, 0.2, 0.2]]";
  private static final String GROUPS = "device.groups=north,gates";

  @TempDir Path folder;

  private static String kbps(int rate) {
    return "encoder.bitrate_kbps = " + rate;
  }

  @Test
  void aLayerReplacesOnlyItselfAndTheMoreSpecificWins() throws IOException {
    Bench bench = new Bench(folder, GROUPS);
    bench.deliver(layer("device", 1, MASKS + "\n" + kbps(400)));
    bench.deliver(layer("group/gates", 1, kbps(300)));
    bench.deliver(layer("group/north", 2, kbps(200)));
    assertEquals(
        "device layer 1 overrides encoder.bitrate_kbps",
        bench.deliver(layer("fleet", 3, kbps(100))).reason());
    assertEquals(400, bench.kbps());

    bench.deliver(layer("device", 2, MASKS));
    assertEquals(300, bench.kbps(), "the later group");
    bench.deliver(layer("group/gates", 2, ""));
    assertEquals(200, bench.kbps());
    assertEquals(100, new Bench(folder).kbps(), "out of its groups");
    assertEquals(bench.agent.settings(), new Bench(folder, GROUPS).agent.settings());
    assertEquals(1, bench.agent.settings().picture().masks().size());
  }

  @Test
  void anUpdateWithNoLayerRanksWithTheFleetsAndErasesNoLayer() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(update(1, "encoder.qp_max = 40\n" + kbps(100)));
    bench.deliver(layer("device", 2, MASKS));
    bench.deliver(layer("fleet", 3, kbps(300)));
    assertEquals(
        Settings.of("encoder.qp_max=40", "encoder.bitrate_kbps=300").encoder(),
        bench.agent.settings().encoder());

    bench.deliver(update(4, "picture.masks = []\n" + kbps(400)));
    assertEquals(
        Settings.of("encoder.bitrate_kbps=400").encoder(), bench.agent.settings().encoder());
    assertEquals(1, bench.agent.settings().picture().masks().size());
  }

  @Test
  void layersThatClashAreRejectedAndChangeNothing() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(layer("device", 1, "encoder.qp_min = 40"));
    byte[] stored = Files.readAllBytes(folder.resolve("state/ota/ledger"));

    UpdateState state = bench.deliver(layer("fleet", 2, "encoder.qp_max = 30"));
    assertEquals(Status.REJECTED, state.status());
    assertTrue(state.reason().matches(".*qp_min.*qp_max.*"), state.reason());
    assertArrayEquals(stored, Files.readAllBytes(folder.resolve("state/ota/ledger")));
  }

  @Test
  void aReturningDeviceTakesLayersFromBothSidesOfARotationInAnyOrder() throws IOException {
    KeyPair next = SigningKeys.generate();
    Bench bench = new Bench(folder, GROUPS);
    List<byte[]> kept =
        List.of(
            layer("group/north", 3, kbps(300), next, null),
            layer("fleet", 2, "encoder.keyint = 20", KEY, next),
            layer("device", 1, MASKS));
    kept.forEach(each -> bench.agent.offer(each, true));
    bench.run(60);
    assertTrue(bench.core.hasRejected(), "so its host fetches them again");
    kept.forEach(each -> bench.agent.offer(each, true));
    bench.run(60);

    assertEquals(300, bench.kbps());
    assertEquals(20, bench.agent.settings().encoder().keyint());
    assertEquals(1, bench.agent.settings().picture().masks().size());
  }

  @Test
  void anOlderRotationInAnotherLayerDoesNotBringBackAKey() throws IOException {
    KeyPair next = SigningKeys.generate();
    Bench bench = new Bench(folder);
    bench.deliver(layer("fleet", 5, "", KEY, next));
    UpdateState state = bench.deliver(layer("device", 4, "", next, KEY));
    assertEquals(List.of(SigningKeys.fingerprint(next.getPublic())), state.keys());
    assertEquals("its keys are ignored; sign it with a version above 5", state.reason());
  }

  @Test
  void aProgramThatKnowsNoLayersNeverGetsOneAsAWholeOverlay() {
    Envelope envelope = Envelope.of(layer("fleet", 1, MASKS));
    assertThrows(InputException.class, envelope::unverified);
    assertThrows(InputException.class, () -> envelope.verify(List.of(KEY.getPublic())));
  }

  @Test
  void aPreviewNamesTheChangesMasksSecretsAndStoresNothing() throws IOException {
    Bench bench = new Bench(folder, "encoder.qp_max=45");
    bench.deliver(layer("fleet", 1, kbps(100)));
    byte[] next = layer("fleet", 2, kbps(200) + "\nencoder.qp_max = 30\nmqtt.password = 'hunter2'");
    assertEquals(
        List.of(
            "encoder.bitrate_kbps: 100 -> 200",
            "mqtt.password: unset -> \"********\"",
            "--set overrides encoder.qp_max"),
        bench.core.preview(Envelope.of(next)).lines());
    assertFalse(Files.readString(folder.resolve("state/ota/ledger")).contains("hunter2"));
    assertEquals(100, bench.kbps());
  }
}
