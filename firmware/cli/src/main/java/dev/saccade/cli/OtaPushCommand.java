package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.ota.Envelope;
import dev.saccade.station.fleet.FleetText;
import dev.saccade.station.fleet.Outcome;
import dev.saccade.station.fleet.ProgressDisplay;
import dev.saccade.station.fleet.Rollout;
import dev.saccade.station.fleet.Share;
import dev.saccade.station.internal.fleet.Aim;
import dev.saccade.station.internal.fleet.DryRun;
import dev.saccade.station.internal.fleet.Push;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "push", description = "Rolls a signed update out in stages.")
final class OtaPushCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "UPDATE", description = "The signed update, or - for standard input.")
  Path file;

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "ID",
      description = "Only these of the update's devices, in this order.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--group",
      split = ",",
      paramLabel = "NAME",
      description = "Only the devices of these groups.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--dry-run",
      description = "Shows what would change on which devices, and changes nothing.")
  boolean dryRun;

  @Option(
      names = "--retry",
      description = "Tries it again on devices that rolled it back, whatever the cause.")
  boolean retry;

  @Option(
      names = "--force",
      description = "Leaves it for the whole fleet even if no device is online to pass it.")
  boolean force;

  @Option(
      names = "--stages",
      split = ",",
      defaultValue = "1,10%,50%",
      paramLabel = "SHARE",
      description =
          "How many devices have it after each stage; a last stage takes the rest (default: ${DEFAULT-VALUE}).")
  List<String> stages;

  @Option(
      names = "--max-failures",
      defaultValue = "0",
      paramLabel = "SHARE",
      description = "How many of the devices tried may fail, as in 2 or 5%% (default: 0).")
  String maxFailures;

  @Option(
      names = "--timeout",
      defaultValue = "90",
      paramLabel = "SECONDS",
      description = "How long a stage waits for its answers (default: 90).")
  int timeout;

  @Option(names = "--json", description = "Prints the result as JSON.")
  boolean json;

  @Mixin FleetOptions fleet;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (timeout < 1) {
      throw new InputException("--timeout must be at least 1 second");
    }
    Rollout.Plan plan =
        new Rollout.Plan(
            only,
            stages.stream().map(Share::parse).toList(),
            Share.parse(maxFailures),
            Duration.ofSeconds(timeout));
    Envelope envelope = Envelope.read(file.toString().equals("-") ? Path.of("/dev/stdin") : file);
    Aim aim = new Aim(envelope, new Aim.Options(only, groups, force, retry));
    try (Survey survey = fleet.survey()) {
      return dryRun ? rehearse(survey, aim, plan) : push(survey, aim, plan);
    }
  }

  private int rehearse(Survey survey, Aim aim, Rollout.Plan plan)
      throws IOException, InterruptedException {
    DryRun run = DryRun.of(survey, aim, plan.timeout());
    print(json ? run.listing().json(Map.of("dry_run", true)) : run.listing().table());
    return run.isFailing() ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private int push(Survey survey, Aim aim, Rollout.Plan plan)
      throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Rollout.Result result =
        Push.run(survey, aim, plan, new ProgressDisplay(err, ProgressLine.errorsGoToTerminal()));
    print(json ? FleetText.json(result) : FleetText.table(result));
    boolean hint = !retry && result.count(Outcome.Kind.ROLLED_BACK) > 0;
    err.println(FleetText.summary(result) + (hint ? "; --retry gives it another trial" : ""));
    boolean done = result.stoppedAtStage() == 0 && result.count(Outcome.Kind.NOT_SENT) == 0;
    return done ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void print(String text) {
    spec.commandLine().getOut().append(text).flush();
  }
}
