package dev.saccade.config.internal;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;

/** Where a broker listens. */
public record BrokerAddress(String host, int port, boolean tls) {
  private static final int PLAIN_PORT = 1883;
  private static final int TLS_PORT = 8883;
  private static final int LAST_PORT = 65_535;

  /**
   * Throws an {@link InputException} that names the key, but never the URL: it may hold a password.
   */
  public static BrokerAddress parse(String key, String url) {
    if (url.contains("@")) {
      throw new InputException(
          key + " must hold no login; use mqtt.username and mqtt.password_file");
    }
    String form = key + " must be tcp://HOST:PORT or ssl://HOST:PORT";
    try {
      // Containers' names often hold underscores, which resolve, though URI takes them for no host.
      URI uri = new URI(url.replace('_', 'x'));
      if (!url.matches("(tcp|ssl|mqtts?)://[^/?#]+/?")
          || uri.getHost() == null
          || uri.getPort() == 0
          || uri.getPort() > LAST_PORT) {
        throw new InputException(form);
      }
      int hostAt = url.indexOf("//") + 2;
      String host = url.substring(hostAt, hostAt + uri.getHost().length());
      boolean tls = Set.of("ssl", "mqtts").contains(uri.getScheme());
      int port = uri.getPort() > 0 ? uri.getPort() : tls ? TLS_PORT : PLAIN_PORT;
      return new BrokerAddress(host.replaceAll("[\\[\\]]", ""), port, tls);
    } catch (URISyntaxException e) {
      throw new InputException(form, e);
    }
  }

  public static BrokerAddress of(MqttSettings settings) {
    return parse("mqtt.url", settings.url());
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
