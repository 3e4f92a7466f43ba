package dev.saccade.station.internal.rtsp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RtpStreamTest {
  final FakeSource source = new FakeSource();
  @AutoClose final RtspServer server = source.serve(Optional.empty(), FakeSource.PATIENT);
  @AutoClose final PlainClient client = new PlainClient(server);

  RtpStreamTest() throws IOException {
    source.greeting = List.of();
  }

  /** One NAL unit of that size, which no decoder would take. */
  private static VideoUnit filler(int sequence, boolean key, int bytes) {
    byte[] coded = new byte[4 + bytes];
    Arrays.fill(coded, (byte) (1 + sequence % 200));
    ByteBuffer.wrap(coded).putInt(1).put((byte) (key ? 0x65 : 0x41));
    FrameInfo.Kind kind = key ? FrameInfo.Kind.KEY : FrameInfo.Kind.P;
    FrameInfo info = new FrameInfo(kind, sequence * 100_000_000L, 0, false, false, List.of());
    return VideoUnit.of(1, sequence, info, coded, coded.length);
  }

  @Test
  void timestampsAreCaptureTimesAndReportsTieThemToTheCamerasClock() throws IOException {
    String info = client.play(PlainClient.TCP).headers().get("RTP-Info");
    int start = Integer.parseInt(info.substring(info.indexOf("rtptime=") + "rtptime=".length()));
    List<VideoUnit> units = TestVideo.withBFrames().units(0, 20);
    source.send(units);
    for (VideoUnit unit : units) {
      long nanos = unit.info().captureNanos() - units.getFirst().info().captureNanos();
      assertEquals(nanos * 9e-5, client.expect(unit) - start, 1);
    }
    client.reports.clear();
    assertNull(client.packet(), "reports go on while no video comes");
    ByteBuffer report = client.reports.getFirst();
    assertEquals(0x80C80006, report.getInt(0));
    double wallSeconds =
        Integer.toUnsignedLong(report.getInt(8))
            - 2_208_988_800L
            + Integer.toUnsignedLong(report.getInt(12)) / 0x1p32;
    // The test video's two clocks differ by up to 8 ms.
    assertEquals(
        TestVideo.WALL_MILLIS / 1e3, wallSeconds - (report.getInt(16) - start) / 9e4, 0.01);
  }

  @Test
  void aUnitOfAnySizeArrivesWhole() throws IOException {
    client.play(PlainClient.TCP);
    int sequence = 0;
    for (int packets = 0; packets < 4; packets++) {
      for (int more = 1; more < 6; more++) {
        VideoUnit unit =
            filler(sequence++, true, packets * (RtpFrame.MAX_PAYLOAD_BYTES - 2) + more);
        source.send(List.of(unit));
        client.expect(unit);
      }
    }
  }

  @Test
  void aNewcomerStartsOnTheKeyFrameThatHasJustPassedOrAsksForOne() {
    List<Integer> frames = new ArrayList<>();
    Feed feed = new Feed(FakeSource.ID, source, Runnable::run);
    long before = System.nanoTime();
    IntStream.range(0, 3).forEach(n -> feed.onUnit(filler(n, n == 1, 10)));
    RtpStream early = new RtpStream(new TcpPath(counting(frames), 0, 1), new Random(1));
    feed.add(early, before);
    assertEquals(2, frames.size());
    assertEquals(0, source.keyFrameRequests.get());

    RtpStream late = new RtpStream(new TcpPath(counting(frames), 0, 1), new Random(2));
    feed.add(late, System.nanoTime() + Duration.ofSeconds(1).toNanos());
    assertEquals(2, frames.size());
    assertEquals(1, source.keyFrameRequests.get());
  }

  @Test
  void aNewcomerThatGetsNoNewKeyFrameStartsOnTheLast() {
    List<Integer> frames = new ArrayList<>();
    Feed feed = new Feed(FakeSource.ID, source, Runnable::run);
    VideoUnit key = filler(0, true, 10);
    RtpStream stream = new RtpStream(new TcpPath(counting(frames), 0, 1), new Random(1));
    feed.onUnit(key);
    long joined = System.nanoTime() + Duration.ofMillis(200).toNanos();
    feed.add(stream, joined);
    assertEquals(0, frames.size());
    feed.doWork(joined + Duration.ofMillis(600).toNanos());
    assertEquals(1, frames.size());
  }

  private static Channel counting(List<Integer> writes) {
    return new EmbeddedChannel() {
      @Override
      protected void handleOutboundMessage(Object message) {
        writes.add(((ByteBuf) message).readableBytes());
        ReferenceCountUtil.release(message);
      }
    };
  }

  @Test
  void aClientThatDoesNotReadHoldsUpNobodyAndResumesOnAKeyFrame() throws IOException {
    int count = 100;
    client.play(PlainClient.TCP);
    try (PlainClient slow = new PlainClient(server)) {
      slow.play(PlainClient.TCP);
      assertEquals(1, source.listeners.size(), "they share one watch");
      for (int n = 0; n < count; n++) {
        VideoUnit unit = filler(n, n == 0, 100_000);
        source.send(List.of(unit));
        client.expect(unit);
      }
      // The answer waits behind all that was kept for it.
      slow.write(slow.request("OPTIONS", "*"));
      int kept = 0;
      while (slow.atFrame()) {
        slow.expect(filler(kept, kept++ == 0, 100_000));
      }
      assertEquals(200, slow.reply().status());
      assertTrue(kept > 10 && kept < 30, kept + " frames were kept");
      assertEquals(200, slow.ask("OPTIONS").status());

      source.send(List.of(filler(count, false, 10), filler(count + 1, true, 10)));
      slow.expect(filler(count + 1, true, 10));
    }
  }

  @Test
  void aSessionOutlivesRestartsOfTheBrokerAndTheCamera() throws IOException {
    TestVideo video = TestVideo.plain();
    try (Mosquitto broker = Mosquitto.start();
        Connection station = Connection.open(TestCamera.mqtt(broker.url()), "station");
        VideoReceiver _ =
            VideoReceiver.open(station, FakeSource.ID, unit -> source.send(List.of(unit)))) {
      client.play(PlainClient.TCP);
      List<Integer> times = new ArrayList<>();
      // The same stream after a gap, and then a new one whose clock starts again.
      for (List<VideoUnit> units :
          List.of(video.units(0, 10), video.units(20, 30), video.units(2, 0, 10, _ -> false))) {
        int connects = station.state().connects();
        broker.restart();
        Await.until(
            "the station is back",
            () ->
                station.state().connects() > connects
                    && station.publish("a", new byte[0], Delivery.AT_LEAST_ONCE).join());
        try (TestCamera camera = new TestCamera(TestCamera.mqtt(broker.url()), FakeSource.ID)) {
          camera.send(units);
        }
        for (VideoUnit unit : units) {
          times.add(client.expect(unit));
        }
      }
      IntStream.range(1, times.size())
          .forEach(n -> assertTrue(times.get(n) - times.get(n - 1) > 0, times::toString));
    }
  }
}
