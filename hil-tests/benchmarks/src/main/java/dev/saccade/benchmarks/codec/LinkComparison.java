package dev.saccade.benchmarks.codec;

import dev.saccade.benchmarks.RateCurve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Encoders as owners run them: at a set bitrate, and with their own tuning for the eye. Each clip
 * is played forwards and backwards, long enough for rate control to settle, at the four bitrates
 * that the Pi's settings spend on it at the usual QPs.
 */
final class LinkComparison {
  private static final int LEAST_KBPS = 8;
  private static final int BYTES_PER_KILOBIT = 125;

  private record Measure(String name, ToDoubleFunction<LinkScore> of) {
    RateCurve curve(List<LinkScore> scores) {
      return new RateCurve(
          scores.stream()
              .map(score -> new RateCurve.Point(score.bytes(), of.applyAsDouble(score)))
              .toList());
    }
  }

  private static final List<Measure> MEASURES =
      List.of(
          new Measure("SSIM", LinkScore::ssim),
          new Measure("PSNR", LinkScore::psnr),
          new Measure("PSNR where things move", LinkScore::movingPsnr));

  /** One clip's scores, by encoder and bitrate. */
  private record Result(String clip, List<List<LinkScore>> scores) {}

  private final List<Contender> contenders;
  private final int playedFrames;
  private final List<Result> results = new ArrayList<>();

  /** The first contender is the base. */
  LinkComparison(List<Contender> contenders, int playedFrames) {
    this.contenders = contenders;
    this.playedFrames = playedFrames;
  }

  void measure(Clip clip, Consumer<String> progress) throws IOException, InterruptedException {
    try (Scratch scratch = new Scratch()) {
      Path stream = scratch.file("stream.264");
      Contender.Input played =
          new Contender.Input(clip.bounced(playedFrames), scratch.file("clip.y4m"));
      played.clip().writeY4m(played.y4m(), 1);
      List<Integer> bitrates = bitrates(played, stream);
      MovingBlocks moving = new MovingBlocks(played.clip());
      Result result = new Result(clip.name(), new ArrayList<>());
      for (Contender contender : contenders) {
        progress.accept(clip.name() + ": " + contender.name() + " at " + bitrates + " kbit/s");
        List<LinkScore> scores = new ArrayList<>();
        for (int kbps : bitrates) {
          contender.encodeAtBitrate(played, kbps, stream);
          scores.add(LinkScore.of(stream, played, moving));
        }
        result.scores().add(scores);
      }
      results.add(result);
    }
  }

  private static List<Integer> bitrates(Contender.Input input, Path stream)
      throws IOException, InterruptedException {
    List<Integer> bitrates = new ArrayList<>();
    for (int qp : Contender.QPS.reversed()) {
      bitrates.add(bitrate(input, qp, stream));
    }
    return bitrates;
  }

  /** The kbit/s that the Pi's settings spend at a QP. */
  static int bitrate(Contender.Input input, int qp, Path stream)
      throws IOException, InterruptedException {
    X264.PI_DEFAULT.encode(input, qp, stream);
    double seconds = (double) input.clip().frames().size() / Clip.FPS;
    return (int) Math.max(LEAST_KBPS, Math.round(Files.size(stream) / seconds / BYTES_PER_KILOBIT));
  }

  String report() {
    StringBuilder text = new StringBuilder();
    for (Measure measure : MEASURES) {
      Table table =
          new Table(
              Stream.of(Stream.of("Encoder"), results.stream().map(Result::clip), Stream.of("Mean"))
                  .flatMap(heads -> heads)
                  .toList());
      for (int i = 1; i < contenders.size(); i++) {
        table.add(row(i, measure));
      }
      text.append(
          "Bits against %s at the same %s:%n%n%s%n"
              .formatted(contenders.getFirst().name(), measure.name(), table));
    }
    return text.toString();
  }

  private List<String> row(int contender, Measure measure) {
    List<String> cells = new ArrayList<>(List.of(contenders.get(contender).name()));
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (Result result : results) {
      double change =
          measure
              .curve(result.scores().get(contender))
              .bdRate(measure.curve(result.scores().getFirst()));
      all.accept(change);
      cells.add(Table.percent(change));
    }
    cells.add(Table.percent(all.getAverage()));
    return cells;
  }
}
