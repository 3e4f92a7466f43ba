package dev.saccade.link.internal.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.Preset;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.Collector;
import dev.saccade.link.Film;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.GyroSample;
import dev.saccade.link.Reassembler;
import dev.saccade.link.Samples;
import dev.saccade.link.VideoUnit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class WireFormatTest {
  @Test
  void everyFieldSurvivesAndTheSeiHoldsNoStartCode() {
    Random random = new Random(1);
    long[] edges = {0, 1, 3, 128, 1 << 14, 1L << 24, -1, Long.MAX_VALUE, Long.MIN_VALUE};
    byte[] coded = {0, 0, 0, 1, 0x41, 9};
    for (int round = 0; round < 5000; round++) {
      FrameInfo info =
          new FrameInfo(
              List.of(FrameInfo.Kind.values()).get(random.nextInt(3)),
              edges[random.nextInt(edges.length)],
              edges[random.nextInt(edges.length)],
              random.nextBoolean(),
              random.nextBoolean(),
              List.of());
      int streamId = random.nextInt(4) << (8 * random.nextInt(4));
      long sequence = edges[random.nextInt(6)];
      byte[] data = VideoUnit.of(streamId, sequence, info, coded, coded.length).data();

      VideoUnit read = UnitFormat.read(data);
      assertEquals(
          List.of(streamId, sequence, info),
          List.of(read.streamId(), read.sequence(), read.info()));
      for (int at = 4; at < data.length - coded.length - 2; at++) {
        assertFalse(data[at] == 0 && data[at + 1] == 0 && (data[at + 2] & 0xFF) < 3);
      }
    }
  }

  @Test
  void versionOneKeepsItsBytes() {
    FrameInfo info = new FrameInfo(FrameInfo.Kind.P, 1000, 2, false, true, List.of());
    byte[] coded = {0, 0, 0, 1, 0x41, 9};
    String fields = "01" + "09" + "01020304" + "05" + "d00f" + "04" + "06";
    CRC32 crc = new CRC32();
    crc.update(HexFormat.of().parseHex(fields));
    crc.update(coded);
    assertEquals(
        "00000001"
            + "06051f"
            + "5acca0de7c1b4e6f9d3a81b2c4e5f601"
            + fields
            + HexFormat.of().toHexDigits((int) crc.getValue())
            + "80"
            + "000000014109",
        HexFormat.of().formatHex(VideoUnit.of(0x01020304, 5, info, coded, coded.length).data()));
  }

  @Test
  void anyFlippedBitIsNoticed() {
    FrameInfo info = withGyro(FrameInfo.Kind.KEY, 0, 3, new Random(2));
    byte[] data = Samples.unit(1, 1, info, 40).data();
    for (int bit = 0; bit < data.length * 8; bit++) {
      byte[] damaged = data.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertNull(UnitFormat.read(damaged), "bit " + bit);
    }
  }

  @Test
  void gyroSamplesSurviveAcrossFragments() {
    FrameInfo sent = withGyro(FrameInfo.Kind.KEY, 123_456_789, 5000, new Random(3));
    Collector got = new Collector();
    Samples.unit(1, 0, sent, 100).fragments(1024).forEach(new Reassembler(got)::accept);

    List<GyroSample> samples = got.units().getFirst().info().gyro();
    assertEquals(GyroFormat.MAX_SAMPLES, samples.size());
    for (int i = 0; i < samples.size(); i++) {
      assertEquals((double) sent.gyro().get(i).nanos(), (double) samples.get(i).nanos(), 500);
      assertEquals(sent.gyro().get(i).x(), samples.get(i).x(), 5e-6);
      assertEquals(sent.gyro().get(i).y(), samples.get(i).y(), 5e-6);
      assertEquals(sent.gyro().get(i).z(), samples.get(i).z(), 5e-6);
    }
  }

  @Test
  void ffmpegShowsTheSamePicturesWithAndWithoutTheSei() throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    List<VideoUnit> units = new ArrayList<>();
    Random random = new Random(4);
    Consumer<EncodedFrame> sink =
        frame -> {
          plain.write(frame.data(), 0, frame.length());
          FrameInfo info = withGyro(Film.kind(frame), frame.timestamp(), units.size() * 7, random);
          units.add(VideoUnit.of(0, units.size(), info, frame.data(), frame.length()));
        };
    Film film = new Film();
    try (Encoder encoder =
        Encoder.open(Film.config().preset(Preset.QUALITY).keyint(8).build(), sink)) {
      LongStream.range(0, 20).forEach(n -> encoder.encode(film.next(), n * Samples.FRAME_NANOS));
    }
    assertArrayEquals(Ffmpeg.decode(plain.toByteArray()), Ffmpeg.decode(Samples.join(units)));
    assertEquals(7, units.getFirst().data()[4] & 0x1F, "the stream opens with an SPS");
  }

  @Test
  void aLaterVersionIsKnownForWhatItIs() {
    byte[] data = Samples.unit(1, 0, Samples.info(0, true, false), 40).data();
    assertFalse(UnitFormat.isNewer(data));
    data[4 + 3 + 16] = 2;
    assertTrue(UnitFormat.isNewer(data));
    assertNull(UnitFormat.header(data));
  }

  private static FrameInfo withGyro(FrameInfo.Kind kind, long nanos, int count, Random random) {
    List<GyroSample> samples =
        IntStream.range(0, count)
            .mapToObj(
                i -> new GyroSample(nanos + (i - count) * 999_983L, random.nextGaussian(), 0, -35))
            .toList();
    return new FrameInfo(kind, nanos, 0, true, false, samples);
  }
}
