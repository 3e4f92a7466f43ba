package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Delivery;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.runtime.Watcher.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Signed updates, from the broker to the stages and back. */
class UpdateTest extends DeviceBench {
  private static final KeyPair KEYS = SigningKeys.generate();

  /** A trial that is to pass gets all the time that a busy machine needs. */
  private static final int PATIENT = 60;

  private static final int BRIEF = 1;
  private static final int ROOM_TO_RECONNECT = 3;

  private void startTrusting(int trialSeconds, String... more) throws IOException {
    Files.writeString(folder.resolve("fleet.pem"), SigningKeys.toPem(KEYS.getPublic()));
    start(
        "camera.timeout_ms = " + (trialSeconds == BRIEF ? 300 : 5000),
        "ota.trusted_keys = ['fleet.pem']",
        "ota.trial_healthy_s = 0.3",
        "ota.trial_timeout_s = " + trialSeconds,
        String.join("\n", more));
    watcher.awaitTelemetry(t -> t.number("frames") > 3);
  }

  private void push(int version, String... lines) {
    Update update = new Update(version, List.of("cam"), String.join("\n", lines));
    byte[] signed = Envelope.sign(update, KEYS.getPrivate()).bytes();
    watcher.publish("config/set", signed, Delivery.RETAINED);
  }

  private Fields awaitState(String status) {
    return watcher.await("config/state", state -> state.has("status", status));
  }

  private void assertOpened(int cameras, int encoders) {
    assertEquals(cameras, hardware.camerasOpened.get(), "cameras opened");
    assertEquals(encoders, hardware.encodersOpened.get(), "encoders opened");
  }

