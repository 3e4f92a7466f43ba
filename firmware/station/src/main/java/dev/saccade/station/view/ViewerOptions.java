package dev.saccade.station.view;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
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
  public ViewerOptions {
    if (port < 0 || port > 65_535) {
      throw new InputException("--port must be from 1 to 65535, or 0 for any free port");
    }
  }
}
