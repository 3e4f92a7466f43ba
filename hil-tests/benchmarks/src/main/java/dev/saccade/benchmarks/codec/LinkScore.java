package dev.saccade.benchmarks.codec;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One stream's size, and what FFmpeg decodes from it by three measures, each in dB. */
record LinkScore(long bytes, double ssim, double psnr, double movingPsnr) {
  private static final Pattern SSIM = Pattern.compile("All:\\S+ \\(([\\d.]+|inf)\\)");

  /** Frames are paired by their numbers, whatever times they carry. */
  private static final String SSIM_GRAPH =
      "[0]settb=1,setpts=N[coded];[1]settb=1,setpts=N[source];[coded][source]ssim=shortest=1";

  static LinkScore of(Path stream, Contender.Input input, MovingBlocks moving)
      throws IOException, InterruptedException {
    long[] movingError = {0};
    Quality quality =
        Quality.ofStream(
            stream, input.clip(), (frame, n) -> movingError[0] += moving.error(n, frame));
    String log =
        Programs.run(
            List.of(
                "ffmpeg",
                "-nostdin",
                "-i",
                stream.toString(),
                "-i",
                input.y4m().toString(),
                "-lavfi",
                SSIM_GRAPH,
                "-f",
                "null",
                "-"));
    Matcher ssim = SSIM.matcher(log);
    if (!ssim.find()) {
      throw new IOException("ffmpeg gave no SSIM");
    }
    return new LinkScore(
        Files.size(stream),
        Double.parseDouble(ssim.group(1).replace("inf", "Infinity")),
        quality.meanPsnr(),
        quality.psnr((double) movingError[0] / input.clip().frames().size()));
  }
}
