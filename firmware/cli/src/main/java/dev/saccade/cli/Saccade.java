package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Release;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code saccade} command: its help, its exit codes and its one-line errors. */
@Command(
    name = "saccade",
    description = "Camera firmware: H.264 video and telemetry over MQTT.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Saccade.Version.class,
    footer = "%nExit codes: 0 done, 1 failed, 2 bad usage, settings or input.")
public final class Saccade {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          EncodeCommand.class,
          ReceiveCommand.class,
          ViewCommand.class,
          StationCommand.class,
          RecordCommand.class,
          CalibrateCommand.class,
          DoctorCommand.class,
          ConfigCommand.class,
          OtaCommand.class,
          HilCommand.class);

  private static final int HELP_COLUMNS = 100;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Prints the version.")
  boolean version;

  private boolean verbose;

  private Saccade() {}

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Logs more, and shows stack traces.")
  void setVerbose(boolean on) {
    verbose |= on;
    if (on) {
      // The log reads this at its first use, which follows parsing.
      System.setProperty("tinylog.level", "debug");
    }
  }

  public static void main(String[] args) {
    // Building a command's model takes time, so a named command spares the others'.
    String first = args.length == 0 ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> type.getAnnotation(Command.class).name().equals(first))
            .toList();
    System.exit((named.isEmpty() ? commandLine() : commandLine(named)).execute(args));
  }

  /** The whole command, for running in this process. */
  public static CommandLine commandLine() {
    return commandLine(Stream.concat(COMMANDS.stream(), Stream.of(Completion.class)).toList());
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    Saccade saccade = new Saccade();
    CommandLine line = new CommandLine(saccade);
    commands.forEach(line::addSubcommand);
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(HELP_COLUMNS)
        .setOut(
            new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8))
        .setParameterExceptionHandler((error, _) -> reportUsage(error))
        .setExecutionStrategy(saccade::run)
        .setExecutionExceptionHandler((error, command, _) -> saccade.report(error, command));
  }

  private int run(CommandLine.ParseResult parsed) {
    CommandLine command = parsed.commandSpec().commandLine();
    try {
      int exit = new CommandLine.RunLast().execute(parsed);
      // A PrintWriter keeps its failures to itself, and a cut result must not pass for a whole one.
      if (exit == ExitCode.OK && command.getOut().checkError()) {
        print(command, "cannot write to standard output; check the disk or the pipe");
        return ExitCode.SOFTWARE;
      }
      return exit;
    } catch (VirtualMachineError | LinkageError error) {
      return report(error, command);
    }
  }

  private static int reportUsage(ParameterException error) {
    CommandLine command = error.getCommandLine();
    String cause = Messages.reason(error).replaceFirst("^Error: ", "").replaceFirst("\\.$", "");
    if (!command.getSubcommands().isEmpty() && cause.equals("Missing required subcommand")) {
      cause = "name a command: " + String.join(", ", command.getSubcommands().keySet());
    } else if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.isUnknownOption()
        && !command.getSubcommands().isEmpty()) {
      String typed = unmatched.getUnmatched().getFirst();
      cause =
          "unknown command %s (the nearest is %s)"
              .formatted(
                  Messages.quote(typed),
                  Messages.nearest(typed, command.getSubcommands().keySet()));
    }
    print(command, cause + "; see " + command.getCommandSpec().qualifiedName() + " --help");
    return ExitCode.USAGE;
  }

  private int report(Throwable error, CommandLine command) {
    if (verbose) {
      error.printStackTrace(command.getErr());
    }
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException) {
        print(command, Messages.reason(cause));
        return ExitCode.USAGE;
      }
    }
    print(command, describe(error));
    return ExitCode.SOFTWARE;
  }

  private static String describe(Throwable error) {
    return switch (error) {
      case OutOfMemoryError _ -> "out of memory; use a smaller picture, or give Java a larger -Xmx";
      case UncheckedIOException e when e.getCause() != null -> describe(e.getCause());
      case FileSystemException e -> e.getFile() + ": " + Messages.reason(e);
      case IOException e -> Messages.reason(e);
      default -> Messages.reason(error) + " (--verbose shows the details)";
    };
  }

  private static void print(CommandLine command, String message) {
    command.getErr().println("saccade: " + Messages.oneLine(message));
    command.getErr().flush();
  }

  @Command(
      name = "generate-completion",
      description = "Prints a completion script for bash and zsh.")
  static final class Completion implements Runnable {
    @Spec CommandSpec spec;

    @Override
    public void run() {
      String script = AutoComplete.bash("saccade", spec.root().commandLine());
      spec.commandLine().getOut().append(script).flush();
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      return new String[] {"saccade " + Release.version()};
    }
  }
}
