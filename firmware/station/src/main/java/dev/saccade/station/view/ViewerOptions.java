package dev.saccade.station.view;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.TextFile;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a viewer finds its cameras, and who may see them.
 *
 * @param port 0 takes any free port
 * @param tokenFile its first line is the token; without it, one is made if the address needs one
 */
public record ViewerOptions(
    MqttSettings mqtt, InetAddress address, int port, Optional<Path> tokenFile) {
  private static final int MAX_TOKEN_FILE_BYTES = 4096;

  public ViewerOptions {
    if (port < 0 || port > 65_535) {
      throw new InputException("--port must be from 1 to 65535, or 0 for any free port");
    }
  }

  Optional<String> readToken() {
    return tokenFile.map(ViewerOptions::readToken);
  }

  private static String readToken(Path file) {
    String token = TextFile.read(file, MAX_TOKEN_FILE_BYTES).strip().lines().findFirst().orElse("");
    if (!token.matches("[A-Za-z0-9._~-]{16,256}\\s*")) {
      throw new InputException(
          "the token in "
              + file
              + " must be 16 to 256 letters, digits or ._~- characters;"
              + " make one with: openssl rand -hex 16");
    }
    return token.strip();
  }
}
