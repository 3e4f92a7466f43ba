package dev.saccade.station.internal.ts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TsMuxerTest {
  @TempDir Path folder;

  /** Asserts that FFmpeg finds just these pictures, and returns each unit's PTS and DTS. */
  private List<long[]> mux(List<VideoUnit> units) throws IOException {
    TsMuxer muxer = new TsMuxer();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    units.forEach(unit -> stream.writeBytes(muxer.add(unit)));
    assertEquals(0, stream.size() % 188);
    Path file = Files.write(folder.resolve("video.ts"), stream.toByteArray());
    TestVideo.assertPictures(units, file);
    List<long[]> times =
        Ffmpeg.probe(
                "-v",
                "warning",
                "-show_entries",
                "packet=pts,dts",
                "-of",
                "csv=p=0",
                file.toString())
            .lines()
            .filter(line -> !line.isBlank())
            .map(line -> Stream.of(line.split(",")).mapToLong(Long::parseLong).toArray())
            .toList();
    assertEquals(units.size(), times.size());
    for (int n = 0; n < times.size(); n++) {
      assertTrue(
          times.get(n)[1] <= times.get(n)[0], "frame " + n + " is decoded before it is shown");
      assertTrue(n == 0 || times.get(n)[1] > times.get(n - 1)[1], "decoding times rise");
    }
    return times;
  }

  @Test
  void framesAreShownAtTheirCaptureTimesAlsoWithBFramesAndAcrossAGap() throws IOException {
    for (TestVideo video : List.of(TestVideo.plain(), TestVideo.withBFrames())) {
      List<VideoUnit> units = video.ranges(0, 20, 40, 60);
      List<long[]> times = mux(units);
      for (int n = 0; n < units.size(); n++) {
        long nanos = units.get(n).info().captureNanos() - units.getFirst().info().captureNanos();
        assertEquals(nanos * 9e-5, (double) (times.get(n)[0] - times.getFirst()[0]), 1);
      }
    }
  }

  @Test
  void timeGoesOnWhenTheCameraRestarts() throws IOException {
    List<VideoUnit> units = new ArrayList<>(TestVideo.withBFrames().units(20, 30));
    units.addAll(TestVideo.withBFrames().units(2, 0, 10, _ -> false));
    List<long[]> times = mux(units);
    assertTrue(times.subList(0, 10).stream().allMatch(before -> before[0] < times.get(10)[0]));
  }

  @Test
  void aFrameOfAnySizeFillsItsPackets() throws IOException {
    TestVideo video = TestVideo.plain();
    List<VideoUnit> units = new ArrayList<>();
    for (int n = 0; n < 200; n++) {
      // Filler data, which brings each length of a last packet, and then frames past 64 KiB.
      byte[] coded = video.coded(0);
      byte[] padded = Arrays.copyOf(coded, coded.length + 6 + (n < 198 ? n : 70_000));
      Arrays.fill(padded, coded.length, padded.length, (byte) 0xFF);
      ByteBuffer.wrap(padded)
          .putInt(coded.length, 1)
          .put(coded.length + 4, (byte) 12)
          .put(padded.length - 1, (byte) 0x80);
      units.add(
          VideoUnit.of(
              1, n, video.unit(1, n * TestVideo.GOP, false).info(), padded, padded.length));
    }
    mux(units);
  }
}
