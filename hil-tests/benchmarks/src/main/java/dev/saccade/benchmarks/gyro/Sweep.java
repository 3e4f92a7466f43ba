package dev.saccade.benchmarks.gyro;

import dev.saccade.benchmarks.RateCurve;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A take encoded at four QPs. */
record Sweep(List<Pass> passes) {

  static Sweep run(Take take, Pass.Hints hints) {
    return new Sweep(
        IntStream.of(22, 27, 32, 37).mapToObj(qp -> Pass.run(take, qp, hints)).toList());
  }

  long total(ToLongFunction<Pass> figure) {
    return passes.stream().mapToLong(figure).sum();
  }

  double percentOver(Sweep base, ToLongFunction<Pass> figure) {
    return 100.0 * total(figure) / base.total(figure) - 100;
  }

  RateCurve curve() {
    return new RateCurve(
        passes.stream().map(pass -> new RateCurve.Point(pass.bytes(), pass.psnr())).toList());
  }
}
