package dev.saccade.benchmarks.camera;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.board.jpeg.BadJpegException;
import dev.saccade.hal.board.jpeg.JpegDecoder;
import dev.saccade.hal.internal.Unpacker;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Prints the CPU time to decode 1080p MJPEG, 4:2:2 as cameras send it, beside FFmpeg's on one
 * thread. The two take turns, and the medians count. FFmpeg only decodes; ours also makes 4:2:0.
 * The arguments are clips.
 */
public final class MjpegBenchmark {
  private static final int WIDTH = 1920;
  private static final int HEIGHT = 1080;
  private static final int FRAMES = 10;
  private static final int PASSES = 4;
  private static final int TURNS = 5;
  private static final int WARM_UP_TURNS = 3;

  /** FFmpeg's quantiser scales, from a camera's best pictures to its coarsest. */
  private static final List<Integer> QUALITIES = List.of(2, 8);

  private static final Pattern CPU_TIME =
      Pattern.compile("bench: utime=([\\d.]+)s stime=([\\d.]+)s");

  private final JpegDecoder decoder = new JpegDecoder(WIDTH, HEIGHT);
  private final byte[] i420 = new byte[WIDTH * HEIGHT * 3 / 2];

  private MjpegBenchmark() {}

  public static void main(String[] clips) throws IOException, BadJpegException {
    MjpegBenchmark benchmark = new MjpegBenchmark();
    System.out.println(
        "| Clip | Quantiser | kB a frame | Saccade, ms | FFmpeg, ms | Ratio |\n|---|--:|--:|--:|--:|--:|");
    Path file = Files.createTempFile("saccade-mjpeg", ".avi");
    try {
      for (String clip : clips) {
        for (int quality : QUALITIES) {
          benchmark.compare(clip, quality, file);
        }
      }
    } finally {
      Files.delete(file);
    }
    System.out.printf("%nYUYV to I420: %.1f ms a frame%n", benchmark.yuyvMillis());
  }

  private void compare(String clip, int quality, Path file) throws IOException, BadJpegException {
    List<String> options = new ArrayList<>(List.of("-i", clip, "-an", "-frames:v", "" + FRAMES));
    options.addAll(List.of("-s", WIDTH + "x" + HEIGHT, "-pix_fmt", "yuvj422p", "-c:v", "mjpeg"));
    options.addAll(List.of("-huffman", "default", "-q:v", "" + quality, file.toString()));
    Ffmpeg.run(options.toArray(String[]::new));
    List<byte[]> frames =
        split(Ffmpeg.run("-i", file.toString(), "-c", "copy", "-f", "mjpeg", "-"));
    for (int turn = 0; turn < WARM_UP_TURNS; turn++) {
      ownMillis(frames);
    }
    double[] ours = new double[TURNS];
    double[] theirs = new double[TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
      ours[turn] = ownMillis(frames) / frames.size();
      theirs[turn] = ffmpegMillis(file) / frames.size();
    }
    System.out.printf(
        "| %s | %d | %d | %.1f | %.1f | %.2f |%n",
        Path.of(clip).getFileName(),
        quality,
        Files.size(file) / frames.size() / 1000,
        median(ours),
        median(theirs),
        median(ours) / median(theirs));
  }

  /** Cuts after each end-of-image marker. */
  private static List<byte[]> split(byte[] stream) {
    List<byte[]> frames = new ArrayList<>();
    for (int start = 0, end = 2; end <= stream.length; end++) {
      if (stream[end - 2] == (byte) 0xff && stream[end - 1] == (byte) 0xd9) {
        frames.add(Arrays.copyOfRange(stream, start, end));
        start = end;
      }
    }
    return frames;
  }

  private double ownMillis(List<byte[]> frames) throws BadJpegException {
    double start = cpuMillis();
    for (int pass = 0; pass < PASSES; pass++) {
      for (byte[] frame : frames) {
        decoder.decode(frame, frame.length, i420);
      }
    }
    return (cpuMillis() - start) / PASSES;
  }

  /** As FFmpeg reports it, which leaves out its start. */
  private static double ffmpegMillis(Path file) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("ffmpeg", "-nostdin", "-benchmark", "-threads", "1"));
    command.addAll(
        List.of("-stream_loop", "" + (PASSES - 1), "-i", file.toString(), "-f", "null", "-"));
    Process ffmpeg = new ProcessBuilder(command).redirectErrorStream(true).start();
    String log = new String(ffmpeg.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Matcher time = CPU_TIME.matcher(log);
    if (!time.find()) {
      throw new IOException("ffmpeg gave no time: " + log);
    }
    return 1000 * (Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2))) / PASSES;
  }

  private double yuyvMillis() {
    byte[] frame = new byte[2 * WIDTH * HEIGHT];
    byte[] rows = new byte[4 * WIDTH];
    double[] times = new double[FRAMES * PASSES * TURNS];
    for (int i = 0; i < times.length; i++) {
      double start = cpuMillis();
      for (int y = 0, u = WIDTH * HEIGHT; y < HEIGHT; y += 2, u += WIDTH / 2) {
        System.arraycopy(frame, 2 * y * WIDTH, rows, 0, rows.length);
        Unpacker.yuyv(rows, WIDTH, i420, y * WIDTH, u, u + WIDTH * HEIGHT / 4);
      }
      times[i] = cpuMillis() - start;
    }
    return median(times);
  }

  private static double cpuMillis() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
