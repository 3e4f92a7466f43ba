package dev.saccade.link.internal.mqtt;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.Secret;
import dev.saccade.config.TextFile;
import dev.saccade.config.internal.BrokerAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads the password and the TLS files. Each attempt to connect reads them anew, so a renewed
 * certificate needs no restart. A file that cannot be used throws an {@link InputException}.
 */
public final class Credentials {
  private static final int MAX_PASSWORD_FILE_BYTES = 16_384;
  private static final char[] UNPROTECTED = {};

  private Credentials() {}

  /** Fails now on what would fail at every attempt. */
  public static void check(MqttSettings settings) {
    if (password(settings).isPresent() && settings.username().isEmpty()) {
      throw new InputException("MQTT sends a password only with a user name; set mqtt.username");
    }
    if (settings.alpn().isPresent() && !BrokerAddress.of(settings).tls()) {
      throw new InputException("mqtt.alpn needs TLS, but mqtt.url is plain text; use ssl://");
    }
    if (settings.caFile().isPresent() || settings.certFile().isPresent()) {
      if (!BrokerAddress.of(settings).tls()) {
        throw new InputException(
            "mqtt.ca_file and mqtt.cert_file need TLS, but mqtt.url is plain text; use ssl://");
      }
      tls(settings);
    }
  }

  static Optional<String> password(MqttSettings settings) {
    return settings
        .password()
        .map(Secret::reveal)
        .or(() -> settings.passwordFile().map(Credentials::firstLine));
  }

  private static String firstLine(Path file) {
    return TextFile.read(file, MAX_PASSWORD_FILE_BYTES)
        .lines()
        .filter(line -> !line.isBlank())
        .findFirst()
        .orElseThrow(() ->
            new InputException("mqtt.password_file " + file + " is empty; put the password in it"));
  }

  static SSLSocketFactory tls(MqttSettings settings) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keyManagers(settings), trustManagers(settings), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException | IOException e) {
      throw new InputException(
          "TLS cannot start: " + Messages.reason(e) + "; check mqtt.ca_file and mqtt.cert_file", e);
    }
  }

  private static TrustManager @Nullable [] trustManagers(MqttSettings settings)
      throws GeneralSecurityException, IOException {
    if (settings.caFile().isEmpty()) {
      return null;
    }
    KeyStore store = emptyStore();
    for (Certificate authority : KeyFiles.certificates("mqtt.ca_file", settings.caFile().get())) {
      store.setCertificateEntry("authority-" + store.size(), authority);
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager @Nullable [] keyManagers(MqttSettings settings)
      throws GeneralSecurityException, IOException {
    if (settings.certFile().isEmpty()) {
      return null;
    }
    List<Certificate> chain = KeyFiles.certificates("mqtt.cert_file", settings.certFile().get());
    PrivateKey key =
        KeyFiles.privateKey(settings.keyFile().orElseThrow(), chain.getFirst().getPublicKey());
    KeyStore store = emptyStore();
    store.setKeyEntry("client", key, UNPROTECTED, chain.toArray(Certificate[]::new));
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, UNPROTECTED);
    return factory.getKeyManagers();
  }

  // It lives only in memory, so PKCS12's slow key stretching would buy nothing.
  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
