package dev.saccade.link.internal.mqtt;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.internal.BrokerAddress;
import dev.saccade.link.LinkState;
import java.io.EOFException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Why a connection failed, in words that name the cause and the fix.
 *
 * @param refused true if a certificate or the login is at fault
 */
public record Diagnosis(String problem, boolean refused) {
  public static final LinkState NOT_YET =
      new LinkState(false, "the broker has not answered yet", false, 0);

  private static final int MAX_CAUSES = 16;
  private static final Pattern WRONG_NAME =
      Pattern.compile("No (subject alternative|name matching)");
  private static final Pattern CLIENT_CERTIFICATE_ALERT =
      Pattern.compile("Received fatal alert: (\\w*certificate\\w*|unknown_ca)");

  /** For a failure before the broker accepted the connection. */
  public static Diagnosis ofAttempt(BrokerAddress broker, Throwable failure) {
    List<Throwable> causes = causes(failure);
    String name = "the broker at " + broker;
    return refusal(broker, name, causes)
        .map(problem -> new Diagnosis(problem, true))
        .orElseGet(() -> new Diagnosis(outage(broker, name, causes), false));
  }

  /** For a connection that worked for a while. */
  public static Diagnosis ofLoss(
      BrokerAddress broker, Throwable failure, boolean brief, boolean retainedFailed) {
    String how = timedOut(causes(failure)) ? "it stopped answering" : "it was closed";
    String hint =
        retainedFailed
            ? "; if this repeats, check that its ACL and its retain_available allow retained messages"
            : "; if this repeats, check for a second device with this id, and the broker's packet limit;"
                + " set mqtt.single_connection if it allows a login only one connection";
    return new Diagnosis(
        "lost the connection to the broker at " + broker + ": " + how + (brief ? hint : ""), false);
  }

  static Diagnosis noRetained(BrokerAddress broker) {
    return new Diagnosis(
        "the broker at "
            + broker
            + " refuses retained messages, which the status and updates need; allow them (retain_available true)",
        true);
  }

  /**
   * True if the other end took the TCP connection and then ended it, as a broker may for any cause.
   */
  static boolean wasEnded(Throwable failure) {
    List<Throwable> causes = causes(failure);
    return has(causes, MqttException.class) && !timedOut(causes);
  }

  private static Optional<String> refusal(
      BrokerAddress broker, String name, List<Throwable> causes) {
    String certificate = "the certificate of " + name;
    // The innermost cause is the most exact: a wrong date also fails the path's validation.
    for (Throwable cause : causes.reversed()) {
      String message = String.valueOf(cause.getMessage());
      Matcher alert = CLIENT_CERTIFICATE_ALERT.matcher(message);
      String problem =
          switch (cause) {
            case InputException _ -> message;
            case CertificateNotYetValidException _ ->
                certificate
                    + " is not valid yet, as "
                    + clock()
                    + "; set the clock, or wait for NTP";
            case CertificateExpiredException _ ->
                certificate + " has expired, as " + clock() + "; renew it, or set the clock";
            case CertPathBuilderException _, CertPathValidatorException _ ->
                certificate
                    + " is not signed by a trusted CA; set mqtt.ca_file to its CA's certificate";
            case CertificateException _ when WRONG_NAME.matcher(message).find() ->
                certificate
                    + " is for another host name than "
                    + broker.host()
                    + "; put a name from the certificate in mqtt.url";
            case SSLException _ when alert.find() ->
                name
                    + " wants a client certificate that it trusts ("
                    + alert.group(1)
                    + "); check mqtt.cert_file and mqtt.key_file";
            case SSLException _ when message.contains("no_application_protocol") ->
                name + " speaks another protocol than mqtt.alpn names; check that key";
            case MqttException e -> loginRefusal(name, e);
            default -> "";
          };
      if (!problem.isEmpty()) {
        return Optional.of(problem);
      }
    }
    return Optional.empty();
  }

  private static String loginRefusal(String name, MqttException failure) {
    return switch (failure.getReasonCode()) {
      // Mosquitto answers a wrong password with "not authorised".
      case MqttException.REASON_CODE_FAILED_AUTHENTICATION,
          MqttException.REASON_CODE_NOT_AUTHORIZED ->
          name + " refused the user name or password; check mqtt.username and mqtt.password_file";
      case MqttException.REASON_CODE_INVALID_CLIENT_ID ->
          name
              + " refused the client id; let ids that start with saccade- connect, or set mqtt.client_id";
      case MqttException.REASON_CODE_INVALID_PROTOCOL_VERSION ->
          name + " refused MQTT 3.1.1; enable that version";
      default -> "";
    };
  }

  private static String outage(BrokerAddress broker, String name, List<Throwable> causes) {
    if (has(causes, UnknownHostException.class)) {
      return "the broker's host name " + broker.host() + " is not known; check mqtt.url and DNS";
    }
    if (timedOut(causes)) {
      return name + " does not answer; check mqtt.url and the network";
    }
    if (has(causes, ConnectException.class) || has(causes, NoRouteToHostException.class)) {
      return "cannot reach " + name + " (" + reason(causes) + "); check mqtt.url, and that it runs";
    }
    String hint =
        broker.tls()
            ? "check that this port speaks TLS, and whether it wants a client certificate or mqtt.alpn"
            : "check that this port speaks MQTT, and use ssl:// if it wants TLS";
    return name + " ended the connection before accepting it (" + reason(causes) + "); " + hint;
  }

  // To the day, so that the same problem keeps the same words.
  private static String clock() {
    return "this machine's clock says " + Instant.now().atOffset(ZoneOffset.UTC).toLocalDate();
  }

  private static String reason(List<Throwable> causes) {
    Throwable root = causes.getLast();
    return root instanceof EOFException ? "closed" : Messages.oneLine(Messages.reason(root));
  }

  private static boolean timedOut(List<Throwable> causes) {
    return has(causes, SocketTimeoutException.class)
        || causes.stream()
            .anyMatch(cause ->
                cause instanceof MqttException e
                    && (e.getReasonCode() == MqttException.REASON_CODE_CLIENT_TIMEOUT
                        || e.getReasonCode() == MqttException.REASON_CODE_WRITE_TIMEOUT));
  }

  private static boolean has(List<Throwable> causes, Class<? extends Throwable> type) {
    return causes.stream().anyMatch(type::isInstance);
  }

  private static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .toList();
  }
}
