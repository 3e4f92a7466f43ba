package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.hal.Health;
import dev.saccade.runtime.Watcher.Fields;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Too few bits, too little CPU, too much heat and too thin a link. */
class OverloadTest extends DeviceBench {
  @Test
  void twentyKilobitsLowersTheFrameRateAndSaysWhy() throws Exception {
    start(
        "camera.width = 720",
        "camera.height = 576",
        "sim.profile = 'vibration'",
        "encoder.preset = 'fast'",
        "encoder.bitrate_kbps = 20");
    Fields limit = watcher.await("events", event -> event.has("limited_by", "bitrate"));
    watcher.awaitMoreFrames(3);
    Fields last = stop();

    assertTrue(limit.text("reason").startsWith("20 kbit/s is too little"), limit.toString());
    assertTrue(hardware.log.contains("video: " + limit.text("reason")), hardware.log.toString());
    assertTrue(last.number("drops.bitrate") > last.number("frames") / 4, last.toString());
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(720, 576);
  }

  @Test
  void anEncoderSlowerThanTheCameraLowersItsEffortAndDropsCountedFrames() throws Exception {
    hardware.beforeEncode = () -> LockSupport.parkNanos(30_000_000);
    start("camera.fps = 120");
    Fields slow =
        watcher.awaitTelemetry(t ->
            t.has("effort", 0)
                && t.number("drops.encoder") > 120
                && t.text("note").contains("slower than the camera"));
    hardware.beforeEncode = () -> {};
    Fields last = stop();

    assertEquals("encoder", slow.text("limited_by"));
    assertTrue(hardware.encoderCalls.contains("setEffort 0"));
    for (Fields telemetry : watcher.json("telemetry")) {
      double inside =
          telemetry.number("captured")
              - telemetry.number("frames")
              - telemetry.number("dropped_frames");
      assertTrue(inside < 60, inside + " frames are waiting");
    }
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void aHotBoardLowersTheEffort() throws Exception {
    hardware.reading = new Health.Reading(83.0, false, false, null);
    start("camera.fps = 10");
    Fields hot = watcher.awaitTelemetry(t -> t.has("limited_by", "heat"));
    watcher.awaitMoreFrames(1);

    assertTrue(hot.number("effort") < 3);
    assertTrue(hardware.encoderCalls.stream().anyMatch(call -> call.startsWith("setEffort")));
  }

  @Test
  void onALinkOfHalfTheBitrateTheBitrateFollowsAndFramesAreFreshAgain() throws Exception {
    try (FaultProxy link = FaultProxy.to(broker.port())) {
      start(
          "mqtt.url = '" + link.url() + "'",
          "encoder.bitrate_kbps = 600",
          "sim.noise = 8.0",
          "device.telemetry_interval_ms = 500");
      watcher.awaitTelemetry(t -> t.number("bitrate_kbps") > 450);
      link.throttle(300);
      Fields lowered = watcher.awaitTelemetry(t -> t.number("target_kbps") < 300);
      watcher.awaitMoreFrames(30);
      Await.until("frames are fresh", () -> watcher.ageMillis < 500);
      link.heal();
      Fields last = stop();

      assertEquals("link", lowered.text("limited_by"));
      assertTrue(
          hardware.encoderCalls.stream().anyMatch(call -> call.matches("setBitrate [12]?.?.")));
      assertEquals(0, last.number("reconnects"));
      assertEveryFrameIsAccountedFor(last);
      watcher.assertAllDecodes(WIDTH, HEIGHT);
    }
  }
}
