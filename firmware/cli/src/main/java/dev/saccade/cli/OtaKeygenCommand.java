package dev.saccade.cli;

import dev.saccade.ota.SigningKeys;
import java.nio.file.Path;
import java.security.PublicKey;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "keygen", description = "Makes a signing key, NAME.key, and its NAME.pub.")
final class OtaKeygenCommand implements Runnable {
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
