package dev.saccade.config;

import dev.saccade.config.internal.BrokerAddress;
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
    @Key(or = "false", doc = "Sends the gyro's samples inside the video.") boolean embedGyro,
    @Key(
            local = true,
            doc =
                "The client id; `saccade-` and `device.id` if unset. The video's connection adds `:video`.")
        Optional<String> clientId,
    @Key(
            or = "false",
            doc =
                "Sends video on the control connection, for a broker that allows a login only one.")
        boolean singleConnection,
    @Key(doc = "The protocol to name in the TLS handshake, for a broker that shares port 443.")
        Optional<String> alpn,
    @Key(
            or = "0",
            min = 0,
            max = 100_000,
            doc =
                "The most messages of video and backlog in a second: 10 or more. With 0, only backlog is held back.")
        int maxMessagesPerS,
    @Key(local = true, doc = "A broker to try after a long outage, with the login of this file.")
        Optional<String> fallbackUrl,
    @Key(
            or = "3600",
            min = 1,
            max = 2_592_000,
            local = true,
            doc = "How long an outage lasts before `fallback_url` is tried.")
        int fallbackAfterS) {

  private static final int FEWEST_MESSAGES_PER_S = 10;
  private static final int USUAL_FALLBACK_AFTER_S = 3600;

  /** With the defaults for the keys after {@code embed_gyro}. */
  public MqttSettings(
      String url,
      Optional<String> username,
      Optional<Secret> password,
      Optional<Path> passwordFile,
      Optional<Path> caFile,
      Optional<Path> certFile,
      Optional<Path> keyFile,
      int keepAliveS,
      int maxPayloadBytes,
      boolean embedGyro) {
    this(
        url,
        username,
        password,
        passwordFile,
        caFile,
        certFile,
        keyFile,
        keepAliveS,
        maxPayloadBytes,
        embedGyro,
        Optional.empty(),
        false,
        Optional.empty(),
        0,
        Optional.empty(),
        USUAL_FALLBACK_AFTER_S);
  }

  public MqttSettings {
    BrokerAddress.parse("mqtt.url", url);
    fallbackUrl.ifPresent(other -> BrokerAddress.parse("mqtt.fallback_url", other));
    clientId.ifPresent(id -> requireWord("mqtt.client_id", id));
    alpn.ifPresent(protocol -> requireWord("mqtt.alpn", protocol));
    if (maxMessagesPerS != 0 && maxMessagesPerS < FEWEST_MESSAGES_PER_S) {
      throw new InputException("mqtt.max_messages_per_s must be 10 or more, or 0 for no cap");
    }
    if (certFile.isPresent() != keyFile.isPresent()) {
      throw new InputException("mqtt.cert_file and mqtt.key_file go together; set both or neither");
    }
  }

  /** These settings, for the broker at another address. */
  public MqttSettings withUrl(String other) {
    return new MqttSettings(
        other,
        username,
        password,
        passwordFile,
        caFile,
        certFile,
        keyFile,
        keepAliveS,
        maxPayloadBytes,
        embedGyro,
        clientId,
        singleConnection,
        alpn,
        maxMessagesPerS,
        fallbackUrl,
        fallbackAfterS);
  }

  private static void requireWord(String key, String text) {
    if (!text.matches("[!-~]{1,128}")) {
      throw new InputException(
          key + " must be 1 to 128 ASCII characters, with no space; it is " + Messages.quote(text));
    }
  }
}
