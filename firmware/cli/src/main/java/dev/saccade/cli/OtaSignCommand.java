package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.InputException;
import dev.saccade.config.SettingsLayers;
import dev.saccade.internal.WriteFailure;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Slot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "sign", description = "Validates an overlay of settings, and signs it.")
final class OtaSignCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "OVERLAY",
      description = "TOML that replaces the overlay, or the layer, before.")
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
      split = ",",
      paramLabel = "ID",
      description =
          "Who may apply it; '*' for every device, which a fleet or group layer has by default.")
  List<String> devices = new ArrayList<>();

  @Option(
      names = "--layer",
      paramLabel = "LAYER",
      description = "fleet, group or device: replaces only that layer. The more specific wins.")
  @Nullable String layer;

  @Option(names = "--group", paramLabel = "NAME", description = "The group whose layer it is.")
  String group = "";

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
    Slot slot = slot();
    Change change =
        new Change(slot, Update.ofFile(version, devicesOf(slot), overlay, device, keys));
    String text = new String(change.sign(SigningKeys.readPrivate(key)).bytes(), US_ASCII) + "\n";
    if (output.toString().equals("-")) {
      spec.commandLine().getOut().append(text).flush();
      return;
    }
    try {
      for (Path input : Files.exists(output) ? inputs() : List.<Path>of()) {
        if (Files.isSameFile(output, input)) {
          throw new InputException(output + " is an input of this command; choose another output");
        }
      }
      AtomicFile.write(output, text.getBytes(US_ASCII));
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(output, e, InputException::cannotWrite);
    }
  }

  private List<Path> inputs() {
    Stream<Path> keys = Stream.ofNullable(rotateTo).flatMap(List::stream);
    return Stream.concat(Stream.of(key, overlay, base), keys).filter(Objects::nonNull).toList();
  }

  private Slot slot() {
    String name = layer == null ? "" : layer.toLowerCase(Locale.ROOT);
    if (layer != null && name.isEmpty()) {
      throw new InputException("--layer is empty; use fleet, group or device");
    }
    if (name.equals("group") == group.isEmpty()) {
      throw new InputException("--layer group and --group NAME go together; give both");
    }
    return new Slot(name, group);
  }

  private List<String> devicesOf(Slot slot) {
    if (!devices.isEmpty()) {
      return devices;
    }
    if (slot.equals(Slot.FLEET) || slot.isGroup()) {
      return List.of(Update.EVERY_DEVICE);
    }
    throw new InputException("name who may apply it, with --device ID");
  }
}
