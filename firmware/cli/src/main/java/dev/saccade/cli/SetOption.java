package dev.saccade.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option, for a command that reads no settings file. */
final class SetOption {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes one setting; `saccade config show` lists them. Repeatable.")
  List<String> assignments = new ArrayList<>();

  List<String> assignments() {
    return List.copyOf(assignments);
  }
}
