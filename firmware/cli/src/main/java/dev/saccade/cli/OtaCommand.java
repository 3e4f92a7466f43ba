package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.SettingsLayers;
import dev.saccade.internal.WriteFailure;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.station.fleet.DeviceReport;
import dev.saccade.station.fleet.Fleet;
import dev.saccade.station.fleet.FleetText;
import dev.saccade.station.fleet.Outcome;
import dev.saccade.station.fleet.ProgressDisplay;
import dev.saccade.station.fleet.Rollout;
import dev.saccade.station.fleet.Share;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "ota",
    description = "Changes the settings of one camera or a fleet, by signed updates.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      OtaCommand.Keygen.class,
      OtaCommand.Sign.class,
      OtaCommand.Push.class,
      OtaCommand.Status.class
    })
final class OtaCommand {
  private OtaCommand() {}

  @Command(name = "keygen", description = "Makes a signing key, NAME.key, and its NAME.pub.")
  static final class Keygen implements Runnable {
    @Spec CommandSpec spec;

    @Parameters(
        paramLabel = "NAME",
        defaultValue = "fleet",
        description = "The files' path, less the ending (default: fleet).")
    String name;

    @Override
    public void run() {
      String stem = name.replaceFirst("\\.(key|pem)$", "");
      Path secret = Path.of(stem + ".key");
      Path shared = Path.of(stem + ".pub");
      PublicKey key = SigningKeys.generate(secret, shared);
      spec.commandLine()
          .getErr()
          .printf("Keep %s secret. Name %s in each device's ota.trusted_keys.%n", secret, shared);
      spec.commandLine().getOut().println(SigningKeys.fingerprint(key));
    }
  }

  @Command(name = "sign", description = "Validates an overlay of settings, and signs it.")
  static final class Sign implements Runnable {
    @Spec CommandSpec spec;

    @Parameters(paramLabel = "OVERLAY", description = "TOML that replaces the overlay before.")
    Path overlay;

    @Option(names = "--key", required = true, paramLabel = "PEM", description = "The private key.")
    Path key;

    @Option(
        names = "--version",
        required = true,
        paramLabel = "N",
        description = "Higher than any that the devices have had.")
    long version;

    @Option(
        names = {"--device", "--devices"},
        required = true,
        split = ",",
        paramLabel = "ID",
        description = "Who may apply it; '*' for every device.")
    List<String> devices;

    @Option(
        names = "--rotate-to",
        paramLabel = "PEM",
        description = "Public keys that replace all those trusted now. Repeatable.")
    @Nullable List<Path> rotateTo;

    @Option(
        names = "--config",
        paramLabel = "FILE",
        description = "A device's own settings, to validate the overlay over.")
    @Nullable Path base;

    @Option(
        names = {"-o", "--output"},
        defaultValue = "-",
        paramLabel = "FILE",
        description = "Where the update goes (default: standard output).")
    Path output;

    @Override
    public void run() {
      SettingsLayers device =
          base == null ? SettingsLayers.DEFAULTS : SettingsLayers.DEFAULTS.withFile(base);
      Optional<List<PublicKey>> keys = Optional.ofNullable(rotateTo).map(SigningKeys::readPublic);
      Update update = Update.ofFile(version, devices, overlay, device, keys);
      String text =
          new String(Envelope.sign(update, SigningKeys.readPrivate(key)).bytes(), US_ASCII) + "\n";
      if (output.toString().equals("-")) {
        spec.commandLine().getOut().append(text).flush();
        return;
      }
      try {
        if (Files.exists(output)
            && (Files.isSameFile(output, key) || Files.isSameFile(output, overlay))) {
          throw new InputException(output + " is an input of this command; choose another output");
        }
        AtomicFile.write(output, text.getBytes(US_ASCII));
      } catch (IOException e) {
        throw WriteFailure.orBadPlace(output, e, InputException::cannotWrite);
      }
    }
  }

  @Command(name = "push", description = "Rolls a signed update out in stages.")
  static final class Push implements Callable<Integer> {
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

    @Mixin BrokerOptions broker;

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
      PrintWriter err = spec.commandLine().getErr();
      try (Fleet fleet = Fleet.connect(broker.mqtt())) {
        Rollout.Result result =
            Rollout.run(
                fleet, envelope, plan, new ProgressDisplay(err, ProgressLine.errorsGoToTerminal()));
        spec.commandLine()
            .getOut()
            .append(json ? FleetText.json(result) : FleetText.table(result))
            .flush();
        err.println(FleetText.summary(result));
        boolean done = result.stoppedAtStage() == 0 && result.count(Outcome.Kind.NOT_SENT) == 0;
        return done ? ExitCode.OK : ExitCode.SOFTWARE;
      }
    }
  }

  @Command(name = "status", description = "Lists the devices and the settings that each runs.")
  static final class Status implements Callable<Integer> {
    @Spec CommandSpec spec;

    @Option(
        names = {"--device", "--devices"},
        split = ",",
        paramLabel = "ID",
        description = "Only these devices.")
    List<String> only = new ArrayList<>();

    @Option(names = "--json", description = "Prints JSON in place of the table.")
    boolean json;

    @Mixin BrokerOptions broker;

    @Override
    public Integer call() throws IOException, InterruptedException {
      only.forEach(id -> DeviceSettings.requireValidId("--device", id));
      try (Fleet fleet = Fleet.connect(broker.mqtt())) {
        List<DeviceReport> devices =
            only.isEmpty() ? fleet.devices() : only.stream().map(fleet::device).toList();
        spec.commandLine()
            .getOut()
            .append(json ? FleetText.json(devices) : FleetText.table(devices))
            .flush();
      }
      return ExitCode.OK;
    }
  }
}
