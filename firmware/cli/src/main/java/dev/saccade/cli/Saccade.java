package dev.saccade.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code saccade} command. */
@Command(
    name = "saccade",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      EncodeCommand.class,
      ReceiveCommand.class,
      ViewCommand.class,
      RecordCommand.class,
      CalibrateCommand.class,
      DoctorCommand.class,
      ConfigCommand.class,
      OtaCommand.class,
      HilCommand.class
    })
public final class Saccade {
  private Saccade() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Saccade()).execute(args));
  }
}
