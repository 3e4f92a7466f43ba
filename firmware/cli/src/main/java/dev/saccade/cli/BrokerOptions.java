package dev.saccade.cli;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.SettingsLayers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a station's command reaches the broker. Each option stands for {@code mqtt} keys. */
final class BrokerOptions {
  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "tcp://HOST:PORT, or ssl:// for TLS (default: tcp://localhost:1883).")
  @Nullable String url;

  @Option(names = "--username", paramLabel = "NAME", description = "The user name on the broker.")
  @Nullable String username;

  @Option(names = "--password-file", paramLabel = "FILE", description = "Holds that password.")
  @Nullable Path passwordFile;

  @Option(names = "--ca-file", paramLabel = "PEM", description = "Certificates to trust.")
  @Nullable Path caFile;

  @Option(names = "--cert-file", paramLabel = "PEM", description = "This client's certificate.")
  @Nullable Path certFile;

  @Option(names = "--key-file", paramLabel = "PEM", description = "That certificate's key.")
  @Nullable Path keyFile;

  @Option(
      names = "--alpn",
      paramLabel = "NAME",
      description = "The protocol to name in TLS, as on port 443.")
  @Nullable String alpn;

  @Option(
      names = "--client-id",
      paramLabel = "ID",
      description = "The client id, if the broker wants a certain one.")
  @Nullable String clientId;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A settings file whose [mqtt] table stands in for these options.")
  @Nullable Path file;

  @Mixin SetOption overrides;

  MqttSettings mqtt() {
    return mqtt(file == null ? SettingsLayers.DEFAULTS : SettingsLayers.DEFAULTS.withFile(file));
  }

  /** For a command that has read the file itself. */
  MqttSettings mqtt(SettingsLayers fromFile) {
    SettingsLayers layers = fromFile.withOverrides(overrides.assignments());
    layers = layers.withOption("--broker", "mqtt.url", url);
    layers = layers.withOption("--username", "mqtt.username", username);
    layers = layers.withOption("--password-file", "mqtt.password_file", passwordFile);
    layers = layers.withOption("--ca-file", "mqtt.ca_file", caFile);
    layers = layers.withOption("--cert-file", "mqtt.cert_file", certFile);
    layers = layers.withOption("--alpn", "mqtt.alpn", alpn);
    if (clientId != null) {
      layers = layers.withOption("--client-id", "mqtt.client_id", clientId);
      layers = layers.withOption("--client-id", "mqtt.single_connection", "true");
    }
    return layers.withOption("--key-file", "mqtt.key_file", keyFile).resolve().mqtt();
  }
}
