package dev.saccade.cli;

import picocli.CommandLine.Command;

@Command(
    name = "ota",
    description = "Changes the settings of one camera or a fleet, by signed updates.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      OtaKeygenCommand.class,
      OtaSignCommand.class,
      OtaPushCommand.class,
      OtaStatusCommand.class,
      OtaShowCommand.class,
      OtaWithdrawCommand.class,
      OtaRemoteCommand.Restart.class,
      OtaRemoteCommand.Logs.class,
      OtaRemoteCommand.Doctor.class
    })
final class OtaCommand {
  private OtaCommand() {}
}
