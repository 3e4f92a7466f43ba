package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real encoder, through a faulty link and Mosquitto, to FFmpeg. Times are printed, not judged.
 */
@Order(1) // Its waits then overlap the other classes' work.
class LiveVideoTest {
  private static final int CUT_SECONDS = Integer.getInteger("cut.seconds", 5);
  private static final int THIN_SECONDS = Integer.getInteger("thin.seconds", 4);

  @TempDir Path folder;
  @AutoClose final Mosquitto broker = Mosquitto.start();
  @AutoClose final FaultProxy link = FaultProxy.to(broker.port());
  @AutoClose final Connection station = Samples.connect(broker.url());
  final Collector live = new Collector();

  LiveVideoTest() throws IOException {}

  private LiveCamera camera(int keyint, Spool spool, String... assignments) {
    return new LiveCamera(Samples.mqtt(link.url(), assignments), keyint, spool);
  }

  private VideoReceiver watch() {
    VideoReceiver receiver = VideoReceiver.open(station, Samples.DEVICE, live);
    Samples.publish(station, "test/flush", "", Delivery.AT_LEAST_ONCE);
    return receiver;
  }

  private DeviceLink control(LiveCamera camera) {
    DeviceLink device = DeviceLink.open(Samples.mqtt(link.url()), Samples.DEVICE);
    device.onCommand(_ -> camera.requestKeyFrame());
    assertTrue(device.connection().awaitConnected(Samples.PATIENCE));
    return device;
  }

  private static void report(String what, Duration time) {
    System.out.println("measured: " + what + ": " + time.toMillis() + " ms");
  }

  @Test
  void aViewerWhoJoinsMidStreamGetsAKeyFrameByAsking() throws IOException {
    try (LiveCamera camera = camera(LiveCamera.NEVER, null);
        DeviceLink _ = control(camera)) {
      Await.until("the stream runs", () -> camera.sender.stats().frames() > 10);
      long joined = System.nanoTime();
      try (VideoReceiver _ = watch()) {
        live.awaitFresh(10);
      }
      report(
          "join to first picture", Duration.ofNanos(live.arrivals().getFirst().nanos() - joined));
    }
    assertTrue(live.units().getFirst().sequence() > 10);
    live.assertAllDecode();
  }

  @Test
  void plainSubscriberOutputDecodesInFfmpeg() throws Exception {
    Path file = folder.resolve("video.264");
    Samples.publish(station, "test/ready", "\0", Delivery.RETAINED);
    Process subscriber =
        new ProcessBuilder(
                "mosquitto_sub",
                "-h",
                "127.0.0.1",
                "-p",
                "" + broker.port(),
                "-N",
                "-t",
                Samples.TOPICS.video(),
                "-t",
                "test/ready")
            .redirectOutput(file.toFile())
            .start();
    try {
      // A zero byte may lead an Annex B stream.
      Await.until("mosquitto_sub listens", () -> file.toFile().length() == 1);
      LiveCamera camera = camera(10, null, "mqtt.max_payload_bytes=1024");
      try (camera) {
        Await.until("video flows", () -> camera.sender.stats().frames() > 25);
      }
      SenderStats sent = camera.sender.stats();
      Await.until("all has come", () -> file.toFile().length() == 1 + sent.bytes());
      assertTrue(sent.bytes() > 1024 * sent.frames(), "units were cut into fragments");
      assertEquals(sent.frames(), Film.decodedFrames(Files.readAllBytes(file)));
    } finally {
      subscriber.destroyForcibly();
    }
  }

  @Test
  void onHalfTheLinkTheBitrateFollowsAndThenRecovers() throws IOException {
    try (VideoReceiver _ = watch();
        LiveCamera camera = camera(60, null)) {
      live.awaitFresh(15);
      long start = System.nanoTime();
      link.throttle(LiveCamera.KBPS / 2);
      Await.until(
          "the bitrate fits", () -> camera.sender.stats().targetKbps() < LiveCamera.KBPS / 2);
      report("half link to lower bitrate", Duration.ofNanos(System.nanoTime() - start));
      assertTrue(camera.sender.stats().congested());
      camera.awaitFrames(THIN_SECONDS * 30);
      Await.until("frames are young", () -> live.arrivals().getLast().age().toMillis() < 1000);
      report(
          "highest frame age on half the link",
          live.arrivals().stream()
              .filter(arrival -> arrival.nanos() > start)
              .map(Collector.Arrival::age)
              .max(Comparator.naturalOrder())
              .orElseThrow());

      link.heal();
      long healed = System.nanoTime();
      Await.until(
          "the bitrate is back", () -> camera.sender.stats().targetKbps() == LiveCamera.KBPS);
      report("whole link to full bitrate", Duration.ofNanos(System.nanoTime() - healed));
      assertEquals(1, camera.sender.state().connects());
    }
    live.assertAllDecode();
  }

