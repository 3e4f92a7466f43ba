package dev.saccade.station.mp4;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Mp4Test {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "96x64, cabac=0:8x8dct=0:bframes=0:weightp=0",
    "102x70, cqm=jvt:bframes=3:b-adapt=0",
    "18x34, 'cqm4=6,13,20,28,13,20,28,32,20,28,32,37,28,32,37,41'"
  })
  void readsTheCroppedSizeFromAnyProfile(String size, String options) {
    assertEquals(size, Track.of(TestVideo.of(size, options).unit(1, 0, false).data()).toString());
  }

  @Test
  void tracksAreEqualOnlyForTheSameParameterSets() {
    Track first = Track.of(TestVideo.plain().unit(1, 0, false).data());
    assertEquals(first, Track.of(TestVideo.plain().unit(2, 20, false).data()));
    assertNotEquals(first, Track.of(TestVideo.withBFrames().unit(1, 0, false).data()));
    assertNull(Track.of(TestVideo.plain().unit(1, 1, false).data()));
  }

  @Test
  void aDamagedKeyFrameGivesATrackOrNoneButNeverThrows() {
    byte[] key = TestVideo.plain().unit(1, 0, false).data();
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] damaged = Arrays.copyOf(key, 1 + random.nextInt(300));
      for (int flips = random.nextInt(12); flips > 0; flips--) {
        damaged[random.nextInt(damaged.length)] =
            (byte) (random.nextBoolean() ? 0 : random.nextInt());
      }
      Track track = Track.of(damaged);
      refused += track == null ? 1 : 0;
      assertTrue(track == null || track.header(random.nextLong()).length < 2000);
      assertTrue(Sample.of(random.nextLong(), true, damaged).size() <= 2 * damaged.length);
    }
    assertTrue(refused > 1000 && refused < 19_000, "both outcomes occur: " + refused);
  }

  @Test
  void readsBackWhatItWroteWhereverAFlushFalls() throws IOException {
    List<Sample> samples =
        TestVideo.withBFrames().units(0, 60).stream().map(Mp4Test::sample).toList();
    long origin = samples.getFirst().ticks();
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      FileMuxer muxer = new FileMuxer(origin);
      ByteArrayOutputStream out = header(TestVideo.withBFrames());
      for (Sample sample : samples) {
        out.writeBytes(muxer.add(sample));
        if (random.nextInt(6) == 0) {
          out.writeBytes(muxer.flush());
        }
      }
      out.writeBytes(muxer.flush());
      try (SampleReader reader = new SampleReader(save(out), origin)) {
        for (Sample sample : samples) {
          assertEquals(sample, reader.next(), "seed " + seed);
        }
        assertThrows(IOException.class, reader::next);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 8, 9, 130, 900})
  void aWriteThatStopsInsideAFragmentLeavesAValidFile(int bytesLeft) throws IOException {
    List<VideoUnit> units = TestVideo.plain().units(0, 20);
    FileMuxer muxer = new FileMuxer(sample(units.getFirst()).ticks());
    ByteArrayOutputStream out = header(TestVideo.plain());
    units.subList(0, 10).forEach(unit -> out.writeBytes(muxer.add(sample(unit))));
    out.writeBytes(muxer.flush());
    Path file = save(out);
    units.subList(10, 13).forEach(unit -> muxer.add(sample(unit)));

    try (SeekableByteChannel channel = Files.newByteChannel(file, WRITE)) {
      assertThrows(
          IOException.class,
          () -> FragmentAppender.append(failingAfter(bytesLeft, channel), muxer.flush()));
    }

    assertEquals(out.size() + bytesLeft, Files.size(file));
    TestVideo.assertRecorded(units.subList(0, 10), file);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLiveTimelineClosesUpOverALoss(boolean bFrames) throws IOException {
    TestVideo video = bFrames ? TestVideo.withBFrames() : TestVideo.plain();
    List<VideoUnit> units = video.ranges(0, 10, 600, 621);
    LiveMuxer muxer = new LiveMuxer();
    ByteArrayOutputStream out = header(video);
    for (VideoUnit unit : units) {
      byte[] fragment = muxer.add(sample(unit), bFrames);
      assertTrue(bFrames || fragment.length > 0, "without B-frames nothing waits");
      out.writeBytes(fragment);
    }
    Path file = save(out);

    TestVideo.assertPictures(units.subList(0, bFrames ? 30 : 31), file);
    String duration =
        Ffmpeg.probe("-show_entries", "format=duration", "-of", "csv=p=0", file.toString());
    assertEquals(3.15, Double.parseDouble(duration), 0.1);
  }

  @Test
  void convertsEvenAnEpochClockWithoutOverflow() {
    long year2026 = 1_797_724_800_000_000_000L;
    assertArrayEquals(
        new long[] {1_797_724_800L * 90_000 + 3000, -90_000},
        new long[] {Sample.ticksOf(year2026 + 33_333_333), Sample.ticksOf(-1_000_000_000)});
  }

  private static SeekableByteChannel failingAfter(int bytes, SeekableByteChannel real)
      throws IOException {
    long limit = real.size() + bytes;
    return (SeekableByteChannel)
        Proxy.newProxyInstance(
            Mp4Test.class.getClassLoader(),
            new Class<?>[] {SeekableByteChannel.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("write")
                  && arguments[0] instanceof ByteBuffer buffer
                  && real.position() + buffer.remaining() > limit) {
                real.write(buffer.limit(buffer.position() + (int) (limit - real.position())));
                throw new IOException("No space left on device");
              }
              Object result = method.invoke(real, arguments);
              return result instanceof SeekableByteChannel ? proxy : result;
            });
  }

  private static Sample sample(VideoUnit unit) {
    return Sample.of(unit.info().captureNanos(), unit.info().isKey(), unit.data());
  }

  private static ByteArrayOutputStream header(TestVideo video) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Track.of(video.unit(1, 0, false).data()).header(TestVideo.WALL_MILLIS));
    return out;
  }

  private Path save(ByteArrayOutputStream bytes) throws IOException {
    return Files.write(folder.resolve("test.mp4"), bytes.toByteArray());
  }
}
