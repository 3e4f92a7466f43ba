package dev.saccade.ota;

import static dev.saccade.ota.Bench.bitrate;
import static dev.saccade.ota.Bench.jws;
import static dev.saccade.ota.Bench.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Arrival;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OtaAgentTest {
  private static final String HEADER = "{\"alg\":\"EdDSA\"}";
  private static final String PAYLOAD = "{\"version\":9,\"devices\":[\"*\"],\"config\":\"\"}";

  @TempDir Path folder;

  @Test
  void aGoodUpdateIsTriedThenKeptAndSurvivesARestart() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(7, 800));
    assertEquals(List.of("factory 0", "trial 7", "applied 7"), bench.history());
    assertEquals(800, bench.kbps());

    Bench restarted = new Bench(folder);
    assertEquals(800, restarted.kbps());
    assertEquals(bench.agent.state(), restarted.run(1));
  }

  @Test
  void anOverlayReplacesTheOneBefore() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(1, 800));
    bench.deliver(update(2, "encoder.qp = 30"));
    assertEquals(Settings.of("encoder.qp=30").encoder(), bench.agent.settings().encoder());
  }

  @Test
  void retainedUpdatesAreAppliedOnceAndDoNotHideTheResult() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(7, 800));
    Bench restarted = new Bench(folder);
    for (byte[] kept : List.of(bitrate(5, 500), bitrate(7, 800), new byte[0])) {
      restarted.agent.offer(kept, true);
    }
    restarted.run(10);
    assertEquals(List.of("applied 7"), restarted.history());
    assertEquals(List.of(), restarted.applied);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mqtt.url = 'tcp://127.0.0.1:1' | update 2 failed: the broker did not answer within 30 s: connection refused
          encoder.keyint = 13            | update 2 failed: no steady frames came within 30 s
          encoder.keyint = 14            | update 2 failed: the camera has no such mode
          """)
  void aFailedTrialIsRolledBackReportedAndNotTriedAgainUnasked(String config, String reason)
      throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(1, 800));
    UpdateState state = bench.deliver(update(2, config));
    assertEquals(List.of("trial 2", "rolled_back 1"), bench.history().subList(3, 5));
    assertEquals(reason, state.reason());
    assertEquals(800, bench.kbps());

    Bench restarted = new Bench(folder);
    restarted.agent.offer(update(2, config), true);
    assertEquals(state, restarted.run(60));
    assertEquals(List.of(), restarted.applied);
    assertEquals(Status.APPLIED, restarted.deliver(bitrate(3, 900)).status());
  }

  @Test
  void aFrameNowAndThenDoesNotPassTheTrial() throws IOException {
    Bench bench = new Bench(folder);
    bench.framesFlowAtStep = step -> step % 50 == 5;
    assertEquals(Status.ROLLED_BACK, bench.deliver(bitrate(1, 800)).status());
    bench.framesFlowAtStep = step -> step % 10 == 5;
    assertEquals(Status.APPLIED, bench.deliver(bitrate(2, 800)).status());
  }

  @Test
  void aRestartDuringTheTrialRollsBack() throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(1, 800));
    bench.agent.offer(bitrate(2, 900), false);
    assertEquals(Status.TRIAL, bench.run(1).status());

    Bench restarted = new Bench(folder);
    restarted.agent.offer(bitrate(2, 900), true);
    assertEquals(
        "update 2 failed: the device restarted during its trial", restarted.run(60).reason());
    assertEquals(List.of("rolled_back 1"), restarted.history());
    assertEquals(800, restarted.kbps());
  }

  @Test
  void theNewestUpdateThatCameDuringATrialFollowsIt() throws IOException {
    Bench bench = new Bench(folder);
    for (int version : new int[] {1, 2, 4, 3}) {
      bench.agent.offer(bitrate(version, 100 * version), false);
    }
    bench.run(60);
    assertEquals(
        List.of("factory 0", "trial 1", "applied 1", "trial 4", "applied 4"), bench.history());
  }

  static Stream<Arguments> badUpdates() throws GeneralSecurityException {
    String good = new String(jws(HEADER, PAYLOAD), UTF_8);
    String[] parts = good.split("\\.", -1);
    String other = Bench.base64(PAYLOAD.replace('9', '8').getBytes(UTF_8));
    PrivateKey stranger = SigningKeys.generate().getPrivate();
    return Stream.of(
        Arguments.of("not a signed", PAYLOAD.getBytes(UTF_8)),
        Arguments.of("no signature", (parts[0] + "." + parts[1] + ".").getBytes(UTF_8)),
        Arguments.of("altered", good.replace(parts[1], other).getBytes(UTF_8)),
        Arguments.of(
            "another key", Envelope.sign(new Update(9, List.of("*"), ""), stranger).bytes()),
        Arguments.of("algorithm is \"none\"", jws("{\"alg\":\"none\"}", PAYLOAD)),
        Arguments.of("algorithm is \"HS256\"", jws("{\"alg\":\"HS256\"}", PAYLOAD)),
        Arguments.of("crit", jws("{\"alg\":\"EdDSA\",\"crit\":[\"b64\"]}", PAYLOAD)),
        Arguments.of("old", bitrate(4, 400)),
        Arguments.of("old", bitrate(5, 400)),
        Arguments.of("too few versions", bitrate((1L << 53) - 1, 400)),
        Arguments.of("unknown layer", jws(HEADER, PAYLOAD.replace("{", "{\"layer\":\"site\","))),
        Arguments.of("whole overlay", jws(HEADER, PAYLOAD.replace("{", "{\"layer\":\"fleet\","))),
        Arguments.of(
            "every device's own",
            jws(HEADER, PAYLOAD.replace("\"config\"", "\"layer\":\"device\",\"settings\""))),
        Arguments.of("not in", Bench.layer("group/south", 9, "")),
        Arguments.of("other devices", jws(HEADER, PAYLOAD.replace("*", "gate-10"))),
        Arguments.of("size limit", jws(HEADER, PAYLOAD + " ".repeat(Envelope.MAX_BYTES))),
        Arguments.of("nested", jws("{\"a\":" + "[".repeat(30_000), PAYLOAD)),
        Arguments.of("nested", jws(HEADER, "{\"a\":".repeat(10_000))),
        Arguments.of("line 1", update(9, "a = " + "[".repeat(30_000))),
        Arguments.of("repeats a field", jws(HEADER, PAYLOAD.replace("{", "{\"version\":1,"))),
        Arguments.of("not one JSON object", jws(HEADER, PAYLOAD + PAYLOAD)),
        Arguments.of("\"version\"", jws(HEADER, PAYLOAD.replace("9", "9.5"))),
        Arguments.of("\"version\"", jws(HEADER, PAYLOAD.replace("9", "9".repeat(30)))),
        Arguments.of("\"devices\"", jws(HEADER, PAYLOAD.replace("[\"*\"]", "\"*\""))),
        Arguments.of("\"config\"", jws(HEADER, PAYLOAD.replace("\"\"", "null"))),
        Arguments.of("no trusted key", jws(HEADER, PAYLOAD.replace("{", "{\"trusted_keys\":[],"))),
        Arguments.of("no PEM", jws(HEADER, PAYLOAD.replace("{", "{\"trusted_keys\":[\"a.pub\"],"))),
        Arguments.of("update 9 line 2: encoder.qp must be", update(9, "[encoder]\nqp = 99")),
        Arguments.of("cannot set device.id", update(9, "device.id = 'x'")),
        Arguments.of("cannot set ota.trusted_keys", update(9, "ota.trusted_keys = []")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badUpdates")
  void aBadUpdateIsRejectedWithItsReasonAndChangesNothing(String reason, byte[] message)
      throws IOException {
    Bench bench = new Bench(folder);
    bench.deliver(bitrate(5, 800));
    byte[] stored = Files.readAllBytes(folder.resolve("state/ota/ledger"));

    UpdateState state = bench.deliver(message);
    assertEquals("rejected 5", bench.history().getLast());
    assertTrue(state.reason().contains(reason), state.reason());
    assertEquals(1, bench.applied.size());
    assertArrayEquals(stored, Files.readAllBytes(folder.resolve("state/ota/ledger")));
  }

  @Test
  void theClaimsThatJoseLibrariesAddAreIgnored() throws Exception {
    byte[] message =
        jws(
            "{\"typ\":\"JWT\",\"alg\":\"EdDSA\",\"kid\":\"a\"}",
            PAYLOAD.replace("{", "{\"iat\":1,\"exp\":2,"));
    assertEquals(Status.APPLIED, new Bench(folder).deliver(message).status());
  }

  @Test
  void withNoTrustedKeyUpdatesAreRefused() throws IOException {
    UpdateState state = new Bench(folder, "ota.trusted_keys=").deliver(bitrate(1, 800));
    assertEquals(Status.REJECTED, state.status());
    assertTrue(state.reason().contains("trusts no key"), state.reason());
    assertFalse(Files.exists(folder.resolve("state/ota")));
  }

  @Test
  void keysRotateOnlyWhenTheTrialPassesAndUntilTheLocalKeysChange() throws IOException {
    KeyPair next = SigningKeys.generate();
    Bench bench = new Bench(folder);
    assertEquals(
        Status.ROLLED_BACK, bench.deliver(rotation(1, "encoder.keyint = 13", next)).status());
    assertEquals(Status.REJECTED, bench.deliver(signedBy(next, 2)).status());

    bench.agent.offer(rotation(3, "", next), false);
    assertEquals(4, bench.deliver(signedBy(next, 4)).version());
    Bench restarted = new Bench(folder);
    assertEquals(List.of(SigningKeys.fingerprint(next.getPublic())), restarted.run(1).keys());
    assertEquals(Status.REJECTED, restarted.deliver(bitrate(5, 800)).status());

    KeyPair rescue = SigningKeys.generate();
    Path file =
        Files.writeString(folder.resolve("rescue.pub"), SigningKeys.toPem(rescue.getPublic()));
    Bench rescued = new Bench(folder, "ota.trusted_keys=" + file);
    assertEquals(Status.REJECTED, rescued.deliver(signedBy(next, 6)).status());
    assertEquals(Status.APPLIED, rescued.deliver(signedBy(rescue, 6)).status());
  }

  @Test
  void anUpdateSaysWhichOfItsKeysAreOverridden() throws IOException {
    Bench bench = new Bench(folder, "encoder.bitrate_kbps=300");
    assertEquals("--set overrides encoder.bitrate_kbps", bench.deliver(bitrate(1, 800)).reason());
    assertEquals(300, bench.kbps());
  }

  @Test
  void bothNamesOfTheAlgorithmWork() throws Exception {
    byte[] message = jws(HEADER.replace("EdDSA", "Ed25519"), PAYLOAD);
    assertEquals(Status.APPLIED, new Bench(folder).deliver(message).status());
  }

  @Test
  void aTrialFailsIfNoNextUpdateCouldArrive() throws IOException {
    Bench bench = new Bench(folder);
    bench.deafness = "nothing is heard";
    assertEquals(
        "update 1 failed: a next update could not arrive: nothing is heard",
        bench.deliver(bitrate(1, 800)).reason());
  }

  @Test
  void anUpdateThatMetAnOutageIsTriedAgainWhenItIsPushedAgain() throws IOException {
    Bench bench = new Bench(folder);
    bench.brokerDown = true;
    assertEquals(Status.ROLLED_BACK, bench.deliver(bitrate(1, 800)).status());

    Bench restarted = new Bench(folder);
    restarted.core.offer(bitrate(1, 800), Arrival.RETAINED);
    restarted.core.offer(bitrate(1, 800), Arrival.SHARED);
    assertEquals(Status.ROLLED_BACK, restarted.run(60).status());
    assertEquals(Status.APPLIED, restarted.deliver(bitrate(1, 800)).status());
  }

  @Test
  void anyOtherFailureIsRetriedOnlyOnRequestAndOnlyTwice() throws IOException {
    byte[] bad = update(1, "mqtt.url = '" + Bench.DEAD_BROKER + "'");
    Bench bench = new Bench(folder);
    bench.deliver(bad);
    bench.deliver(bad);
    assertEquals(List.of("factory 0", "trial 1", "rolled_back 0"), bench.history());

    for (int retry = 0; retry < 3; retry++) {
      bench.core.offer(bad, Arrival.RETRY);
      bench.run(60);
    }
    assertEquals(3, Collections.frequency(bench.history(), "trial 1"));
    assertEquals(
        "update 1 has had its 3 trials; sign it with a version above 1",
        bench.agent.state().reason());
  }

  @Test
  void aFloodIsBoundedAndTheUpdateAfterItArrives() throws IOException {
    Bench bench = new Bench(folder);
    for (int i = 0; i < 10_000; i++) {
      bench.agent.offer(("junk " + i).getBytes(UTF_8), false);
    }
    assertEquals(Status.APPLIED, bench.deliver(bitrate(1, 800)).status());
    assertTrue(bench.reports.size() < 40, "reports: " + bench.reports.size());
  }

  private static byte[] rotation(long version, String config, KeyPair to) {
    Update update = new Update(version, List.of("*"), config, Optional.of(List.of(to.getPublic())));
    return Envelope.sign(update, Bench.KEY.getPrivate()).bytes();
  }

  private static byte[] signedBy(KeyPair key, long version) {
    return Envelope.sign(new Update(version, List.of("*"), ""), key.getPrivate()).bytes();
  }
}
