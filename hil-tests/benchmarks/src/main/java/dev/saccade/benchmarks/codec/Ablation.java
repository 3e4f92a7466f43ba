package dev.saccade.benchmarks.codec;

import dev.saccade.benchmarks.RateCurve;
import dev.saccade.config.InputException;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** What each tool and search method buys and costs within one preset. */
final class Ablation {
  /** One row: {@code on} is measured against {@code off}. */
  private record Choice(
      String name,
      UnaryOperator<EncoderConfig.Builder> on,
      UnaryOperator<EncoderConfig.Builder> off) {}

  private record Effect(
      double bdRate, double searchPoints, double cpu, boolean onIsPreset, boolean offIsPreset) {}

  private final SaccadePreset preset;
  private final int rounds;
  private final Map<Choice, List<Effect>> effects = new LinkedHashMap<>();

  /** {@code only} names the rows; empty for all. */
  Ablation(Preset preset, List<String> only, int rounds) {
    this.preset = new SaccadePreset(preset);
    this.rounds = rounds;
    List<Choice> choices = choices();
    List<String> names = choices.stream().map(Choice::name).toList();
    if (!names.containsAll(only)) {
      throw new InputException("--only takes some of " + names);
    }
    choices.stream()
        .filter(choice -> only.isEmpty() || only.contains(choice.name()))
        .forEach(choice -> effects.put(choice, new ArrayList<>()));
  }

  private static List<Choice> choices() {
    List<Choice> choices = new ArrayList<>();
    for (Tool tool : Tool.values()) {
      choices.add(
          new Choice(
              tool.name().toLowerCase(Locale.ROOT),
              config -> config.tool(tool, true),
              config -> config.tool(tool, false)));
    }
    choices.add(search(SearchMethod.ADAPTIVE, SearchMethod.PREDICTIVE));
    choices.add(search(SearchMethod.PREDICTIVE, SearchMethod.FULL));
    choices.add(search(SearchMethod.ADAPTIVE, SearchMethod.FULL));
    return choices;
  }

  private static Choice search(SearchMethod on, SearchMethod off) {
    return new Choice(
        (on + "-vs-" + off).toLowerCase(Locale.ROOT),
        config -> config.search(on),
        config -> config.search(off));
  }

  void measure(Clip clip, Consumer<String> progress) throws IOException {
    EncoderConfig plain = config(clip, UnaryOperator.identity(), Contender.TIMED_QP);
    if (rounds > 0) {
      SteadyState.warmUp(() -> Pass.run(clip, plain));
    }
    Pass presetPass = Pass.run(clip, plain);
    // One side of each row is the preset itself, so its curve is measured only once.
    Map<Long, RateCurve> curves = new HashMap<>();
    effects.forEach((choice, list) -> {
      progress.accept(clip.name() + ": " + choice.name());
      list.add(measure(clip, choice, presetPass, curves));
    });
  }

  private Effect measure(Clip clip, Choice choice, Pass presetPass, Map<Long, RateCurve> curves) {
    EncoderConfig onConfig = config(clip, choice.on(), Contender.TIMED_QP);
    EncoderConfig offConfig = config(clip, choice.off(), Contender.TIMED_QP);
    // These two passes and the curves also let the compiler catch up with the changed paths.
    Pass on = Pass.run(clip, onConfig);
    Pass off = Pass.run(clip, offConfig);
    RateCurve onCurve = curves.computeIfAbsent(on.checksum(), _ -> curve(clip, choice.on()));
    RateCurve offCurve = curves.computeIfAbsent(off.checksum(), _ -> curve(clip, choice.off()));
    long onNanos = on.cpuNanos();
    long offNanos = off.cpuNanos();
    for (int round = 0; round < rounds; round++) {
      onNanos = Math.min(onNanos, Pass.run(clip, onConfig).cpuNanos());
      offNanos = Math.min(offNanos, Pass.run(clip, offConfig).cpuNanos());
    }
    return new Effect(
        onCurve.bdRate(offCurve),
        change(on.searchPoints(), off.searchPoints()),
        rounds > 0 ? change(onNanos, offNanos) : Double.NaN,
        on.didTheSameAs(presetPass),
        off.didTheSameAs(presetPass));
  }

  String report() {
    Table table =
        new Table(
            List.of(
                "On against off",
                "In " + preset.name(),
                "BD-rate",
                "Worst clip",
                "Search points",
                "CPU time"));
    effects.forEach((choice, list) ->
        table.add(
            List.of(
                choice.name(),
                inPreset(list),
                mean(list, Effect::bdRate),
                Table.percent(list.stream().mapToDouble(Effect::bdRate).max().orElseThrow()),
                mean(list, Effect::searchPoints),
                mean(list, Effect::cpu))));
    return "Means over the clips. Search points and CPU time are at QP %d.\n\n%s"
        .formatted(Contender.TIMED_QP, table);
  }

  private static String inPreset(List<Effect> effects) {
    boolean on = effects.stream().allMatch(Effect::onIsPreset);
    boolean off = effects.stream().allMatch(Effect::offIsPreset);
    if (on == off) {
      return on ? "no effect" : "neither";
    }
    return on ? "on" : "off";
  }

  private RateCurve curve(Clip clip, UnaryOperator<EncoderConfig.Builder> side) {
    return new RateCurve(
        Contender.QPS.stream().map(qp -> Pass.ratePoint(clip, config(clip, side, qp))).toList());
  }

  private EncoderConfig config(Clip clip, UnaryOperator<EncoderConfig.Builder> side, int qp) {
    return side.apply(preset.configure(clip, qp)).build();
  }

  private static double change(long on, long off) {
    return 100.0 * on / off - 100;
  }

  private static String mean(List<Effect> effects, ToDoubleFunction<Effect> figure) {
    return Table.percent(effects.stream().mapToDouble(figure).average().orElseThrow());
  }
}
