package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.rig.Bench;
import dev.saccade.rig.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "hil",
    description = "Runs test scenarios against the firmware, here or on a board.",
    sortOptions = false)
final class HilCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "SCENARIO", description = "Scenario files, in TOML.")
  List<Path> scenarios;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "DIR",
      description = "Where reports go (default: hil-report).")
  Path out = Path.of("hil-report");

  @Option(
      names = "--firmware",
      paramLabel = "DIR",
      description = "The unpacked build to test (default: this one).")
  Path firmware = Path.of(System.getProperty("saccade.home", "."));

  @Option(
      names = "--recordings",
      paramLabel = "DIR",
      description = "Where else to look for recordings.")
  @Nullable Path recordings;

  @Option(names = "--bench", description = "Also holds the limits that depend on speed.")
  boolean benchLimits;

  @Option(names = "--ssh", paramLabel = "[USER@]HOST", description = "The board to run on.")
  @Nullable String destination;

  @Option(
      names = "--ssh-option",
      paramLabel = "NAME=VALUE",
      description = "An option for ssh, such as Port=2222. Repeatable.")
  List<String> sshOptions = new ArrayList<>();

  @Option(names = "--ssh-config", paramLabel = "FILE", description = "In place of ~/.ssh/config.")
  @Nullable Path sshConfig;

  @Option(
      names = "--power-command",
      paramLabel = "COMMAND",
      description = "A shell command that cycles the board's power.")
  @Nullable String powerCommand;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Bench bench = new Bench(firmware, board(), recordings, benchLimits);
    List<String> misses = Rig.run(scenarios, bench, out, spec.commandLine().getOut()::println);
    for (String miss : misses) {
      spec.commandLine().getErr().println("saccade: " + Messages.oneLine(miss));
    }
    spec.commandLine().getErr().flush();
    spec.commandLine().getOut().println(out.resolve("report.html"));
    return misses.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Bench.@Nullable Board board() {
    List<String> options =
        new ArrayList<>(sshOptions.stream().map(option -> "-o" + option).toList());
    if (sshConfig != null) {
      options.add("-F" + sshConfig);
    }
    if (destination == null && (powerCommand != null || !options.isEmpty())) {
      throw new InputException("--ssh-option, --ssh-config and --power-command need --ssh HOST");
    }
    return destination == null ? null : new Bench.Board(destination, options, powerCommand);
  }
}
