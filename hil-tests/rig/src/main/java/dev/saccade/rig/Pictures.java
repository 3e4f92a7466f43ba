package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.saccade.rig.Sighting.Unit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What FFmpeg makes of the delivered stream.
 *
 * @param errors its error lines, and each delivered frame that it did not show
 * @param psnr against the recording, over all three planes, by capture time; none if the picture
 *     was cropped or turned to another size
 * @param shakePx see {@link Shake}; NaN if it was not asked for, or the run was too long
 */
record Pictures(long errors, String firstError, List<Point> psnr, double shakePx) {
  /** Every frame is decoded, but of a long run only about this many are compared. */
  private static final int MAX_COMPARED = 3000;

  private static final double LOSSLESS_DB = 100;

  Pictures(long errors, String firstError, List<Point> psnr) {
    this(errors, firstError, psnr, Double.NaN);
  }

  /** Leaves out the shake, which is slow to measure. */
  static Pictures judge(Path stream, List<Unit> units, Clip clip, Path scratch)
      throws IOException, InterruptedException {
    return judge(stream, units, clip, scratch, false);
  }

  static Pictures judge(Path stream, List<Unit> units, Clip clip, Path scratch, boolean shake)
      throws IOException, InterruptedException {
    if (units.isEmpty()) {
      return new Pictures(0, "", List.of());
    }
    int step = Math.ceilDiv(units.size(), MAX_COMPARED);
    Path log = scratch.resolve("ffmpeg.log");
    Path progress = scratch.resolve("ffmpeg.progress");
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-progress", "file:" + progress));
    command.addAll(
        words("-nostdin -v repeat+error -threads 1 -err_detect +bitstream+buffer -f h264 -i"));
    command.add("file:" + stream);
    command.addAll(words("-vf setpts=N/TB -fps_mode passthrough -f null /dev/null"));
    command.addAll(
        words("-vf framestep=" + step + ",setpts=N*60/TB -fps_mode passthrough -f yuv4mpegpipe -"));
    Process ffmpeg = new ProcessBuilder(command).redirectError(log.toFile()).start();
    try (InputStream decoded = ffmpeg.getInputStream()) {
      Decoded pictures = new Decoded(decoded, shake && step == 1);
      List<Point> psnr = compare(pictures, inDisplayOrder(units), step, clip);
      decoded.transferTo(OutputStream.nullOutputStream());
      ffmpeg.waitFor();
      List<String> complaints = Files.readAllLines(log, ISO_8859_1);
      long missing = Math.abs(units.size() - framesShown(progress));
      String first =
          complaints.stream()
              .findFirst()
              .orElse(missing == 0 ? "" : missing + " frames were not shown");
      return new Pictures(complaints.size() + missing, first, psnr, pictures.shakePx());
    } finally {
      ffmpeg.destroyForcibly();
    }
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  private static long framesShown(Path progress) throws IOException {
    if (!Files.exists(progress)) {
      return 0;
    }
    try (Stream<String> lines = Files.lines(progress)) {
      return lines
          .filter(line -> line.matches("frame=\\d+"))
          .mapToLong(line -> Long.parseLong(line.substring("frame=".length())))
          .max()
          .orElse(0);
    }
  }

  private static List<Unit> inDisplayOrder(List<Unit> units) {
    List<Integer> streams = units.stream().map(Unit::stream).distinct().toList();
    return units.stream()
        .sorted(
            Comparator.comparingInt((Unit unit) -> streams.indexOf(unit.stream()))
                .thenComparingLong(Unit::captureNanos))
        .toList();
  }

  /**
   * A stream's clock has an unknown zero, so its first picture is looked for in the recording. From
   * there on, each capture time says which frame a picture must be.
   */
  private static List<Point> compare(Decoded decoded, List<Unit> units, int step, Clip clip)
      throws IOException {
    byte[] picture = decoded.picture();
    byte[] source = new byte[clip.format().frameBytes()];
    List<Point> psnr = new ArrayList<>();
    long zero = 0;
    for (int i = 0; i < units.size() && decoded.next(); i += step) {
      if (!decoded.hasSizeOf(clip.format())) {
        continue;
      }
      Unit unit = units.get(i);
      if (i == 0 || unit.stream() != units.get(i - step).stream()) {
        zero = unit.captureNanos() - clip.nanosAt(likest(picture, clip, source));
      }
      clip.read(clip.indexAt(unit.captureNanos() - zero), source);
      double ratio = 255.0 * 255 * picture.length / squaredError(picture, source, Long.MAX_VALUE);
      psnr.add(new Point(unit.captured(), Math.min(LOSSLESS_DB, 10 * Math.log10(ratio))));
    }
    return psnr;
  }

  private static int likest(byte[] picture, Clip clip, byte[] source) throws IOException {
    int best = 0;
    long least = Long.MAX_VALUE;
    for (int index = 0; index < clip.frames(); index++) {
      clip.read(index, source);
      long error = squaredError(picture, source, least);
      if (error < least) {
        least = error;
        best = index;
      }
    }
    return best;
  }

  /** It may stop once the sum is past {@code enough}. */
  private static long squaredError(byte[] a, byte[] b, long enough) {
    long sum = 0;
    for (int start = 0; start < a.length && sum <= enough; start += Short.MAX_VALUE) {
      int part = 0;
      for (int i = start, end = Math.min(a.length, start + Short.MAX_VALUE); i < end; i++) {
        int difference = (a[i] & 0xff) - (b[i] & 0xff);
        part += difference * difference;
      }
      sum += part;
    }
    return sum;
  }
}
