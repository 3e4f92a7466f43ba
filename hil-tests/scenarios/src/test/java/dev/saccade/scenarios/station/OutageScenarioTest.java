package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.Topics;
import dev.saccade.station.receive.Receiver;
import dev.saccade.station.receive.ReceiverOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Store and forward, from the simulated camera to the MP4. {@code -Dcut=30} cuts for 30 s. */
class OutageScenarioTest {
  private static final int FPS = 10;
  private static final String SETTINGS =
      " --set spool.enabled=true --set mqtt.embed_gyro=true --set encoder.preset=fast"
          + " --set camera.width=64 --set camera.height=48 --set gyro.self_calibrate=false";
  private static final Duration CUT = Duration.ofSeconds(Integer.getInteger("cut", 4));

  @TempDir Path folder;
  private final AtomicReference<String> telemetry = new AtomicReference<>();

  @Test
  void aCutOfTheCamerasLinkLosesNoCapturedFrame() throws Exception {
    Path output = folder.resolve("gate.mp4");
    AtomicBoolean stop = new AtomicBoolean();
    Receiver.Summary summary;
    long starved;
    try (Mosquitto broker = Mosquitto.start();
        FaultProxy link = FaultProxy.to(broker.port());
        Connection watcher = Connection.open(mqtt(broker), "watcher");
        Program _ = Program.camera(folder, link.url(), SETTINGS)) {
      watcher.subscribe(Topics.of("gate").telemetry(), message -> telemetry.set(message.text()));
      Await.until("the camera has settled", () -> count(nextTelemetry(), "frames") > FPS);
      starved = -starvedFrames();
      Receiver receiver = new Receiver(ReceiverOptions.of(mqtt(broker), "gate", output));
      FutureTask<Receiver.Summary> run = new FutureTask<>(() -> receiver.run(stop::get));
      Thread.ofPlatform().name("receiver").start(run);
      try {
        Await.until("video flows", () -> receiver.summary().received() > 2 * FPS);
        link.cut();
        Thread.sleep(CUT); // The fault's length, and no wait for anything.
        link.heal();
        Await.until("live video is back", () -> receiver.summary().lost() > 0);
        Await.until(
            "the backlog is in",
            () -> receiver.summary().fromBacklog() >= receiver.summary().lost());
        // The count also has frames from before the receiver joined, so the file has the last word.
        Await.until("the gap is closed", () -> Mp4File.isUnbroken(output));
      } finally {
        stop.set(true);
        summary = run.get();
      }
      starved += starvedFrames();
    }

    Mp4File file = Mp4File.probe(output);
    long missing = Math.round(file.span() * FPS) + 1 - file.frameTimes().size();
    System.out.printf(
        "%s %s frames over %.1f s, %s missing%n",
        summary.inWords(), file.frameTimes().size(), file.duration(), missing);
    assertTrue(summary.lost() > 0 && file.span() > CUT.toSeconds(), summary.toString());
    assertEquals(summary.received() + summary.lost(), file.frameTimes().size());
    assertTrue(missing <= starved, missing + " frames are missing");
  }

  /** A busy machine may drop frames before the encoder, which no spool can bring back. */
  private long starvedFrames() {
    Object drops = nextTelemetry().get("drops");
    return count(drops, "camera") + count(drops, "encoder");
  }

  private Map<String, Object> nextTelemetry() {
    telemetry.set(null);
    Await.until("the camera reports", () -> telemetry.get() != null);
    try {
      return JSON.std.mapFrom(telemetry.get());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long count(Object fields, String name) {
    return ((Number) ((Map<?, ?>) fields).get(name)).longValue();
  }

  private static MqttSettings mqtt(Mosquitto broker) {
    return Settings.of("mqtt.url=" + broker.url()).mqtt();
  }
}
