package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Health;
import dev.saccade.link.VideoUnit;
import dev.saccade.runtime.Watcher.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceTest extends DeviceBench {
  private String replayOf(int frames, String pixelFormat) throws IOException {
    Path video = folder.resolve("clip.y4m");
    String source = "testsrc2=size=%dx%d:rate=30".formatted(WIDTH, HEIGHT);
    Ffmpeg.run(
        "-f", "lavfi", "-i", source, "-frames:v", "" + frames, "-pix_fmt", pixelFormat, "" + video);
    return "camera.source = 'replay:" + video + "'";
  }

  @Test
  void publishesVideoThatDecodesAndThenStopped() throws Exception {
    start();
    watcher.awaitMoreFrames(15);
    Fields last = stop();

    assertEquals(List.of("online", "stopped"), watcher.texts("status"));
    assertEquals(watcher.units.size(), last.number("frames"));
    assertEquals(watcher.video().length, last.number("bytes"));
    assertEveryFrameIsAccountedFor(last);
    watcher.assertAllDecodes(WIDTH, HEIGHT);
    Await.until(
        "the device's threads have ended",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("saccade-")));
  }

  @Test
  void telemetryHoldsEveryFigureThatTheManualLists() throws Exception {
    hardware.reading = new Health.Reading(51.5, false, false, 3_000_000_000L);
    start("gyro.axes = 'x,y,z'", "gyro.focal_length_px = 120.0", "spool.enabled = true");
    Fields seen =
        watcher.awaitTelemetry(t ->
            t.has("global_vector.source", "gyro")
                && t.number("qp") > 0
                && t.get("site") != null
                && t.has("gyro.state", "ok"));

    Path page = Path.of(System.getProperty("saccade.checkout"), "docs", "device.md");
    String section = Files.readString(page).split("## Telemetry", -1)[1].split("\n##", -1)[0];
    List<String> names =
        section
            .lines()
            .filter(line -> line.startsWith("| `"))
            .flatMap(row -> Pattern.compile("`(.+?)`").matcher(row.split("\\|", -1)[1]).results())
            .map(name -> name.group(1))
            .filter(name -> !name.endsWith("note") && !name.equals("stabiliser.reason"))
            .toList();
    names.forEach(name -> assertNotNull(seen.get(name), name + " in " + seen));
    for (String field : seen.map().keySet()) {
      assertTrue(section.contains("`" + field), field + " is not in the manual");
    }
    assertEquals(51.5, seen.number("temperature_c"));
    assertEquals(3000, seen.number("memory_available_mb"));
    assertTrue(seen.number("resident_mb") > seen.number("heap_mb") / 2);
  }

  @Test
  void startsOnTheCalibrationThatAnEarlierRunStored() throws Exception {
    Files.writeString(
        Files.createDirectory(folder.resolve("state")).resolve("calibration.toml"),
        """
        format = 1
        width = 320
        [values.gyro]
        focal_length_px = 300.0
        axes = "y,-x,z"
        time_offset_ms = 0.0
        bias = [0.0, 0.0, 0.0]
        readout_ms = 0.0
        distortion = 0.0
        """);
    start("sim.profile = 'still'");
    Fields seen = watcher.awaitTelemetry(t -> t.get("gyro.axes") != null);

    assertEquals("y,-x,z", seen.text("gyro.axes"));
    assertEquals(150, seen.number("gyro.focal_length_px"));
  }

  @Test
  void withoutAGyroTheGlobalVectorComesFromTheImage() throws Exception {
    start("gyro.enabled = false", "sim.profile = 'pan'");
    Fields seen = watcher.awaitTelemetry(t -> Math.abs(t.number("global_vector.x")) > 0);

    assertEquals("image", seen.text("global_vector.source"));
    assertEquals("absent", seen.text("gyro.state"));
    assertFalse(seen.map().containsKey("temperature_c"));
  }

  @Test
  void aReplayWaitsForABrokerThatIsDownAtStartAndEndsTheRun() throws Exception {
    try (FaultProxy link = FaultProxy.to(broker.port())) {
      link.acceptAndDrop();
      start(replayOf(12, "yuv420p"), "mqtt.url = '" + link.url() + "'");
      Await.until("the device has tried again", () -> link.accepted() >= 3);
      link.heal();
      awaitEnd();
      Fields last = stop();

      assertEquals(12, last.number("captured"));
      assertEquals(0, last.number("drops.offline"));
      assertEveryFrameIsAccountedFor(last);
      watcher.assertAllDecodes(WIDTH, HEIGHT);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"balanced", "quality"})
  void anUnpacedReplayLosesNothingAndGivesTheSamePicturesEachTime(String preset) throws Exception {
    String replay = replayOf(20, "yuv420p");
    for (int run = 1; run <= 2; run++) {
      start(replay, "camera.paced = false", "encoder.preset = '" + preset + "'");
      awaitEnd();
      int frames = 20 * run;
      Await.until("every frame has arrived", () -> watcher.units.size() == frames);
    }

    byte[] both = Ffmpeg.decode(watcher.video());
    int half = 20 * WIDTH * HEIGHT * 3 / 2;
    assertArrayEquals(Arrays.copyOf(both, half), Arrays.copyOfRange(both, half, both.length));
    assertEquals(preset.equals("quality"), watcher.units.getFirst().info().reordered());
  }

  @Test
  void aSourceThatCannotBeUsedEndsTheRunBeforeTheBrokerHearsOfIt() throws Exception {
    start(replayOf(2, "yuv422p"));

    Throwable thrown = assertThrows(ExecutionException.class, this::awaitEnd).getCause();
    assertInstanceOf(InputException.class, thrown);
    assertTrue(thrown.getMessage().contains("422"), thrown.getMessage());
    assertEquals(List.of(), hardware.log);
  }

  @Test
  void movingObjectsRaiseMotionWithBoxesAndStoppingLowersIt() throws Exception {
    start(
        "camera.width = 480",
        "camera.height = 272",
        "sim.profile = 'still'",
        "detection.off_after_ms = 600000");
    Fields event = watcher.await("events", e -> e.has("type", "motion") && e.has("state", "ON"));
    watcher.awaitMoreFrames(2);
    stop();

    assertEquals(480, event.number("width"));
    assertFalse(((List<?>) event.get("boxes")).isEmpty());
    assertEquals(List.of("OFF", "ON"), watcher.texts("motion").reversed().subList(0, 2));
    assertTrue(watcher.units.getLast().info().motion());
  }

  @Test
  void theGyrosSamplesTravelInTheVideoWhenAsked() throws Exception {
    start("mqtt.embed_gyro = true", "camera.paced = false");
    Await.until(
        "a frame carries samples",
        () -> watcher.units.stream().filter(unit -> !unit.info().gyro().isEmpty()).count() > 5);

    long[] times =
        watcher.units.stream()
            .flatMap(unit -> unit.info().gyro().stream())
            .mapToLong(sample -> sample.nanos())
            .toArray();
    for (int i = 1; i < times.length; i++) {
      assertEquals(2e6, (double) (times[i] - times[i - 1]), 2000, "500 Hz, with no gap or repeat");
    }
  }

  @Test
  void stepsOfTheWallClockLeaveTimestampsAndTimersAlone() throws Exception {
    start();
    long year = 365 * 86_400_000L;
    for (long step : new long[] {0, year, -50 * year}) {
      hardware.wallClockStepMillis = step;
      watcher.awaitTelemetry(
          t -> Math.abs(t.number("time_ms") - System.currentTimeMillis() - step) < 600_000);
      watcher.awaitMoreFrames(5);
    }
    Fields last = stop();

    List<VideoUnit> units = watcher.units;
    for (int i = 1; i < units.size(); i++) {
      long gap = units.get(i).info().captureNanos() - units.get(i - 1).info().captureNanos();
      assertTrue(gap > 0 && gap < 60e9, "a gap of " + gap + " ns");
    }
    assertTrue(last.number("uptime_s") > 0 && last.number("uptime_s") < 600);
    assertEquals(0, last.number("restarts.camera") + last.number("restarts.encoder"));
    assertEquals(0, last.number("reconnects"));
  }
}
