package dev.saccade.link.internal.mqtt;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import java.io.IOException;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.StandardConstants;

/** The TLS handshake, which always verifies the broker's chain and its name. */
final class Tls {
  private static final int DNS_NAME = 2;

  private Tls() {}

  static SSLSocket handshake(MqttSettings settings, BrokerAddress broker, Socket plain)
      throws IOException {
    String host = broker.host();
    SSLSocket secure =
        (SSLSocket) Credentials.tls(settings).createSocket(plain, host, broker.port(), true);
    SSLParameters parameters = secure.getSSLParameters();
    settings
        .alpn()
        .ifPresent(protocol -> parameters.setApplicationProtocols(new String[] {protocol}));
    // Java neither sends nor matches a name with an underscore.
    boolean unusual = host.contains("_");
    if (unusual) {
      parameters.setServerNames(
          List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, host.getBytes(US_ASCII)) {}));
    } else {
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
    }
    secure.setSSLParameters(parameters);
    secure.startHandshake();
    if (unusual) {
      requireName((X509Certificate) secure.getSession().getPeerCertificates()[0], host);
    }
    return secure;
  }

  private static void requireName(X509Certificate certificate, String host) throws IOException {
    try {
      for (List<?> name :
          Objects.requireNonNullElse(
              certificate.getSubjectAlternativeNames(), List.<List<?>>of())) {
        if (name.getFirst().equals(DNS_NAME) && matches(String.valueOf(name.get(1)), host)) {
          return;
        }
      }
      throw new CertificateException("No subject alternative DNS name matches " + host);
    } catch (CertificateException e) {
      throw new SSLException(e);
    }
  }

  // RFC 9525, 6.3: a wildcard stands for the first label alone, and here never for a whole domain.
  private static boolean matches(String name, String host) {
    String domain = host.substring(host.indexOf('.') + 1);
    return name.equalsIgnoreCase(host)
        || (domain.contains(".") && name.equalsIgnoreCase("*." + domain));
  }
}
