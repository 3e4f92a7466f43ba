package dev.saccade.station.internal.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Messages;
import dev.saccade.link.GyroSample;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code .gcsv} beside a video, in Gyroflow's format 1.3: microseconds from the video's first
 * frame, and rates in steps of 10 µrad/s in the sensor's own axes. It exists once it has a sample.
 */
final class GyroLog {
  private static final String SIGNATURE = "GYROFLOW IMU LOG\nversion,1.3\nid,saccade\n";
  private static final double STEPS_PER_RADIAN = 100_000;
  private static final Pattern ROW = Pattern.compile("(-?\\d{1,18})(,.*)");

  private final Path path;
  private final String header;
  private final long originMicros;
  private final List<GyroSample> waiting = new ArrayList<>();
  private long nextMicros;
  private boolean begun;

  GyroLog(Path video, long originNanos, long wallMillis) {
    path = pathBeside(video);
    originMicros = Math.floorDiv(originNanos, 1000);
    header =
        SIGNATURE
            + """
            orientation,XYZ
            timestamp,%s
            videofilename,%s
            tscale,0.000001
            gscale,0.00001
            t,gx,gy,gz
            """
                .formatted(
                    wallMillis / 1000,
                    Messages.oneLine(String.valueOf(video.getFileName())).replaceAll("[,\"]", "_"));
  }

  static Path pathBeside(Path video) {
    return video.resolveSibling(FileNames.stemOf(video) + ".gcsv");
  }

  /** Also keeps the samples from before the first frame, for the log that this one will join. */
  void keepEarlySamples() {
    nextMicros = Long.MIN_VALUE;
  }

  /** Goes on from the log that an earlier run left, if it left one. */
  void takeOverFile() {
    begun = Files.isRegularFile(path);
  }

  /** Deletes the log of a video that has just been replaced, since it no longer fits. */
  void deleteStale() throws IOException {
    if (!begun && Files.isRegularFile(path)) {
      byte[] signature = SIGNATURE.getBytes(UTF_8);
      try (InputStream in = Files.newInputStream(path)) {
        if (Arrays.equals(in.readNBytes(signature.length), signature)) {
          Files.delete(path);
        }
      }
    }
  }

  void add(List<GyroSample> samples) {
    waiting.addAll(samples);
  }

  /** After a failure it can be called again, and no row is then cut or doubled. */
  void flush() throws IOException {
    StringBuilder rows = new StringBuilder();
    long next = nextMicros;
    for (GyroSample sample : waiting) {
      long micros = Math.floorDiv(sample.nanos(), 1000) - originMicros;
      if (micros >= next) {
        rows.append(micros);
        for (double rate : new double[] {sample.x(), sample.y(), sample.z()}) {
          rows.append(',').append(Math.round(rate * STEPS_PER_RADIAN));
        }
        rows.append('\n');
        next = micros + 1;
      }
    }
    if (!rows.isEmpty() && begun) {
      Drafts.append(path, rows.toString().getBytes(UTF_8));
    } else if (!rows.isEmpty()) {
      AtomicFile.write(path, (header + rows).getBytes(UTF_8));
      begun = true;
    }
    waiting.clear();
    nextMicros = next;
  }

  void sync() throws IOException {
    if (begun && Files.exists(path)) {
      try (FileChannel file = FileChannel.open(path, WRITE)) {
        file.force(true);
      }
    }
  }

  /** Replaces this log by its union with others. All must have been flushed. */
  void absorb(List<GyroLog> others) throws IOException {
    if (others.stream().noneMatch(log -> log.begun)) {
      return;
    }
    try (Merger<String> rows = new Merger<>();
        AtomicFile out = Drafts.open(path)) {
      offerTo(rows, originMicros);
      for (GyroLog other : others) {
        other.offerTo(rows, originMicros);
      }
      out.stream().write(header.getBytes(UTF_8));
      long next = nextMicros;
      for (var row = rows.next(); row != null; row = rows.next()) {
        if (row.key() >= 0) {
          out.stream().write((row.key() + row.value() + "\n").getBytes(UTF_8));
          next = row.key() + 1;
        }
      }
      out.commit();
      nextMicros = next;
      begun = true;
    }
  }

  private void offerTo(Merger<String> rows, long zeroMicros) throws IOException {
    if (begun && Files.exists(path)) {
      BufferedReader lines = Files.newBufferedReader(path);
      rows.add(lines, () -> nextRow(lines, originMicros - zeroMicros));
    }
  }

  private static Merger.@Nullable Keyed<String> nextRow(BufferedReader lines, long shift)
      throws IOException {
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Matcher row = ROW.matcher(line);
      if (row.matches()) {
        return new Merger.Keyed<>(Long.parseLong(row.group(1)) + shift, row.group(2));
      }
    }
    return null;
  }
}
