package dev.saccade.link;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.internal.wire.BacklogChunk;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogTest {
  @TempDir Path folder;
  @AutoClose final Mosquitto broker = Mosquitto.start();
  @AutoClose final FaultProxy link = FaultProxy.to(broker.port());
  @AutoClose final Connection station = Samples.connect(broker.url());
  final List<List<VideoUnit>> stored = new CopyOnWriteArrayList<>();

  BacklogTest() throws IOException {}

  private Spool spoolOf(List<VideoUnit> segment) {
    Spool spool = Spool.open(folder, 1 << 24);
    spool.segments().store(segment);
    return spool;
  }

  private VideoSender device(Spool spool) {
    return VideoSender.open(
        Samples.mqtt(link.url()), Samples.DEVICE, 500, Samples.NO_ENCODER, spool);
  }

  private static long videoBytes(List<Message> chunks) {
    return chunks.stream()
        .mapToLong(chunk -> chunk.payload().length - BacklogChunk.HEADER_BYTES)
        .sum();
  }

  @Test
  void withNobodyRecordingOnlyOffersAreSent() {
    List<Message> chunks = Samples.listen(station, Samples.TOPICS.backlog());
    try (Spool spool = spoolOf(Samples.segment(0, false));
        VideoSender _ = device(spool)) {
      Await.until("it offers again", () -> chunks.size() >= 2);
      assertEquals(0, videoBytes(chunks));
      assertEquals(1, spool.stats().segments());
    }
  }

  @Test
  void theDeviceKeepsASegmentUntilTheSinkHasItAndSendsItOnce() {
    List<Message> chunks = Samples.listen(station, Samples.TOPICS.backlog());
    List<VideoUnit> segment = Samples.segment(0, false);
    AtomicInteger attempts = new AtomicInteger();
    try (Spool spool = spoolOf(segment)) {
      BacklogSink sink =
          units -> {
            if (attempts.incrementAndGet() == 1) {
              throw new IOException("No space left on device");
            }
            assertEquals(1, spool.stats().segments());
            stored.add(units);
          };
      try (BacklogReceiver _ = BacklogReceiver.open(station, Samples.DEVICE, sink);
          VideoSender _ = device(spool)) {
        Await.until("the spool is empty", () -> spool.stats().segments() == 0);
      }
    }
    assertArrayEquals(Samples.join(segment), Samples.join(stored.getFirst()));
    assertEquals(SegmentFormat.write(segment).length, videoBytes(chunks));
  }

  @Test
  void aTransferThatIsCutGoesOnWhereItStopped() {
    List<Message> chunks = Samples.listen(station, Samples.TOPICS.backlog());
    List<VideoUnit> segment = List.of(Samples.unit(1, 0, Samples.info(0, true, false), 400_000));
    link.throttle(1000);
    try (Spool spool = spoolOf(segment);
        BacklogReceiver _ = BacklogReceiver.open(station, Samples.DEVICE, stored::add);
        VideoSender device = device(spool)) {
      Await.until("a part has come", () -> videoBytes(chunks) > 100_000);
      link.acceptAndDrop();
      Await.until("the link is down", () -> !device.state().connected());
      assertEquals(List.of(), stored);
      link.heal();
      Await.until("the spool is empty", () -> spool.stats().segments() == 0);
    }
    assertArrayEquals(segment.getFirst().data(), stored.getFirst().getFirst().data());
    assertTrue(videoBytes(chunks) < 450_000, videoBytes(chunks) + " bytes");
  }

  @Test
  void aSegmentOfferedAgainIsAcknowledgedButNotStoredTwice() {
    try (BacklogReceiver _ = BacklogReceiver.open(station, Samples.DEVICE, stored::add)) {
      for (int run = 0; run < 2; run++) {
        try (Spool spool = spoolOf(Samples.segment(0, false));
            VideoSender _ = device(spool)) {
          Await.until("the spool is empty", () -> spool.stats().forwarded() == 1);
        }
      }
    }
    assertEquals(1, stored.size());
  }

  @Test
  void damagedMessagesStoreNothingAndStopNothing() {
    List<VideoUnit> segment = Samples.segment(0, false);
    byte[] whole = SegmentFormat.write(segment);
    BacklogChunk.Id id = new BacklogChunk.Id(7, 0, whole.length);
    Random random = new Random(9);
    try (BacklogReceiver _ = BacklogReceiver.open(station, Samples.DEVICE, stored::add)) {
      for (int round = 0; round < 200; round++) {
        byte[] chunk = new BacklogChunk(id, 0, ByteBuffer.wrap(whole)).write();
        chunk[random.nextInt(round % 2 == 0 ? 40 : chunk.length)] ^=
            (byte) (1 + random.nextInt(255));
        station.send(
            Samples.TOPICS.backlog(), BacklogChunk.offer(id).write(), Delivery.AT_MOST_ONCE);
        station.send(Samples.TOPICS.backlog(), chunk, Delivery.AT_MOST_ONCE);
      }
      try (Spool spool = spoolOf(segment);
          VideoSender _ = device(spool)) {
        Await.until("the spool is empty", () -> spool.stats().segments() == 0);
      }
    }
    assertEquals(1, stored.size());
    assertArrayEquals(Samples.join(segment), Samples.join(stored.getFirst()));
  }
}
