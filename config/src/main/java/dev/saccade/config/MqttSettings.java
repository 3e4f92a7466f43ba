package dev.saccade.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code [mqtt]} table. */
public record MqttSettings(
    @Key(
            or = "tcp://localhost:1883",
            doc =
                "The broker: `tcp://HOST:PORT`, or `ssl://` for TLS. `mqtt://` and `mqtts://` mean the same.")
        String url,
    @Key(doc = "The user name, if the broker wants one.") Optional<String> username,
    @Key(doc = "The password. Prefer `password_file`.") Optional<Secret> password,
    @Key(doc = "A file whose first line is the password.") Optional<Path> passwordFile,
    @Key(doc = "PEM certificates to trust in place of the system's.") Optional<Path> caFile,
    @Key(doc = "The client's PEM certificate.") Optional<Path> certFile,
    @Key(doc = "The PEM private key of that certificate.") Optional<Path> keyFile,
    @Key(
            or = "10",
            min = 1,
            max = 3600,
            doc =
                "The MQTT keep-alive time. A silent link is given up after two to three times this.")
        int keepAliveS,
    @Key(
            or = "120000",
            min = 1024,
            max = 2_000_000,
            doc = "Larger frames are cut into several messages.")
        int maxPayloadBytes,
    @Key(or = "false", doc = "Sends the gyro's samples inside the video.") boolean embedGyro) {

  public MqttSettings {
    checkUrl(url);
    if (certFile.isPresent() != keyFile.isPresent()) {
      throw new InputException("mqtt.cert_file and mqtt.key_file go together; set both or neither");
    }
  }

  // No message repeats the URL: it may hold a password.
  private static void checkUrl(String url) {
    if (url.contains("@")) {
      throw new InputException(
          "mqtt.url must hold no login; use mqtt.username and mqtt.password_file");
    }
    String form = "mqtt.url must be tcp://HOST:PORT or ssl://HOST:PORT";
    try {
      URI uri = new URI(url);
      if (!url.matches("(tcp|ssl|mqtts?)://[^/?#]+/?")
          || uri.getHost() == null
          || uri.getPort() == 0
          || uri.getPort() > 65_535) {
        throw new InputException(form);
      }
    } catch (URISyntaxException e) {
      throw new InputException(form, e);
    }
  }
}