  @Test
  void aStallTurnsFramesAwayBeforeTheEncoderAndAllThatComesDecodes() throws IOException {
    try (VideoReceiver _ = watch();
        LiveCamera camera = camera(LiveCamera.NEVER, null)) {
      live.awaitFresh(5);
      link.stall();
      Await.until("frames are turned away", () -> camera.uncoded.get() > 45);
      link.heal();
      live.awaitFresh(10);
    }
    live.assertAllDecode();
  }

  @Test
  void videoReturnsAfterABrokerRestart() throws IOException {
    try (VideoReceiver _ = watch();
        LiveCamera camera = camera(LiveCamera.NEVER, null);
        DeviceLink _ = control(camera)) {
      live.awaitFresh(5);
      broker.stop();
      // Long enough for every connection to reach its longest back-off.
      camera.awaitFrames(120);
      broker.restart();
      report("broker restart to video", live.awaitFresh(10));
      assertTrue(camera.sender.stats().droppedOffline() > 0);
    }
    List<Long> sequences = live.sequences();
    long missing = sequences.getLast() - sequences.getFirst() + 1 - sequences.size();
    assertEquals(missing, live.losses.stream().mapToLong(Loss::frames).sum());
    live.assertAllDecode();
  }

  @Test
  void controlMessagesPassWhileVideoIsBackedUp() {
    List<Message> events = Samples.listen(station, Samples.TOPICS.events());
    MqttSettings mqtt = Samples.mqtt(link.url(), "mqtt.keep_alive_s=600");
    try (LiveCamera camera = new LiveCamera(mqtt, LiveCamera.NEVER, null);
        DeviceLink device = control(camera)) {
      camera.stopFilming();
      Await.until("the link is idle", () -> camera.sender.stats().delayMillis() == 0);
      link.throttle(64);
      // Four minutes of this link.
      byte[] huge = Samples.unit(1, 1, Samples.info(1, true, false), 2_000_000).data();
      camera.sender.send(huge, huge.length, Samples.info(1, true, false));
      Await.until("video is backed up", () -> camera.sender.stats().delayMillis() > 500);

      device.event("{}".getBytes(UTF_8));
      Await.until("the event arrives", () -> !events.isEmpty());
      assertTrue(camera.sender.stats().delayMillis() > 500);
      link.dropConnections();
    }
  }

  @Test
  void aCaptureClockThatGoesBackStartsANewStream() {
    try (VideoReceiver _ = watch();
        LiveCamera camera = camera(LiveCamera.NEVER, null)) {
      live.awaitFresh(3);
      camera.stopFilming();
      Await.until("the link is idle", () -> camera.sender.stats().delayMillis() == 0);
      VideoUnit first = live.units().getFirst();
      camera.sender.send(new byte[] {0, 0, 0, 1, 0x65}, 5, first.info());
      Await.until(
          "a new stream starts", () -> live.units().getLast().streamId() != first.streamId());
      assertEquals(0, live.units().getLast().sequence());
    }
  }

  @Test
  void aKeyFrameOverTheBrokersLimitGoesInFragments() throws IOException {
    assertEquals(1, connectsUnderAPacketLimit("mqtt.max_payload_bytes=1300"));
  }

  @Test
  void aBrokersLimitThatNobodySetIsFoundWithoutAReconnectLoop() throws IOException {
    int connects = connectsUnderAPacketLimit();
    assertTrue(connects > 1 && connects < 10, connects + " connections");
  }

  private int connectsUnderAPacketLimit(String... assignments) throws IOException {
    try (Mosquitto strict = Mosquitto.builder().maxPacketBytes(1400).start();
        FaultProxy path = FaultProxy.to(strict.port());
        Connection viewer = Samples.connect(strict.url());
        VideoReceiver _ = VideoReceiver.open(viewer, Samples.DEVICE, live);
        LiveCamera camera = new LiveCamera(Samples.mqtt(path.url(), assignments), 10, null)) {
      live.awaitFresh(40);
      assertTrue(live.units().stream().anyMatch(u -> u.info().isKey() && u.data().length > 1400));
      live.assertAllDecode();
      assertTrue(camera.sender.stats().fragmentBytes() < 1400, camera.sender.stats().toString());
      return camera.sender.state().connects();
    }
  }

