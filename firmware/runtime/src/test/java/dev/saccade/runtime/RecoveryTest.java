package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.runtime.Watcher.Fields;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Stages that die, hang or fall silent, in a whole device. */
class RecoveryTest extends DeviceBench {
  private final Semaphore wake = new Semaphore(0);

  @AfterEach
  void wakeWhatHangs() {
    wake.release(100);
  }

  @Test
  void aSilentCameraIsReopenedAndReported() throws Exception {
    start("camera.timeout_ms = 400");
    watcher.awaitMoreFrames(3);
    hardware.silent = format -> true;
    Fields fault = watcher.await("events", event -> event.has("reason", "no frame for 0.4 s"));
    watcher.awaitTelemetry(t -> t.has("healthy", false));
    hardware.silent = format -> false;
    watcher.awaitEvent("recovered", "camera");
    watcher.awaitMoreFrames(3);
    watcher.awaitTelemetry(t -> t.has("healthy", true));
    Fields last = stop();

    assertEquals("camera", fault.text("stage"));
    assertTrue(last.number("restarts.camera") >= 1);
    assertEquals(1, hardware.encodersOpened.get());
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void aCameraThatIsMissingAtStartIsUsedOnceItIsPluggedIn() throws Exception {
    hardware.unplugged = true;
    start();
    assertEquals("no such device", watcher.awaitEvent("fault", "camera").text("reason"));
    Await.until("the light blinks", () -> hardware.led.size() > 3);
    hardware.unplugged = false;
    watcher.awaitTelemetry(t -> t.number("frames") > 0 && t.has("healthy", true));
    watcher.awaitTelemetry(t -> true);

    assertTrue(hardware.led.getLast());
    stop();
    assertFalse(hardware.led.getLast());
  }

  @Test
  void anEncoderThatDiesIsReplacedAndTheStreamStillDecodes() throws Exception {
    start();
    watcher.awaitMoreFrames(3);
    hardware.beforeEncode =
        () -> {
          hardware.beforeEncode = () -> {};
          throw new OutOfMemoryError("Java heap space");
        };
    Fields fault = watcher.awaitEvent("fault", "encoder");
    watcher.awaitEvent("recovered", "encoder");
    watcher.awaitMoreFrames(3);
    Fields last = stop();

    assertTrue(fault.text("reason").contains("OutOfMemoryError"));
    assertEquals(1, hardware.camerasOpened.get());
    assertTrue(last.number("drops.restart") >= 1);
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void aHungEncoderIsReplacedAndSendsNothingWhenItWakes() throws Exception {
    start("device.stage_timeout_ms = 500");
    watcher.awaitMoreFrames(3);
    hardware.beforeEncode =
        () -> {
          hardware.beforeEncode = () -> {};
          wake.acquireUninterruptibly();
        };
    Await.until("the encoder hangs", wake::hasQueuedThreads);
    watcher.awaitEvent("recovered", "encoder");
    watcher.awaitMoreFrames(3);
    wake.release();
    watcher.awaitMoreFrames(5);
    Fields last = stop();

    watcher.await("events", event -> event.has("reason", "no frame coded for 0.5 s"));
    List<Long> times = watcher.units.stream().map(unit -> unit.info().captureNanos()).toList();
    assertEquals(times.stream().sorted().toList(), times);
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(WIDTH, HEIGHT);
  }

  @Test
  void theFirstFramesMayOutlastTheTimeout() throws Exception {
    hardware.beforeEncode = wake::acquireUninterruptibly;
    start("device.stage_timeout_ms = 250");
    // The first key frame, and then the first predicted one.
    for (int frame = 0; frame < 2; frame++) {
      Await.until("it codes", () -> wake.availablePermits() == 0 && wake.hasQueuedThreads());
      long start = System.nanoTime();
      watcher.awaitTelemetry(t -> System.nanoTime() - start > 1_200_000_000L);
      wake.release();
    }
    Fields slow = watcher.awaitTelemetry(t -> t.number("frames") == 2);
    hardware.beforeEncode = () -> {};
    wake.release();

    assertEquals(0, slow.number("restarts.encoder"));
    assertEquals(0, slow.number("drops.restart"));
  }

  @Test
  void whatAReplacedStageHeldIsReleasedOnce() throws Exception {
    start();
    watcher.awaitMoreFrames(3);
    assertEquals(0, hardware.collections.get());

    hardware.unplugged = true;
    watcher.awaitTelemetry(t -> t.number("restarts.camera") >= 4);
    hardware.unplugged = false;
    watcher.awaitEvent("recovered", "camera");
    assertEquals(1, hardware.collections.get());
    assertTrue(hardware.opened.get(0).refersTo(null), "the first camera is still held");

    hardware.beforeEncode =
        () -> {
          hardware.beforeEncode = () -> {};
          throw new IllegalStateException("broken");
        };
    watcher.awaitEvent("recovered", "encoder");
    assertEquals(2, hardware.collections.get());
    assertTrue(hardware.opened.get(1).refersTo(null), "the first encoder is still held");
  }

  @Test
  void aStageThatHangsEveryTimeEndsTheProcess() throws Exception {
    start("device.stage_timeout_ms = 250");
    watcher.awaitTelemetry(t -> t.number("frames") > 3);
    hardware.beforeEncode = wake::acquireUninterruptibly;

    Throwable thrown = assertThrows(ExecutionException.class, this::awaitEnd).getCause();
    assertTrue(thrown.getMessage().startsWith("the encoder hangs each time"), thrown.toString());
  }

  @Test
  void aGyroThatFailsForGoodCostsNoVideoAndLittleLog() throws Exception {
    start("device.restart_delay_ms = 1");
    watcher.awaitTelemetry(t -> t.has("gyro.state", "ok"));
    hardware.gyroDead = true;
    Fields failed = watcher.awaitTelemetry(t -> t.number("restarts.gyro") > 15);
    watcher.awaitMoreFrames(3);

    assertEquals("failed", failed.text("gyro.state"));
    assertTrue(failed.has("healthy", true));
    assertEquals(6, hardware.log.stream().filter(line -> line.startsWith("gyro: ")).count());

    hardware.gyroDead = false;
    watcher.awaitEvent("recovered", "gyro");
    assertEquals(1, hardware.camerasOpened.get());
    assertEquals(1, hardware.encodersOpened.get());
  }

  @Test
  void systemdsWatchdogIsFedOnlyWhileThePipelineIsHealthy() throws Exception {
    Path socket = folder.resolve("notify");
    try (DatagramListener systemd = new DatagramListener(socket)) {
      hardware.environment.put("NOTIFY_SOCKET", socket.toString());
      hardware.environment.put("WATCHDOG_USEC", "80000");
      List<String> heard = systemd.messages;
      start();
      Await.until("it is fed", () -> Collections.frequency(heard, "WATCHDOG=1") > 3);

      hardware.unplugged = true;
      String sick = "STATUS=camera: no such device";
      Await.until("the fault is told", () -> heard.contains(sick));
      watcher.awaitTelemetry(t -> t.number("restarts.camera") >= 5);
      assertEquals(sick, heard.getLast());

      hardware.unplugged = false;
      Await.until("it is fed again", () -> heard.lastIndexOf("WATCHDOG=1") > heard.indexOf(sick));
      stop();
      Await.until("the stop is told", () -> heard.getLast().equals("STOPPING=1"));
      assertEquals("READY=1", heard.getFirst());
    }
  }

  private List<String> files() {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.map(path -> path + " " + path.toFile().lastModified()).sorted().toList();
    } catch (IOException | UncheckedIOException changing) {
      return List.of("changing at " + System.nanoTime());
    }
  }

  @Test
  void inSteadyStateNothingIsWrittenToDisk() throws Exception {
    start("spool.enabled = true", "encoder.keyint = 10");
    watcher.awaitMoreFrames(1);

    // At first, what was coded before the connection stood may go to the spool.
    // The window spans three of its segments, so a write for each could not slip between two looks.
    Await.until(
        "a hundred frames pass with no file touched",
        () -> {
          List<String> before = files();
          watcher.awaitMoreFrames(100);
          return before.equals(files());
        });
  }

  @Test
  void videoGoesOnWhenNothingCanBeWritten() throws Exception {
    // Unlike a folder's mode, this also stops root.
    Files.writeString(folder.resolve("state"), "");
    start("spool.enabled = true");
    watcher.awaitMoreFrames(3);
    awaitControlConnection();
    broker.restart();
    watcher.awaitTelemetry(t -> t.number("reconnects") > 0 && t.number("fps") > 0);

    assertEquals(1, hardware.encodersOpened.get());
    assertEquals(1, hardware.camerasOpened.get());
  }
}
