package dev.saccade.link.internal.mqtt;

import dev.saccade.config.MqttSettings;
import java.net.URI;
import java.util.Set;

/** Where a broker listens. */
public record Broker(String host, int port, boolean tls) {
  private static final int PLAIN_PORT = 1883;
  private static final int TLS_PORT = 8883;

  public static Broker of(MqttSettings settings) {
    URI url = URI.create(settings.url());
    boolean tls = Set.of("ssl", "mqtts").contains(url.getScheme());
    int port = url.getPort() > 0 ? url.getPort() : tls ? TLS_PORT : PLAIN_PORT;
    return new Broker(url.getHost().replaceAll("[\\[\\]]", ""), port, tls);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
