package dev.saccade.link.internal.spool;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Disk;
import dev.saccade.fixtures.Await;
import dev.saccade.link.LinkState;
import dev.saccade.link.Samples;
import dev.saccade.link.Spool;
import dev.saccade.link.SpoolStats;
import dev.saccade.link.VideoUnit;
import dev.saccade.link.internal.live.Outgoing;
import dev.saccade.link.internal.mqtt.Diagnosis;
import dev.saccade.link.internal.wire.Receipt;
import dev.saccade.link.internal.wire.SegmentFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  private static final long SEGMENT_ON_DISK = 8192;

  @TempDir Path folder;
  final AtomicLong now = new AtomicLong();
  final RecorderWatch recorder = new RecorderWatch(now::get);

  /** Empties the spool, and returns each segment's first sequence in the order of sending. */
  private static List<Long> drain(SegmentStore spool) throws InterruptedException {
    List<Long> order = new ArrayList<>();
    while (spool.stats().segments() > 0) {
      SegmentStore.Entry entry = spool.awaitNext();
      List<VideoUnit> units = spool.read(entry);
      if (!units.isEmpty()) {
        order.add(units.getFirst().sequence());
        spool.forwarded(entry);
      }
    }
    return order;
  }

  private SegmentStore spoolOf(int segments) {
    SegmentStore spool = open(folder, segments * SEGMENT_ON_DISK, Disk.REAL);
    spool.trim();
    return spool;
  }

  private static SegmentStore open(Path folder, long maxBytes, Disk disk) {
    return SegmentStore.open(folder, maxBytes, disk, () -> DiskSpace.spareBytes(folder));
  }

  /** A large spool on a disk with room for that many segments beside the reserve. */
  private SegmentStore onDiskOf(int segments) {
    return SegmentStore.open(
        folder, 1 << 20, Disk.REAL, () -> (segments - files().size()) * SEGMENT_ON_DISK);
  }

  private List<String> files() {
    return Stream.of(folder.toFile().list()).sorted().toList();
  }

  @Test
  void whenFullStillVideoGoesFirstAndNeverPushesMotionOut() throws InterruptedException {
    SegmentStore spool = spoolOf(3);
    boolean[] motion = {true, false, false, true, false};
    IntStream.range(0, motion.length)
        .forEach(n -> spool.store(Samples.segment(n * 10L, motion[n])));
    assertEquals(3, files().size());
    assertEquals(List.of(0L, 30L, 40L), drain(spool));

    LongStream.range(0, 5).forEach(n -> spool.store(Samples.segment(n * 10, n < 4)));
    assertEquals(List.of(10L, 20L, 30L), drain(spool));
    assertEquals(new SpoolStats(0, 0, 6, 4), spool.stats());
    assertEquals(List.of(), files());
  }

  @Test
  void aLaterRunGoesOnAndTouchesOnlyItsOwnFiles() throws Exception {
    try (SegmentStore first = spoolOf(9)) {
      LongStream.range(0, 4).forEach(n -> first.store(Samples.segment(n * 10, n == 0)));
    }
    Files.writeString(
        folder.resolve(".000000000004-still.segment.saccade-1.part"), "cut by a power failure");
    Files.writeString(folder.resolve("notes.txt"), "someone else's");

    SegmentStore smaller = spoolOf(3);
    smaller.store(Samples.segment(40, false));
    assertEquals(List.of(0L, 30L, 40L), drain(smaller));
    assertEquals(List.of("notes.txt"), files());
  }

  @Test
  void aFailureAtAnyStepOfAWriteCostsOnlyThatSegment() throws InterruptedException {
    for (int failing = 0; failing < 4; failing++) {
      spoolOf(9).store(Samples.segment(0, false));
      SegmentStore spool = open(folder, 1 << 20, failingAt(failing, "Input/output error"));
      spool.store(Samples.segment(10, false));
      spool.store(Samples.segment(20, false));
      assertEquals(1, spool.stats().lost());
      assertEquals(List.of(0L, 20L), drain(spoolOf(9)), "step " + failing);
      assertEquals(List.of(), files());
    }
  }

  @Test
  void aWriteThatFindsNoSpaceTakesThePlaceOfTheOldestStillVideo() throws InterruptedException {
    for (boolean motion : new boolean[] {false, true}) {
      LongStream.of(0, 10).forEach(first -> spoolOf(9).store(Samples.segment(first, false)));
      SegmentStore spool = open(folder, 1 << 20, failingAt(0, "No space left on device"));
      spool.store(Samples.segment(20, motion));
      assertEquals(motion ? List.of(20L, 10L) : List.of(10L, 20L), drain(spool));
    }
  }

  @Test
  void aFullDiskGivesUpVideoInTheOrderOfAFullSpool() throws InterruptedException {
    Random random = new Random(3);
    for (int round = 0; round < 5; round++) {
      List<List<VideoUnit>> film =
          LongStream.range(0, 8)
              .mapToObj(n -> Samples.segment(n * 10, random.nextBoolean()))
              .toList();
      SegmentStore small = spoolOf(3);
      film.forEach(small::store);
      List<Long> expected = drain(small);
      SegmentStore large = onDiskOf(3);
      film.forEach(large::store);
      assertEquals(expected, drain(large));
    }
  }

  @Test
  void aDiskThatWasFilledGetsItsReserveBackUnlessNoVideoWouldBeEnough()
      throws InterruptedException {
    LongStream.range(0, 4).forEach(n -> spoolOf(9).store(Samples.segment(n * 10, false)));
    SegmentStore hopeless = onDiskOf(-1);
    hopeless.trim();
    hopeless.store(Samples.segment(40, true));
    assertEquals(4, files().size());

    SegmentStore spool = onDiskOf(2);
    spool.trim();
    assertEquals(List.of(20L, 30L), drain(spool));
  }

  @Test
  void aLowerLimitOnTrialDeletesNothingUntilItIsCommitted() {
    LongStream.range(0, 4).forEach(n -> spoolOf(9).store(Samples.segment(n * 10, false)));
    open(folder, SEGMENT_ON_DISK, Disk.REAL).store(Samples.segment(40, false));
    try (Spool spool = Spool.openOnTrial(folder, SEGMENT_ON_DISK)) {
      assertEquals(5, files().size());
      spool.commit();
      assertEquals(List.of("000000000004-still.segment"), files());
    }
  }

  private static Disk failingAt(int failing, String reason) {
    AtomicInteger steps = new AtomicInteger();
    return new Disk() {
      private void step() throws IOException {
        if (steps.getAndIncrement() == failing) {
          throw new IOException(reason);
        }
      }

      @Override
      public void write(FileChannel file, ByteBuffer bytes) throws IOException {
        file.write(bytes.slice(bytes.position(), 10));
        step();
        Disk.REAL.write(file, bytes.position(bytes.position() + 10));
      }

      @Override
      public void sync(FileChannel file) throws IOException {
        step();
      }

      @Override
      public void rename(Path from, Path to) throws IOException {
        step();
        Disk.REAL.rename(from, to);
      }

      @Override
      public void syncFolder(Path entries) throws IOException {
        step();
      }
    };
  }

  @Test
  void aFolderThatCannotBeMadeStopsNothing() throws IOException {
    SegmentStore spool =
        open(Files.createFile(folder.resolve("file")).resolve("spool"), 1 << 20, Disk.REAL);
    spool.store(Samples.segment(0, true));
    assertEquals(new SpoolStats(0, 0, 0, 1), spool.stats());
  }

  @Test
  void aRuinedFileIsDeletedAndOneFromALaterReleaseIsLeft() throws Exception {
    SegmentStore spool = spoolOf(9);
    LongStream.range(0, 3).forEach(n -> spool.store(Samples.segment(n * 10, false)));
    Files.write(folder.resolve(files().get(0)), new byte[8000]);
    Files.writeString(folder.resolve(files().get(1)), "SCSG\2 of the future");

    assertEquals(List.of(), spool.read(spool.awaitNext()));
    assertEquals(List.of(), spool.read(spool.awaitNext()));
    assertEquals(20, spool.read(spool.awaitNext()).getFirst().sequence());
    assertEquals(List.of("000000000001-still.segment", "000000000002-still.segment"), files());
  }

  @Test
  void aDamagedSegmentYieldsOnlyTheSoundFramesBeforeTheDamage() {
    List<VideoUnit> units = Samples.segment(0, false);
    byte[] whole = SegmentFormat.write(units);
    Random random = new Random(8);
    for (int round = 0; round < 1000; round++) {
      int at = random.nextInt(whole.length);
      byte[] damaged = Arrays.copyOf(whole, round % 2 == 0 ? at : whole.length);
      if (at < damaged.length) {
        damaged[at] ^= (byte) (1 + random.nextInt(255));
      }
      List<VideoUnit> read = SegmentFormat.read(damaged);
      assertArrayEquals(Samples.join(units.subList(0, read.size())), Samples.join(read));
      assertTrue(read.size() >= at * units.size() / whole.length - 1);
    }
  }

  private static void film(SpoolWriter writer, int from, int to, int keyint, Outgoing.Fate fate) {
    for (int n = from; n < to; n++) {
      Outgoing next =
          new Outgoing(
              Samples.unit(1, n, Samples.info(n, n % keyint == 0, false), 50), System.nanoTime());
      next.fate = fate;
      writer.add(next);
    }
  }

  @Test
  void aHealthyLinkWritesNothing() {
    SpoolWriter writer = new SpoolWriter(spoolOf(9), recorder);
    film(writer, 0, 1000, 60, Outgoing.Fate.DELIVERED);
    writer.close();
    assertEquals(List.of(), files());
  }

  @Test
  void framesInADeadSocketReachTheDiskFromTheirKeyFrameOnWithNoCleanStop()
      throws InterruptedException {
    SegmentStore spool = spoolOf(99);
    SpoolWriter writer = new SpoolWriter(spool, recorder);
    film(writer, 0, 110, 60, Outgoing.Fate.DELIVERED);
    film(writer, 110, 120, 60, Outgoing.Fate.PENDING);
    film(writer, 120, 200, 60, Outgoing.Fate.MISSED);
    Await.until("all but the open segment is stored", () -> spool.stats().segments() == 2);
    assertEquals(List.of(60L, 120L), drain(spool));
    writer.close();
    assertEquals(List.of(180L), drain(spool));
  }

  @Test
  void aSegmentStopsWaitingForTheBrokerOnceALaterFrameIsMissed() throws InterruptedException {
    SegmentStore spool = spoolOf(99);
    SpoolWriter writer = new SpoolWriter(spool, recorder);
    // Dated ahead, so that no patience runs out however slow this test is.
    long ready = System.nanoTime() + TimeUnit.HOURS.toNanos(1);
    for (int n = 0; n < 60; n++) {
      writer.add(new Outgoing(Samples.unit(1, n, Samples.info(n, n == 0, false), 50), ready));
    }
    film(writer, 60, 70, 60, Outgoing.Fate.PENDING);
    assertEquals(0, spool.stats().segments());

    film(writer, 70, 71, 60, Outgoing.Fate.MISSED);
    Await.until("all but the open segment is stored", () -> spool.stats().segments() == 1);
    assertEquals(List.of(0L), drain(spool));
    writer.close();
  }

  @Test
  void aLongKeyFrameIntervalIsCutShortAndAShortOneIsGathered() throws InterruptedException {
    SegmentStore spool = spoolOf(99);
    SpoolWriter writer = new SpoolWriter(spool, recorder);
    film(writer, 0, 70, 1, Outgoing.Fate.MISSED);
    film(writer, 70, 360, 1000, Outgoing.Fate.MISSED);
    assertFalse(writer.wantsKeyFrame());
    film(writer, 360, 370, 1000, Outgoing.Fate.MISSED);
    assertTrue(writer.wantsKeyFrame());
    writer.close();
    assertEquals(List.of(0L, 31L, 62L), drain(spool));
  }

  private void pass(int seconds) {
    now.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
  }

  /** Films delivered segments of 60 frames, stops, and returns those that reached the disk. */
  private List<Long> keptOf(int segments) throws InterruptedException {
    SegmentStore spool = spoolOf(99);
    SpoolWriter writer = new SpoolWriter(spool, recorder);
    film(writer, 0, segments * 60, 60, Outgoing.Fate.DELIVERED);
    writer.close();
    return drain(spool);
  }

  @Test
  void whatNoReceiptCoversIsKeptUntilTheRecorderHasBeenAwayForLong() throws InterruptedException {
    recorder.onReceipt(new Receipt(1, 0, 70));
    recorder.onReceipt(new Receipt(1, 180, 10));
    assertEquals(List.of(60L, 120L), keptOf(5), "the gap, but not what the recorder is taking");
    pass(60);
    assertEquals(List.of(60L, 120L, 180L, 240L), keptOf(5));
    pass(300);
    assertEquals(List.of(), keptOf(5));
  }

  @Test
  void afterAnOutageAllIsKeptUntilARecorderWithNoReceiptsAnswers() throws InterruptedException {
    LinkState up = new LinkState(true, "", false, 1);
    recorder.onState(Diagnosis.NOT_YET, false);
    recorder.onState(up, false);
    assertEquals(List.of(), keptOf(1));

    recorder.onState(new LinkState(false, "down", false, 0), false);
    recorder.onState(up, false);
    pass(60);
    assertEquals(List.of(0L), keptOf(1));
    recorder.answered();
    pass(4);
    assertEquals(List.of(), keptOf(1));
  }

  @Test
  void receiptsTrailAndCoverJustWhatWasRecorded() {
    List<Receipt> sent = new ArrayList<>();
    Receipts receipts =
        new Receipts(receipt -> sent.add(Receipt.read(receipt.write()).orElseThrow()));
    List<VideoUnit> units =
        LongStream.range(0, 300)
            .mapToObj(n -> Samples.unit(-5, n, Samples.info(n, true, false), 9))
            .toList();
    for (VideoUnit unit : units) {
      if (unit.sequence() / 10 != 10) {
        receipts.recorded(unit, unit.info().captureNanos());
      }
    }
    assertTrue(sent.size() <= 11, sent.toString());
    for (VideoUnit unit : units) {
      boolean covered = sent.stream().anyMatch(receipt -> receipt.covers(unit));
      long n = unit.sequence();
      assertTrue(n < 200 ? covered == (n / 10 != 10) : n < 240 || !covered, "unit " + n);
    }
  }
}
