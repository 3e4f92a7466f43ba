package dev.saccade.cli;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.internal.SignedCommand;
import dev.saccade.station.internal.fleet.Calls;
import dev.saccade.station.internal.fleet.Survey;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A signed command to one device. */
abstract class OtaRemoteCommand implements Callable<Integer> {
  @Command(name = "restart", description = "Restarts a device's camera, encoder and link.")
  static final class Restart extends OtaRemoteCommand {
    Restart() {
      super(SignedCommand.Kind.RESTART);
    }
  }

  @Command(name = "logs", description = "Prints a device's last log lines.")
  static final class Logs extends OtaRemoteCommand {
    Logs() {
      super(SignedCommand.Kind.LOGS);
    }
  }

  @Command(name = "doctor", description = "Prints a running device's doctor report.")
  static final class Doctor extends OtaRemoteCommand {
    Doctor() {
      super(SignedCommand.Kind.DOCTOR);
    }
  }

  @Spec CommandSpec spec;

  @Option(names = "--device", required = true, paramLabel = "ID", description = "The device.")
  String device;

  @Option(
      names = "--key",
      required = true,
      paramLabel = "PEM",
      description = "A private key that it trusts.")
  Path key;

  @Option(
      names = "--timeout",
      defaultValue = "20",
      paramLabel = "SECONDS",
      description = "How long to wait for its answer (default: 20).")
  int timeout;

  @Mixin FleetOptions fleet;

  private final SignedCommand.Kind kind;

  private OtaRemoteCommand(SignedCommand.Kind kind) {
    this.kind = kind;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    DeviceSettings.requireValidId("--device", device);
    if (timeout < 1) {
      throw new InputException("--timeout must be at least 1 second");
    }
    PrivateKey signer = SigningKeys.readPrivate(key);
    try (Survey survey = fleet.survey()) {
      List<String> lines =
          new Calls(survey, Duration.ofSeconds(timeout)).command(device, kind, signer);
      lines.forEach(spec.commandLine().getOut()::println);
      if (kind == SignedCommand.Kind.RESTART) {
        spec.commandLine().getErr().println(device + " is restarting");
      }
      boolean faulty =
          kind == SignedCommand.Kind.DOCTOR
              && lines.stream().anyMatch(line -> line.startsWith("FAULT"));
      if (faulty) {
        throw new IOException(device + " has a fault; the report names it");
      }
    }
    return ExitCode.OK;
  }
}
