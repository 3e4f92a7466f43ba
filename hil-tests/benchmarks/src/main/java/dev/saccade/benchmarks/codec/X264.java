package dev.saccade.benchmarks.codec;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The installed x264, tuned for PSNR at a constant QP, and left as it comes at a bitrate. */
record X264(String name, String options, boolean delays) implements Contender {
  // From encoderOptionsLibx264 in rpicam-apps, which is what a Pi 5 encodes with.
  private static final String PI_SEARCH = " --me dia --merange 16 --subme 0 --no-chroma-me";

  static final X264 PI_DEFAULT =
      new X264(
          "pi-default",
          "--preset superfast --bframes 1 --partitions i8x8,i4x4 --weightp 0 --no-weightb --rc-lookahead 0"
              + PI_SEARCH,
          true);

  static final List<X264> PEERS =
      List.of(
          PI_DEFAULT,
          new X264("pi-low-latency", "--preset ultrafast --slices 4" + PI_SEARCH, false),
          new X264("x264-superfast", "--preset superfast", false),
          new X264("x264-veryfast", "--preset veryfast", false),
          new X264("x264-medium", "--preset medium", false),
          new X264("x264-medium-bframes", "--preset medium", true));

  private static final int LEAST_TIMED_MILLIS = 600;

  @Override
  public void encode(Input input, int qp, Path stream) throws IOException, InterruptedException {
    Programs.run(command(input, qp, input.clip().frames().size(), stream));
  }

  @Override
  public void encodeAtBitrate(Input input, int kbps, Path stream)
      throws IOException, InterruptedException {
    String rate = "--bitrate " + kbps + (delays ? "" : " --tune zerolatency");
    // The Pi sets no buffer limit. The other peers with no delay get Saccade's, of one second.
    if (!delays && !options.contains(PI_SEARCH)) {
      rate += " --vbv-maxrate " + kbps + " --vbv-bufsize " + kbps;
    }
    Programs.run(command(input, rate, input.clip().frames().size(), stream));
  }

  // A second play of the clip, from a key frame, costs no start-up and no first touch of memory.
  @Override
  public double cpuMillisPerFrame(Input input, int rounds)
      throws IOException, InterruptedException {
    int frames = input.clip().frames().size();
    Path stream = input.y4m().resolveSibling("timed.264");
    Path types = Files.writeString(input.y4m().resolveSibling("types.txt"), frames + " I\n");
    List<String> twice = new ArrayList<>(command(input, TIMED_QP, 2 * frames, stream));
    List<String> once = new ArrayList<>(command(input, TIMED_QP, frames, stream));
    // Both get the file of frame types, so that their start-ups are the same.
    List.of(twice, once).forEach(command -> command.addAll(List.of("--qpfile", types.toString())));
    double twiceMillis = Double.MAX_VALUE;
    double onceMillis = Double.MAX_VALUE;
    for (int round = 0; round < rounds; round++) {
      twiceMillis = Math.min(twiceMillis, Programs.cpuMillis(twice, LEAST_TIMED_MILLIS));
      onceMillis = Math.min(onceMillis, Programs.cpuMillis(once, LEAST_TIMED_MILLIS));
    }
    return (twiceMillis - onceMillis) / frames;
  }

  private List<String> command(Input input, int qp, int frames, Path stream) throws IOException {
    return command(
        input, "--qp " + qp + " --tune psnr" + (delays ? "" : ",zerolatency"), frames, stream);
  }

  /** The command that codes its standard input at a bitrate; 0 threads leaves that to x264. */
  List<String> piped(int kbps, int threads, Path stream) throws IOException {
    return command("--demuxer y4m --bitrate " + kbps + " --threads " + threads, stream, "-");
  }

  private List<String> command(Input input, String rate, int frames, Path stream)
      throws IOException {
    return command(rate + " --threads 1 --frames " + frames, stream, input.y4m().toString());
  }

  private List<String> command(String more, Path stream, String source) throws IOException {
    // AVX is x264's widest set of 128-bit instructions, the width of a Pi's NEON.
    String width = Files.readString(Path.of("/proc/cpuinfo")).contains(" avx2") ? " --asm avx" : "";
    String words =
        "x264 --quiet --no-progress --scenecut 0 %s%s --keyint %d %s"
            .formatted(options, width, KEYINT, more);
    return Stream.concat(Stream.of(words.split(" ")), Stream.of("-o", stream.toString(), source))
        .toList();
  }
}
