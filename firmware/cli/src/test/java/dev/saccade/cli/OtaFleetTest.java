package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Heap;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Roll-outs, as an operator runs them. {@code -Dcameras=1000} is the long form. */
class OtaFleetTest extends OtaBench {
  private static final int CAMERAS = Integer.getInteger("cameras", 10);
  private static final String MASKS = "picture.masks = [[0.1, 0.1, 0.2, 0.2]]";
  private static final String FLEET = "--layer=fleet";

  private static String kbps(int rate) {
    return "encoder.bitrate_kbps = " + rate;
  }

  private void awaitApplied(String id, long version) {
    Await.until(
        id + " applies " + version,
        () -> {
          var state = cameras.agent(id).standing().last();
          return state.version() == version && state.status() == Status.APPLIED;
        });
  }

  /** Leaves "here" online and "away" stopped, both in the group north, and both seen. */
  private void startOneAndLoseOne() throws IOException {
    cameras.start("here", "device.groups=north");
    cameras.start("away", "device.groups=north");
    cameras.awaitListening();
    assertRows(
        ota("status", "--group=north"), 0, "away online 0 factory .*", "here online 0 factory .*");
    cameras.stop("away");
  }

  @Test
  void aGoodLayerGoesOutInStagesAndABadOneStopsAtTheFirstCamera() throws IOException {
    List<String> ids = IntStream.range(0, CAMERAS).mapToObj("cam-%04d"::formatted).toList();
    for (String id : ids) {
      cameras.start(id);
    }
    cameras.awaitListening();
    Path update = sign(1, kbps(800), FLEET);
    var thread = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = thread.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    Invocation good = ota("push", update, "--timeout=300");
    double seconds = (System.nanoTime() - start) / 1e9;
    allocated = thread.getCurrentThreadAllocatedBytes() - allocated;
    System.out.printf(
        "%d cameras: %.1f s, %.0f MB allocated by the push, %.0f MB of heap with the cameras%n",
        CAMERAS, seconds, allocated / 1e6, Heap.live() / 1e6);
    assertTrue(good.err().endsWith("update 1: " + CAMERAS + " applied\n"), good.err());
    assertTrue(
        good.err().contains("] 1 of " + CAMERAS + " applied, 0 failed, 0 waiting"), good.err());

    Invocation bad = ota("push", sign(2, SimulatedCameras.BAD_OVERLAY, FLEET));
    assertTrue(
        bad.err().contains("stage 1: 1 rolled back, " + (CAMERAS - 1) + " not sent"), bad.err());
    assertEquals(1, bad.exit());
    for (String id : ids) {
      assertEquals(800, cameras.settings(id).encoder().bitrateKbps());
    }
    assertRows(ota("withdraw", "--list", "--device=cam-0000"), 0, "cam-0000 fleet 1 \\w+ 0");
  }

  @Test
  void anOfflineCameraGetsEveryLayerAndAFleetWideChangeKeepsItsMasks() throws IOException {
    cameras.start("south");
    startOneAndLoseOne();
    assertRows(ota("push", sign(1, MASKS, "--layer=device", "--device=away")), 0, "away queued .*");
    Path north = sign(2, "encoder.keyint = 25", "--layer=group", "--group=north");
    assertRows(ota("push", north), 0, "away queued .*", "here applied");
    assertRows(
        ota("push", sign(3, kbps(800), FLEET)),
        0,
        "away queued .*",
        "here applied",
        "south applied");
    assertRows(
        ota("status", "--queued"),
        0,
        "away stopped 0 factory unknown \\dm \\S+ north device:1,group/north:2,fleet:3");

    cameras.start("away", "device.groups=north");
    cameras.start("new", "device.groups=north");
    for (String id : List.of("away", "new")) {
      Await.until(
          id + " has every layer",
          () ->
              cameras.settings(id).encoder().keyint() == 25
                  && cameras.settings(id).picture().masks().size() == (id.equals("away") ? 1 : 0));
      awaitApplied(id, 3);
    }
    String shown = ota("show", "--device=away").out();
    assertTrue(shown.contains("\nencoder.keyint = 25  # group north layer 2 line 1\n"), shown);
    assertTrue(shown.contains("]]  # device layer 1 line 1\n"), shown);
    ota("push", north, "--group=nort").assertRefused("unknown group \"nort\": no device names it");
  }

