package dev.saccade.scenarios.station;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.internal.wire.UnitFormat;
import dev.saccade.station.internal.Nal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** What ffprobe reads in a recording. */
record Mp4File(List<Double> frameTimes, double duration) {
  /** Decodes it all; throws on any error, and on a frame that gives no picture. */
  static Mp4File probe(Path file) throws IOException {
    List<String> lines =
        Ffmpeg.probe(
                "-show_entries",
                "packet=pts_time:frame=pts:format=duration",
                "-of",
                "csv",
                file.toString())
            .lines()
            .toList();
    List<Double> times = values(lines, "packet,");
    assertEquals(times.size(), values(lines, "frame,").size(), "pictures");
    return new Mp4File(times, values(lines, "format,").getFirst());
  }

  /** True if no sequence number is missing between its first frame and its last. */
  static boolean isUnbroken(Path file) {
    List<Long> numbers = sequences(file);
    return numbers.size() == numbers.getLast() - numbers.getFirst() + 1;
  }

  /** The sequence numbers that the link gave its frames. */
  static List<Long> sequences(Path file) {
    try {
      return Nal.split(Ffmpeg.run("-i", file.toString(), "-c", "copy", "-f", "h264", "-")).stream()
          .map(nal -> UnitFormat.header(withStartCode(nal)))
          .filter(Objects::nonNull)
          .map(UnitFormat.Header::sequence)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] withStartCode(ByteBuffer nal) {
    return ByteBuffer.allocate(Integer.BYTES + nal.limit()).putInt(1).put(nal).array();
  }

  private static List<Double> values(List<String> lines, String section) {
    return lines.stream()
        .filter(line -> line.startsWith(section))
        .map(line -> Double.valueOf(line.split(",", -1)[1]))
        .sorted()
        .toList();
  }

  /** From the first frame's time to the last one's. */
  double span() {
    return frameTimes.getLast() - frameTimes.getFirst();
  }
}