  @Test
  void aCutOfTheLinkLosesNoFrameFromTheRecording() throws IOException {
    // A short cut must be noticed before it ends, as a long one is with the default keep-alive.
    String keepAlive = "mqtt.keep_alive_s=" + Math.clamp(CUT_SECONDS / 3, 2, 10);
    Collector backlog = new Collector();
    try (Spool spool = Spool.open(folder, 100_000_000);
        VideoReceiver _ = watch();
        BacklogReceiver _ =
            BacklogReceiver.open(station, Samples.DEVICE, units -> units.forEach(backlog::onUnit));
        LiveCamera camera = camera(60, spool, keepAlive)) {
      live.awaitFresh(40);
      link.cut();
      camera.awaitFrames(CUT_SECONDS * 30);
      link.heal();
      long healed = System.nanoTime();
      live.awaitFresh(30);

      int frames = camera.coded.get();
      Await.until("every frame is in", () -> recording(backlog, frames).size() == frames);
      report("healed link to whole recording", Duration.ofNanos(System.nanoTime() - healed));
      System.out.println("measured: frames in the recording: " + frames);
      assertEquals(0, camera.uncoded.get());
      assertTrue(live.losses.stream().mapToLong(Loss::frames).sum() > CUT_SECONDS * 20L);
      assertEquals(frames, Film.decodedFrames(Samples.join(recording(backlog, frames))));
      Await.until("the spool is empty", () -> spool.stats().segments() == 0);
    }
  }

  @Test
  void aRecorderThatComesLateAndThenRestartsMissesNoFrame() throws IOException {
    Collector backlog = new Collector();
    link.acceptAndDrop();
    try (Spool spool = Spool.open(folder, 100_000_000);
        LiveCamera camera =
            new LiveCamera(Samples.mqtt(link.url()), 30, spool, /* waits= */ false)) {
      Await.until("the first attempts have failed", () -> link.accepted() > 1);
      link.heal();
      for (int run = 0; run < 2; run++) {
        long sent = camera.sender.stats().frames();
        Await.until(
            "the broker has taken video for nobody",
            () -> camera.sender.stats().frames() > sent + 60);
        try (BacklogReceiver filer =
                BacklogReceiver.open(
                    station, Samples.DEVICE, units -> units.forEach(backlog::onUnit));
            VideoReceiver _ =
                VideoReceiver.open(
                    station,
                    Samples.DEVICE,
                    unit -> {
                      live.onUnit(unit);
                      filer.recorded(unit);
                    })) {
          live.awaitFresh(1);
          int frames = camera.coded.get();
          Await.until("every frame is in", () -> recording(backlog, frames).size() == frames);
        }
      }
    }
  }

  /** What has come of the first frames, either way. */
  private Collection<VideoUnit> recording(Collector backlog, long frames) {
    TreeMap<Long, VideoUnit> bySequence = new TreeMap<>();
    Stream.concat(live.units().stream(), backlog.units().stream())
        .forEach(unit -> bySequence.put(unit.sequence(), unit));
    return bySequence.headMap(frames).values();
  }

  @Test
  void aFullBacklogDrainsBehindLiveVideoWithMotionFirst() throws IOException {
    int segments = 40;
    List<Long> order = new CopyOnWriteArrayList<>();
    try (Spool spool = Spool.open(folder, segments * 8192L)) {
      LongStream.range(0, 60)
          .forEach(n -> spool.segments().store(Samples.segment(n * 10, n == 3 || n == 50)));
      assertEquals(segments, spool.stats().segments());
      link.throttle(LiveCamera.KBPS * 2);
      BacklogSink sink =
          units -> order.add(units.getFirst().streamId() == 7 ? units.getFirst().sequence() : -1);
      try (VideoReceiver _ = watch();
          BacklogReceiver _ = BacklogReceiver.open(station, Samples.DEVICE, sink);
          LiveCamera _ = camera(60, spool)) {
        live.awaitFresh(5);
        assertTrue(order.size() < segments, "live video did not wait for the backlog");
        Await.until("the backlog has drained", () -> spool.stats().segments() == 0);
      }
    }
    report(
        "highest frame age while the backlog drains",
        live.arrivals().stream()
            .skip(15)
            .map(Collector.Arrival::age)
            .max(Comparator.naturalOrder())
            .orElseThrow());
    assertEquals(List.of(30L, 500L), order.subList(0, 2));
    List<Long> still = order.stream().skip(2).filter(first -> first >= 0).toList();
    assertEquals(still.stream().sorted().distinct().toList(), still);
    assertEquals(590, still.getLast());
    live.assertAllDecode();
  }
}
