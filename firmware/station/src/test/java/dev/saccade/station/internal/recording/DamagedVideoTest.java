package dev.saccade.station.internal.recording;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Heap;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.GyroSample;
import dev.saccade.link.Reassembler;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestCamera;
import dev.saccade.station.TestVideo;
import dev.saccade.station.mp4.LiveMuxer;
import dev.saccade.station.mp4.Sample;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded properties of the station, whatever comes on {@code video}. */
class DamagedVideoTest extends RecordingFixture {
  private final TestVideo video = TestVideo.withBFrames();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void cutReorderedRepeatedAndForeignBytesLeaveOnlyTruePictures(int seed) throws IOException {
    List<VideoUnit> passed = new ArrayList<>();
    Reassembler reassembler = new Reassembler(passed::add);
    damage(video.units(0, 400), new Random(seed)).forEach(reassembler::accept);
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, passed);
    }

    assertTrue(
        passed.size() > 40 && passed.size() < 400, "some are lost, not all: " + passed.size());
    TestVideo.assertPictures(
        passed.stream().map(unit -> video.unit(1, (int) unit.sequence(), false)).toList(),
        output());
  }

  @Test
  void soundUnitsThatLieAboutTimesKindsAndContentNeverThrow() throws IOException {
    List<RecordingRules> rules =
        List.of(RecordingRules.ONE_FILE, segments(seconds(2)), onMotion(1, 1));
    for (int seed = 0; seed < 9; seed++) {
      Random random = new Random(seed);
      LiveMuxer live = new LiveMuxer();
      try (Recording recording = new Recording(output(), rules.get(seed % rules.size()))) {
        for (int i = 0; i < 200; i++) {
          VideoUnit unit = lie(i, random);
          recording.write(unit);
          live.add(
              Sample.of(unit.info().captureNanos(), unit.info().isKey(), unit.data()),
              random.nextBoolean());
          if (i % 40 == 0) {
            recording.store(
                List.of(lie(i - i % 10, random), lie(i + 1, random), lie(i + 2, random)));
          }
          recording.doWork(i * SECOND / 10);
        }
      }
    }
    assertTrue(videos().size() > 9, "much of it was recorded all the same");
  }

  @Test
  void aFloodOfDamagedVideoDoesNotGrowTheHeap() throws IOException {
    List<VideoUnit> passed = new ArrayList<>();
    Reassembler reassembler = new Reassembler(passed::add);
    LiveMuxer live = new LiveMuxer();
    Random random = new Random(1);
    long warm = 0;
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      for (int round = 0; round < 100; round++) {
        damage(video.units(round * 600, round * 600 + 600), random).forEach(reassembler::accept);
        write(recording, passed);
        passed.forEach(unit -> live.add(Sample.of(0, false, unit.data()), true));
        passed.clear();
        warm = round == 5 ? Heap.live() : warm;
      }
      // Over 30 MB have gone through. Only the index and the gaps, which have limits, may grow.
      long growth = Heap.live() - warm;
      assertTrue(growth < 1_500_000, "the heap grew by " + growth);
    } finally {
      Reference.reachabilityFence(List.of(reassembler, live));
    }
  }

  private static List<byte[]> damage(List<VideoUnit> units, Random random) {
    List<byte[]> messages = new ArrayList<>();
    for (VideoUnit unit : units) {
      for (byte[] part : unit.fragments(TestCamera.FRAGMENT_BYTES)) {
        messages.add(part);
        int last = messages.size() - 1;
        switch (random.nextInt(80)) {
          case 0 -> messages.removeLast();
          case 1 -> messages.set(last, Arrays.copyOf(part, random.nextInt(part.length)));
          case 2 -> Collections.swap(messages, last, Math.max(0, last - random.nextInt(4)));
          case 3 -> messages.add(messages.get(random.nextInt(messages.size())));
          case 4 -> messages.add(noise(random));
          case 5 -> part[random.nextInt(part.length)] ^= (byte) (1 << random.nextInt(8));
          default -> {}
        }
      }
    }
    return messages;
  }

  private VideoUnit lie(int sequence, Random random) {
    VideoUnit real = video.unit(1, sequence, random.nextInt(20) == 0);
    FrameInfo info = real.info();
    long wild =
        List.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L, random.nextLong()).get(random.nextInt(4));
    return new VideoUnit(
        random.nextInt(50) == 0 ? random.nextInt() : 1,
        random.nextInt(50) == 0 ? wild : sequence,
        new FrameInfo(
            random.nextInt(20) == 0
                ? List.of(FrameInfo.Kind.values()).get(random.nextInt(3))
                : info.kind(),
            random.nextInt(10) == 0 ? wild : info.captureNanos(),
            random.nextInt(10) == 0 ? wild : info.wallMillis(),
            true,
            info.motion(),
            random.nextInt(10) == 0
                ? List.of(new GyroSample(wild, Double.NaN, 1e300, 0))
                : info.gyro()),
        random.nextInt(20) == 0 ? noise(random) : real.data());
  }

  private static byte[] noise(Random random) {
    byte[] bytes = new byte[random.nextInt(3000)];
    random.nextBytes(bytes);
    return bytes;
  }
}
