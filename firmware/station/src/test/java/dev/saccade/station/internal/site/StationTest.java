package dev.saccade.station.internal.site;

import static dev.saccade.station.TestVideo.assertRecorded;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.internal.Json;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import dev.saccade.station.mp4.FileMuxer;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.mp4.Track;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class StationTest extends StationFixture {
  private void awaitMetric(String line) {
    Await.until(line, () -> text("/metrics").lines().anyMatch(line::equals));
  }

  private void awaitFrames(String camera, int frames) {
    awaitMetric("saccade_received_frames_total{camera=\"" + camera + "\"} " + frames + ".0");
  }

  /** A fragmented file with no index, as a kill or an earlier release leaves one. */
  private Path plant(Path file, List<VideoUnit> units) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    VideoUnit key = units.getFirst();
    out.writeBytes(Track.of(key.data()).header(key.info().wallMillis()));
    FileMuxer muxer = new FileMuxer(Sample.ticksOf(key.info().captureNanos()));
    for (VideoUnit unit : units) {
      out.writeBytes(
          muxer.add(Sample.of(unit.info().captureNanos(), unit.info().isKey(), unit.data())));
    }
    out.writeBytes(muxer.flush());
    Files.createDirectories(file.getParent());
    return Files.write(file, out.toByteArray());
  }

  @Test
  void recordsTheCamerasThatMatchAndFinishesTheirFiles() throws IOException {
    settings.with(StationKey.CAMERAS, "gate-*").with(StationKey.SEGMENT_SECONDS, 2);
    TestCamera yard = camera("yard");
    TestCamera early = camera("gate-1");
    startStation();
    early.awaitKeyFrameRequests(1);
    yard.send(video.units(0, 10));
    early.send(video.units(0, 30));
    recordedCamera("gate-2").send(video.ranges(0, 5, 10, 20));
    early.publish("telemetry", "{\"bitrate_kbps\":800,\"healthy\":false,\"drops\":{\"link\":3}}");

    awaitFrames("gate-1", 30);
    awaitFrames("gate-2", 15);
    awaitMetric("saccade_lost_frames_total{camera=\"gate-2\"} 5.0");
    awaitMetric("saccade_camera_bits_per_second{camera=\"gate-1\"} 800000.0");
    awaitMetric("saccade_camera_dropped_frames_total{camera=\"gate-1\",cause=\"link\"} 3.0");
    awaitMetric("saccade_camera_healthy{camera=\"gate-1\"} 0.0");
    awaitMetric("saccade_camera_healthy{camera=\"gate-2\"} 1.0");
    assertTrue(text("/metrics").contains("last_seen_timestamp_seconds{camera=\"gate-1\"}"));
    assertFalse(text("/metrics").contains("yard"));
    assertEquals(404, get("/api/video?camera=yard").statusCode());
    station.close();

    assertRecorded(video.units(0, 20), fileAt("gate-1", 0));
    assertRecorded(video.units(20, 30), fileAt("gate-1", 2));
    assertRecorded(video.ranges(0, 5, 10, 20), fileAt("gate-2", 0));
    assertFalse(Files.exists(folder.resolve("yard")));
  }

  @Test
  void oneCapCoversAllCamerasAndDeletesOnlyTheStationsOwnFiles() throws IOException {
    List<VideoUnit> units = video.units(0, 10);
    List<Path> oldestFirst =
        List.of(
            plant(folder.resolve(nameAt("gate", 0)), units),
            plant(folder.resolve("gate/" + nameAt("gate", 1)), units),
            plant(fileAt("gate", 0).resolveSibling("holiday.mp4"), units),
            Files.writeString(fileAt("gate", 2), "named like a recording"),
            Files.createSymbolicLink(fileAt("gate", 3), folder.resolve(nameAt("gate", 0))),
            plant(fileAt("yard", 4), units),
            plant(fileAt("gate", 5), units),
            plant(fileAt("shed", 6), units));
    Instant start = Instant.now().minus(Duration.ofHours(1));
    for (Path file : oldestFirst) {
      Files.setLastModifiedTime(file, FileTime.from(start.plusSeconds(oldestFirst.indexOf(file))));
    }
    settings.with(StationKey.KEEP_MB, Files.size(oldestFirst.getLast()) * 1.5e-6);
    startStation();
    Await.until("the cap holds", () -> !Files.exists(fileAt("gate", 5)));
    station.close();

    assertEquals(
        List.of(fileAt("yard", 4), fileAt("gate", 5)),
        oldestFirst.stream().filter(Files::notExists).toList());
    assertFalse(Files.exists(fileAt("yard", 4).getParent()), "an empty day goes too");
  }

  @Test
  void aCameraThatCannotBeRecordedIsShownSoAndHoldsUpNoOther() throws IOException {
    Files.writeString(folder.resolve("gate"), "in the way");
    startStation();
    recordedCamera("gate").send(video.units(0, 10));
    recordedCamera("yard").send(video.units(0, 10));

    awaitMetric("saccade_camera_healthy{camera=\"gate\"} 0.0");
    awaitFrames("yard", 10);
  }

  @Test
  void theTimelineHasTheOpenFileAndTheEventsAndTheyOutlastARestart() throws IOException {
    startStation();
    TestCamera gate = recordedCamera("gate");
    List<VideoUnit> units = TestVideo.plain().units(1, 0, 120, i -> i >= 10 && i <= 80);
    gate.publish(
        "events", "{\"type\":\"trigger\",\"time_ms\":" + (TestVideo.WALL_MILLIS + 9000) + "}");
    gate.send(units);
    String whole = "\"duration_ms\":12\\d\\d\\d|\"duration_ms\":119\\d\\d";
    Await.until(
        "all is listed",
        () -> text("/api/timeline?camera=gate" + DAY).matches(".*(" + whole + ").*"));
    String address = "/api/recording?camera=gate&file=" + nameAt("gate", 0);
    byte[] whileOpen = get(address).body();
    station.close();
    startStation();

    assertArrayEquals(whileOpen, get(address).body(), "finishing moves nothing");
    assertRecorded(units, Files.write(folder.resolve("download"), whileOpen));
    var span = Json.read(get("/api/timeline?camera=gate" + DAY).body(), 9999);
    assertEquals(
        List.of("Motion 1000 7000", "The trigger fired 9000 0"),
        ((List<?>) span.get("events")).stream().map(StationTest::inBrief).toList());
  }

  private static String inBrief(Object event) {
    Map<?, ?> fields = (Map<?, ?>) event;
    long time = (Long) fields.get("time_ms") - TestVideo.WALL_MILLIS;
    return fields.get("text") + " " + time + " " + fields.get("duration_ms");
  }

  @Test
  void servesAnyRangeOfAFileThatWasCutShortAndNothingOutsideTheFolder() throws IOException {
    Path outside = plant(folder.resolve("secret.mp4"), video.units(0, 10));
    folder = folder.resolve("recordings");
    Path cut = plant(folder.resolve("gate.mp4"), video.units(0, 21));
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), (int) Files.size(cut) - 9));
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("gate")).resolve("link.mp4"), outside);
    Files.writeString(folder.resolve("gate/text.mp4"), "no video");
    startStation();

    assertTrue(text("/api/timeline?camera=gate" + DAY).contains("\"name\":\"gate.mp4\""));
    String address = "/api/recording?camera=gate&file=gate.mp4";
    byte[] whole = get(address).body();
    assertRecorded(video.units(0, 20), Files.write(outside.resolveSibling("download"), whole));
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      int from = random.nextInt(round % 2 == 0 ? 1500 : whole.length);
      int to = from + random.nextInt(whole.length);
      assertArrayEquals(
          Arrays.copyOfRange(whole, from, Math.min(whole.length, to + 1)),
          get(address, "Range", "bytes=" + from + "-" + to).body());
    }
    assertEquals(7, get(address, "Range", "bytes=-7").body().length);
    assertEquals(200, get(address, "Range", "bytes=5-", "If-Range", "\"older\"").statusCode());
    for (String range : List.of(whole.length + "-", "9".repeat(40) + "-", "9-3", "-0")) {
      var refusal = get(address, "Range", "bytes=" + range);
      assertEquals(416, refusal.statusCode(), range);
      assertEquals("bytes */" + whole.length, refusal.headers().firstValue("Content-Range").get());
    }
    for (String query :
        List.of(
            "camera=gate&file=../secret.mp4",
            "camera=gate&file=..%2F..%2Fsecret.mp4",
            "camera=..&file=secret.mp4",
            "camera=gate&file=" + outside,
            "camera=gate&file=link.mp4",
            "camera=gate&file=text.mp4",
            "camera=gate&file=%00.mp4",
            "camera=yard&file=gate.mp4")) {
      assertEquals(404, get("/api/recording?" + query).statusCode(), query);
    }
    assertEquals(400, get("/api/timeline?camera=gate&from=0&to=999999999999").statusCode());
    assertEquals(404, get("/api/timeline?camera=yard").statusCode());
  }

  @Test
  void aRecordingOfTheFirstReleaseIsListedAndServedWithEveryPictureAtItsTime() throws IOException {
    Path old = folder.resolve("gate.mp4");
    try (InputStream file = StationTest.class.getResourceAsStream("recorded-by-1da880c.mp4")) {
      Files.copy(file, old);
    }
    startStation();

    var span = Json.read(get("/api/timeline?camera=gate&from=0&to=1").body(), 9999);
    long start = (Long) span.get("later_ms");
    assertTrue(
        text("/api/timeline?camera=gate&from=" + start + "&to=" + (start + 1))
            .contains("gate.mp4"));
    Path served =
        Files.write(
            folder.resolve("served"), get("/api/recording?camera=gate&file=gate.mp4").body());
    assertEquals(25, framesOf(old).size());
    assertEquals(framesOf(old), framesOf(served));
  }

  /** Each picture's time from the first, and its checksum. */
  private static List<String> framesOf(Path video) throws IOException {
    String options = " -vf setpts=PTS-STARTPTS -fps_mode passthrough -enc_time_base 1:90000";
    byte[] table = Ffmpeg.run(("-i " + video + options + " -f framecrc -").split(" "));
    return new String(table, UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(",", -1))
        .map(columns -> columns[2] + columns[5])
        .toList();
  }

  @Test
  void theMetricsAndTheRecordingsAreBehindTheToken() throws IOException {
    settings.with(
        StationKey.TOKEN_FILE, Files.writeString(folder.resolve("token"), "0123456789abcdef"));
    startStation();
    for (String path : List.of("/metrics", "/api/timeline", "/api/recording", "/api/snapshot")) {
      assertEquals(401, get(path).statusCode(), path);
    }
    assertEquals(200, get("/metrics", "Authorization", "Bearer 0123456789abcdef").statusCode());
  }
}
