package dev.saccade.station.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Topics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.UpdateState;
import dev.saccade.station.fleet.Outcome.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RolloutTest {
  private static final String GOOD = "encoder.bitrate_kbps = 800";
  private static final List<Share> STAGES = Stream.of("1", "10%", "50%").map(Share::parse).toList();

  @TempDir Path folder;

  private final List<Integer> appliedAtStageEnds = new ArrayList<>();
  private Mosquitto broker;
  private SimulatedFleet devices;
  private Fleet fleet;

  @BeforeEach
  void start() throws Exception {
    broker = Mosquitto.start();
    devices = new SimulatedFleet(folder, broker.url());
    retain(Topics.of("junk").configState(), "[[[");
    fleet = Fleet.connect(Settings.of("mqtt.url=" + broker.url()).mqtt());
  }

  @AfterEach
  void stop() throws IOException {
    fleet.close();
    devices.close();
    broker.close();
  }

  @Test
  void twoHundredDevicesTakeAGoodUpdateInStagesAndABadOneStopsAtTheFirst() throws Exception {
    List<String> ids = IntStream.range(0, 200).mapToObj("cam-%03d"::formatted).toList();
    ids.forEach(devices::start);

    Rollout.Result good = push(devices.sign(1, GOOD, "*"), "0");
    assertEquals("update 1: 200 applied", FleetText.summary(good));
    assertEquals(List.of(1, 20, 100, 200), appliedAtStageEnds);

    Rollout.Result bad = push(devices.sign(2, SimulatedFleet.BAD_OVERLAY, "*"), "0");
    assertEquals(
        "update 2 stopped at stage 1: 1 rolled back, 199 not sent", FleetText.summary(bad));
    assertEquals(
        new Outcome("cam-000", Kind.ROLLED_BACK, "update 2 failed: no such mode"),
        bad.outcomes().getFirst());
    for (String id : ids) {
      assertEquals(800, devices.agent(id).settings().encoder().bitrateKbps());
      assertEquals(id.equals("cam-000") ? 2 : 1, devices.agent(id).state().highestVersion());
    }
  }

  @Test
  void devicesThatAreAwayOrNewGetOnlyAnUpdateThatPassed() throws Exception {
    devices.start("here");
    devices.start("away");
    devices.awaitOnline(fleet);
    devices.stop("away");
    Await.until("it has left", () -> !fleet.device("away").isOnline());

    assertEquals(
        "update 1: 1 applied, 1 queued", FleetText.summary(push(devices.sign(1, GOOD, "*"), "0")));
    assertEquals(1, push(devices.sign(2, SimulatedFleet.BAD_OVERLAY, "*"), "0").stoppedAtStage());
    for (String id : List.of("away", "new")) {
      devices.start(id);
      Await.until(
          id + " applies it",
          () -> devices.agent(id).state().status() == UpdateState.Status.APPLIED);
      assertEquals(1, devices.agent(id).state().highestVersion());
    }
  }

  @Test
  void aStoppedRolloutGoesOnUnderAHigherThreshold() throws Exception {
    devices.start("a");
    devices.start("b", "ota.trusted_keys=");
    devices.start("c");
    Envelope update = devices.sign(1, GOOD, "a", "b", "c");

    assertEquals(
        "update 1 stopped at stage 2: 1 applied, 1 rejected, 1 not sent",
        FleetText.summary(push(update, "49%")));
    assertEquals("update 1: 2 applied, 1 rejected", FleetText.summary(push(update, "1")));
    assertEquals(
        """
        DEVICE  LINK    VERSION  STATUS    REASON
        a       online  1        applied
        b       online  0        rejected  this device trusts no key; set ota.trusted_keys in its own file
        c       online  1        applied
        """,
        FleetText.table(fleet.devices()));
  }

  @Test
  void aSilentDeviceFailsItsStageAndHostileTextStaysText() throws Exception {
    String state = "{\"version\":1,\"status\":\"applied\",\"reason\":\"\\u001b[2J\\nforged\"}";
    retain(Topics.of("mute").status(), "online");
    retain(Topics.of("mute").configState(), state);
    Await.until(
        "it is known",
        () -> fleet.device("mute").isOnline() && fleet.device("mute").settings().isPresent());

    Rollout.Plan plan =
        new Rollout.Plan(List.of(), STAGES, Share.parse("0"), Duration.ofMillis(200));
    Rollout.Result result = Rollout.run(fleet, devices.sign(2, GOOD, "*"), plan, _ -> {});
    assertEquals("update 2 stopped at stage 1: 1 no answer", FleetText.summary(result));
    assertTrue(FleetText.table(fleet.devices()).matches("(\\P{Cntrl}+\n){2}"));
  }

  private Rollout.Result push(Envelope update, String maxFailures) throws Exception {
    devices.awaitOnline(fleet);
    Rollout.Plan plan =
        new Rollout.Plan(List.of(), STAGES, Share.parse(maxFailures), Duration.ofMinutes(2));
    return Rollout.run(
        fleet,
        update,
        plan,
        progress -> {
          if (progress.waiting() == 0) {
            appliedAtStageEnds.add(progress.applied());
          }
        });
  }

  private void retain(String topic, String text) {
    try (Connection forger = Connection.open(Settings.of("mqtt.url=" + broker.url()).mqtt(), "f")) {
      assertTrue(forger.awaitConnected(Duration.ofMinutes(1)));
      assertTrue(forger.publish(topic, text.getBytes(UTF_8), Delivery.RETAINED).join());
    }
  }
}