  @Test
  void bitrateKeyFrameIntervalAndDetectionChangeWithNoLostFrame() throws Exception {
    startTrusting(PATIENT);
    long keyFrames = watcher.keyFrames();
    Fields before = watcher.awaitTelemetry(t -> true);
    push(1, "encoder.bitrate_kbps = 400", "encoder.keyint = 5", "detection.enabled = false");
    assertEquals(1, awaitState("applied").number("version"));
    Await.until("key frames come often", () -> watcher.keyFrames() >= keyFrames + 2);
    Fields last = stop();

    assertOpened(1, 1);
    assertTrue(hardware.encoderCalls.contains("setBitrate 400"), hardware.encoderCalls.toString());
    assertEquals(1, last.number("settings_version"));
    assertEquals(0, last.number("drops.restart"));
    assertEquals(before.number("drops.offline"), last.number("drops.offline"));
    long span = watcher.units.getLast().sequence() - watcher.units.getFirst().sequence();
    assertEquals(span + 1, watcher.units.size());
    assertEquals(List.of("online", "stopped"), watcher.texts("status"));
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void aNewSizeRestartsCameraAndEncoderButNotTheLinkAndSurvivesARestart() throws Exception {
    startTrusting(PATIENT);
    push(7, "camera.width = 128");
    awaitState("applied");
    assertOpened(2, 2);
    assertEquals(List.of("online"), watcher.texts("status"));
    stop();
    Ffmpeg.pictureSizes(watcher.video());

    startTrusting(PATIENT);
    Fields again = watcher.awaitTelemetry(t -> true);
    assertEquals(128, again.number("width"));
    assertEquals(7, again.number("settings_version"));
    assertOpened(3, 3);
    long trials =
        watcher.json("config/state").stream().filter(s -> s.has("status", "trial")).count();
    assertEquals(1, trials, "the retained update is applied once");
  }

  @Test
  void aNewPresetRestartsOnlyTheEncoder() throws Exception {
    startTrusting(PATIENT);
    push(1, "encoder.preset = 'fast'");
    awaitState("applied");
    Fields last = stop();

    assertOpened(1, 2);
    assertEquals("fast", last.text("preset"));
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void aNewBrokerRestartsOnlyTheLink() throws Exception {
    try (Mosquitto other = Mosquitto.start();
        Watcher there = new Watcher(other.url())) {
      startTrusting(PATIENT);
      push(1, "mqtt.url = '" + other.url() + "'");
      there.await("config/state", state -> state.has("status", "applied"));
      there.awaitMoreFrames(3);
      stop();

      assertOpened(1, 1);
      Await.until("the device has left", () -> there.texts("status").contains("stopped"));
      there.assertAllDecodes(WIDTH, HEIGHT);
    }
  }

  @Test
  void anUpdateToADeadBrokerPortIsRolledBackAndReported() throws Exception {
    try (FaultProxy dead = FaultProxy.to(broker.port())) {
      dead.cut();
      startTrusting(BRIEF);
      push(1, "mqtt.url = '" + dead.url() + "'");
      Fields state = awaitState("rolled_back");
      watcher.awaitMoreFrames(10);

      assertEquals(0, state.number("version"));
      assertTrue(state.text("reason").contains("the broker did not answer"), state.toString());
      assertEquals(List.of("online", "stopped", "online"), watcher.texts("status"));
      assertEquals("rolled_back", watcher.json("config/state").getLast().text("status"));
    }
  }

  @Test
  void anUpdateToACameraModeWithNoFramesIsRolledBackAndReported() throws Exception {
    hardware.silent = format -> format.width() == 320;
    startTrusting(BRIEF);
    push(1, "camera.width = 320");
    Fields state = awaitState("rolled_back");
    Fields after = watcher.awaitTelemetry(t -> t.has("healthy", true) && t.number("fps") > 0);

    assertTrue(state.text("reason").contains("no steady frames"), state.toString());
    assertEquals(WIDTH, after.number("width"));
    assertEquals(0, after.number("settings_version"));
  }

  @Test
  void onACardThatCannotBeWrittenAnUpdateIsRejectedAndVideoGoesOn() throws Exception {
    Files.writeString(folder.resolve("state"), "");
    startTrusting(PATIENT);
    push(1, "camera.width = 128");

    assertTrue(awaitState("rejected").text("reason").startsWith("cannot store update 1"));
    watcher.awaitMoreFrames(3);
    assertOpened(1, 1);
  }

  @Test
  void aLoginThatCannotHearTheNextUpdateIsRolledBack() throws Exception {
    watcher.close();
    broker.close();
    broker =
        Mosquitto.builder()
            .user("deaf", "secret")
            .line("allow_anonymous true")
            .acl(
                "topic readwrite #\nuser deaf\ntopic readwrite #\ntopic deny saccade/+/config/set\n")
            .start();
    watcher = new Watcher(broker.url());
    startTrusting(ROOM_TO_RECONNECT);
    push(1, "mqtt = {username = 'deaf', password = 'secret'}");

    assertEquals(
        "update 1 failed: a next update could not arrive: the broker delivers nothing on saccade/cam/config/set; check its ACL",
        awaitState("rolled_back").text("reason"));
  }

  @Test
  void aTrialThatLowersTheSpoolsLimitDeletesNothingUntilItHasPassed() throws Exception {
    Path spool = Files.createDirectories(folder.resolve("state/spool"));
    Path released = Path.of(System.getProperty("saccade.checkout"), "hil-tests/released/1da880c");
    byte[] segment = Files.readAllBytes(released.resolve("state/spool/000000000000-still.segment"));
    Path oldest =
        Files.write(spool.resolve("000000000000-still.segment"), Arrays.copyOf(segment, 1_500_000));
    hardware.silent = format -> format.width() == 320;
    startTrusting(BRIEF, "spool.enabled = true");
    push(1, "spool.max_mb = 1", "camera.width = 320");
    awaitState("rolled_back");
    stop();
    assertTrue(Files.exists(oldest));

    startTrusting(PATIENT, "spool.enabled = true");
    push(2, "spool.max_mb = 1");
    awaitState("applied");
    Await.until("the spool has shrunk", () -> Files.notExists(oldest));
  }

  @Test
  void aStoredUpdateThatTheOwnFileMakesUnusableDoesNotStopTheDevice() throws Exception {
    startTrusting(PATIENT, "mqtt.username = 'cam'");
    push(1, "mqtt.password = 'secret'", "camera.width = 128");
    awaitState("applied");
    stop();

    startTrusting(PATIENT);
    assertTrue(awaitState("rejected").text("reason").contains("runs without mqtt.password: "));
    watcher.awaitTelemetry(t -> t.number("width") == 128);
  }

  @Test
  void afterALongOutageTheFallbackBrokerIsUsedUntilTheUsualOneReturns() throws Exception {
    try (Mosquitto spare = Mosquitto.start();
        Watcher there = new Watcher(spare.url())) {
      startTrusting(
          PATIENT, "mqtt.fallback_url = '" + spare.url() + "'", "mqtt.fallback_after_s = 1");
      broker.stop();
      there.await("config/health", health -> health.text("problem").contains("fallback"));
      Update update = new Update(1, List.of("cam"), "encoder.keyint = 5");
      there.publish(
          "config/set", Envelope.sign(update, KEYS.getPrivate()).bytes(), Delivery.RETAINED);
      there.await("config/state", state -> state.has("status", "applied"));
      there.awaitMoreFrames(3);

      broker.restart();
      awaitState("applied");
      watcher.awaitMoreFrames(3);
    }
  }
}
