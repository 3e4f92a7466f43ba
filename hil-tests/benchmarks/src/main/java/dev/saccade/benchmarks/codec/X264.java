package dev.saccade.benchmarks.codec;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The installed x264, tuned for PSNR, since that is what is measured. */
record X264(String name, String options) implements Contender {
  // From encoderOptionsLibx264 in rpicam-apps, which is what a Pi 5 encodes with.
  private static final String PI_SEARCH = " --me dia --merange 16 --subme 0 --no-chroma-me";

  static final List<X264> PEERS =
      List.of(
          new X264(
              "pi-default",
              "--preset superfast --tune psnr --bframes 1 --partitions i8x8,i4x4 --weightp 0 --no-weightb --rc-lookahead 0"
                  + PI_SEARCH),
          new X264(
              "pi-low-latency",
              "--preset ultrafast --tune psnr,zerolatency --slices 4" + PI_SEARCH),
          new X264("x264-superfast", "--preset superfast --tune psnr,zerolatency"),
          new X264("x264-veryfast", "--preset veryfast --tune psnr,zerolatency"),
          new X264("x264-medium", "--preset medium --tune psnr,zerolatency"),
          new X264("x264-medium-bframes", "--preset medium --tune psnr"));

  private static final int LEAST_TIMED_MILLIS = 600;

  @Override
  public void encode(Input input, int qp, Path stream) throws IOException, InterruptedException {
    Programs.run(command(input, qp, input.clip().frames().size(), stream));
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
    // AVX is x264's widest set of 128-bit instructions, the width of a Pi's NEON.
    String width = Files.readString(Path.of("/proc/cpuinfo")).contains(" avx2") ? " --asm avx" : "";
    String words =
        "x264 --quiet --no-progress --threads 1 --scenecut 0 %s%s --keyint %d --qp %d --frames %d"
            .formatted(options, width, KEYINT, qp, frames);
    return Stream.concat(
            Stream.of(words.split(" ")), Stream.of("-o", stream.toString(), input.y4m().toString()))
        .toList();
  }
}