  @Test
  void aPushNeverUndoesOrFailsOnANewerUpdate() throws IOException {
    startOneAndLoseOne();
    Path five = sign(5, kbps(500), "--device=*");
    assertRows(ota("push", five), 0, "away queued .*", "here applied");
    assertRows(
        ota("push", sign(6, kbps(600), "--device=away,here")), 0, "away queued .*", "here applied");

    assertRows(
        ota("push", five), 0, "away superseded .* update 6", "here superseded it runs update 6");
    cameras.start("away");
    awaitApplied("away", 6);
  }

  @Test
  void whatNoCameraHasPassedGoesFleetWideOnlyByForceAndCanBeWithdrawn() throws IOException {
    startOneAndLoseOne();
    cameras.stop("here");
    Path update = sign(1, kbps(800), FLEET);
    assertRows(ota("push", update), 1, "away not_sent .*--force.*", "here not_sent .*");
    assertRows(ota("withdraw"), 0);

    assertRows(ota("push", update, "--force"), 0, "away queued .*", "here queued .*");
    assertRows(ota("withdraw", "--device=here"), 0, "here fleet 1 \\w+ 1");
    assertRows(ota("withdraw", "--version=1"), 0, "all fleet 1 \\w+ 2", "away fleet 1 \\w+ 1");
    assertRows(ota("withdraw"), 0);
  }

  @Test
  void aDryRunAConfigCheckAndTheStatusShowTroubleAhead() throws IOException {
    cameras.start("strict", "encoder.qp_min=40");
    startOneAndLoseOne();
    Path update = sign(1, "encoder.qp_max = 30", FLEET);
    assertRows(
        ota("push", update, "--dry-run"),
        1,
        "away would_queue .*",
        "here would_try encoder.qp_max: \\d+ -> 30",
        "strict would_reject .*qp_min must not be above.*");
    assertRows(ota("withdraw"), 0);
    assertEquals(0, cameras.agent("here").standing().last().highestVersion());

    assertRows(ota("push", update, "--group=north"), 0, "away queued .*", "here applied");
    Files.writeString(cameras.fileOf("here"), "encoder.qp_min = 40", StandardOpenOption.APPEND);
    Invocation.of("config", "check", cameras.fileOf("here"))
        .assertRefused("fleet layer 1 no longer fits");

    cameras.breakDown("strict");
    Await.until("the fault shows", () -> ota("status", "--health=fault").out().contains("strict"));
    assertRows(
        ota("status", "--health=fault"),
        0,
        "strict online 0 factory fault now \\S+ - - camera: no frame");
  }

  @Test
  void aRolledBackUpdateGetsAnotherTrialOnlyOnRequest() throws IOException {
    cameras.start("here");
    cameras.awaitListening();
    Path update = sign(1, SimulatedCameras.BAD_OVERLAY, "--device=here");
    for (String option : List.of("--stages=1", "--stages=1", "--retry")) {
      assertRows(ota("push", update, option), 1, "here rolled_back update 1 failed: no such mode");
    }
    assertEquals(2, cameras.agent("here").standing().layers().getFirst().trials());
  }

  @Test
  void anUpdateThatOnlyMetAnOutageIsRetriedByPushingItAgain() throws IOException {
    cameras.start("here", "ota.trial_timeout_s=0.1");
    cameras.awaitListening();
    cameras.cutOff("here");
    Path update = sign(1, kbps(800), FLEET);
    assertRows(ota("push", update), 1, "here rolled_back .*the broker did not answer.*");

    cameras.stop("here");
    cameras.start("here");
    cameras.awaitListening();
    assertRows(ota("push", update), 0, "here applied");
  }
}
