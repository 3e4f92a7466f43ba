package dev.saccade.benchmarks.codec;

import dev.saccade.benchmarks.RateCurve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Bits, quality and CPU time of several encoders on several clips, against the first encoder. */
final class Comparison {
  private static final int BITS_PER_KILOBIT = 1000;

  /** One encoder on one clip. All but the curve is at the timed QP. */
  private record Result(
      RateCurve curve, double kbps, double meanPsnr, double worstPsnr, double cpuMillis) {}

  private interface Figure {
    double of(Result result, Result base);
  }

  private static final Figure BD_RATE = (result, base) -> result.curve().bdRate(base.curve());
  private static final Figure CPU_RATIO = (result, base) -> result.cpuMillis() / base.cpuMillis();

  private final List<Contender> contenders;
  private final int rounds;
  private final List<String> clips = new ArrayList<>();
  private final Map<Contender, List<Result>> results = new HashMap<>();

  /** With no rounds, nothing is timed. */
  Comparison(List<Contender> contenders, int rounds) {
    this.contenders = contenders;
    this.rounds = rounds;
  }

  void measure(Clip clip, Consumer<String> progress) throws IOException, InterruptedException {
    try (Scratch scratch = new Scratch()) {
      Contender.Input input = new Contender.Input(clip, scratch.file("clip.y4m"));
      clip.writeY4m(input.y4m(), 2);
      for (Contender contender : contenders) {
        progress.accept(clip.name() + ": " + contender.name());
        results.computeIfAbsent(contender, _ -> new ArrayList<>()).add(measure(contender, input));
      }
      clips.add(clip.name());
    }
  }

  private Result measure(Contender contender, Contender.Input input)
      throws IOException, InterruptedException {
    Path stream = input.y4m().resolveSibling("stream.264");
    List<RateCurve.Point> points = new ArrayList<>();
    List<Quality> qualities = new ArrayList<>();
    for (int qp : Contender.QPS) {
      contender.encode(input, qp, stream);
      qualities.add(Quality.ofStream(stream, input.clip()));
      points.add(new RateCurve.Point(Files.size(stream), qualities.getLast().meanPsnr()));
    }
    int timed = Contender.QPS.indexOf(Contender.TIMED_QP);
    double seconds = (double) input.clip().frames().size() / Clip.FPS;
    return new Result(
        new RateCurve(points),
        points.get(timed).bytes() * Byte.SIZE / seconds / BITS_PER_KILOBIT,
        qualities.get(timed).meanPsnr(),
        qualities.get(timed).worstPsnr(),
        rounds == 0 ? Double.NaN : contender.cpuMillisPerFrame(input, rounds));
  }

  String report() {
    Table summary =
        new Table(
            List.of(
                "Encoder",
                "BD-rate",
                "kbit/s",
                "Mean PSNR",
                "Worst frame",
                "CPU ms a frame",
                "CPU ratio"));
    for (Contender each : contenders) {
      summary.add(
          List.of(
              each.name(),
              Table.percent(mean(each, BD_RATE)),
              Table.fixed(mean(each, (result, _) -> result.kbps()), 0),
              Table.fixed(mean(each, (result, _) -> result.meanPsnr()), 2),
              Table.fixed(mean(each, (result, _) -> result.worstPsnr()), 2),
              Table.fixed(mean(each, (result, _) -> result.cpuMillis()), 2),
              Table.fixed(mean(each, CPU_RATIO), 2)));
    }
    String base = contenders.getFirst().name();
    StringBuilder text =
        new StringBuilder(
            "Means over the clips, against %s. All but BD-rate is at QP %d.\n\n%s"
                .formatted(base, Contender.TIMED_QP, summary));
    text.append("\nBD-rate by clip:\n\n").append(byClip(BD_RATE, Table::percent));
    if (rounds > 0) {
      text.append("\nCPU ratio by clip:\n\n")
          .append(byClip(CPU_RATIO, ratio -> Table.fixed(ratio, 2)));
    }
    return text.append("\nSaccade's mean BD-rate against each of the others:\n\n")
        .append(crossTable())
        .toString();
  }

  String plot() {
    List<Plot.Mark> marks =
        contenders.stream()
            .map(each ->
                new Plot.Mark(
                    each.name(),
                    mean(each, CPU_RATIO),
                    100 + mean(each, BD_RATE),
                    each instanceof SaccadePreset))
            .filter(mark -> mark.cpu() > 0 && mark.bits() > 0)
            .toList();
    return new Plot(marks, contenders.getFirst().name()).svg();
  }

  private Table byClip(Figure figure, Function<Double, String> format) {
    Table table = new Table(prepend("Encoder", clips.stream()));
    for (Contender each : contenders) {
      table.add(prepend(each.name(), figures(each, contenders.getFirst(), figure).map(format)));
    }
    return table;
  }

  private Table crossTable() {
    List<Contender> peers =
        contenders.stream().filter(each -> !(each instanceof SaccadePreset)).toList();
    Table table = new Table(prepend("Encoder", peers.stream().map(Contender::name)));
    for (Contender each : contenders) {
      if (each instanceof SaccadePreset) {
        table.add(
            prepend(
                each.name(), peers.stream().map(peer -> Table.percent(mean(each, peer, BD_RATE)))));
      }
    }
    return table;
  }

  private double mean(Contender contender, Figure figure) {
    return mean(contender, contenders.getFirst(), figure);
  }

  private double mean(Contender contender, Contender base, Figure figure) {
    return figures(contender, base, figure).mapToDouble(value -> value).average().orElseThrow();
  }

  private Stream<Double> figures(Contender contender, Contender base, Figure figure) {
    List<Result> own = Objects.requireNonNull(results.get(contender));
    List<Result> bases = Objects.requireNonNull(results.get(base));
    return IntStream.range(0, clips.size()).mapToObj(i -> figure.of(own.get(i), bases.get(i)));
  }

  private static List<String> prepend(String first, Stream<String> rest) {
    return Stream.concat(Stream.of(first), rest).toList();
  }
}
