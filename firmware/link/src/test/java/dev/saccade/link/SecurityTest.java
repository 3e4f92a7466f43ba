package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Certificates;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.internal.mqtt.Diagnosis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecurityTest {
  @TempDir Path folder;
  private Certificates ca;
  private String trust;

  @BeforeEach
  void makeAuthority() throws IOException {
    ca = Certificates.create(folder);
    trust = "mqtt.ca_file=" + ca.authority();
  }

  private static LinkState outcome(String url, String... assignments) {
    try (Connection connection = Connection.open(Samples.mqtt(url, assignments), "secure")) {
      AtomicReference<LinkState> first = new AtomicReference<>();
      connection.onState(state -> {
        // A busy machine may time an attempt out.
        if (!state.equals(Diagnosis.NOT_YET) && !state.problem().contains("does not answer")) {
          first.compareAndSet(null, state);
        }
      });
      Await.until("an attempt ends", () -> first.get() != null);
      return first.get();
    }
  }

  private static void assertProblem(String words, LinkState state) {
    assertFalse(state.connected());
    assertTrue(state.problem().contains(words), state.problem());
  }

  private static void assertRefusedAtOnce(String words, String url, String... assignments) {
    MqttSettings mqtt = Samples.mqtt(url, assignments);
    String message =
        assertThrows(InputException.class, () -> Connection.open(mqtt, "a")).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aPrivateCaAndAPasswordFileAsWindowsSavesThemWork() throws IOException {
    Path password = folder.resolve("password");
    Files.writeString(password, "\uFEFFs3 cr\u00e9t\r\n", UTF_16LE);
    Path bundle = folder.resolve("bundle.pem");
    String stranger = Files.readString(Certificates.create(folder.resolve("other")).authority());
    Files.writeString(
        bundle,
        ("\uFEFFOur CAs\n" + stranger + Files.readString(ca.authority())).replace("\n", "\r\n"));
    try (Mosquitto broker =
        Mosquitto.builder().tls(ca.loopbackServer()).user("cam", "s3 cr\u00e9t").start()) {
      LinkState state =
          outcome(
              "mqtts://localhost:" + broker.port(),
              "mqtt.ca_file=" + bundle,
              "mqtt.username=cam",
              "mqtt.password_file=" + password);
      assertTrue(state.connected(), state.problem());
    }
  }

  @Test
  void aWrongCaIsNamed() throws IOException {
    Certificates other = Certificates.create(folder.resolve("other"));
    try (Mosquitto broker = Mosquitto.builder().tls(other.loopbackServer()).start()) {
      assertProblem("not signed by a trusted CA", outcome(broker.url(), trust));
      assertProblem("not signed by a trusted CA", outcome(broker.url()));
      assertFalse(broker.log().contains("New client connected"));
    }
  }

  @Test
  void aWrongHostNameIsNamed() throws IOException {
    try (Mosquitto broker = Mosquitto.builder().tls(ca.issue("far", "DNS:far.test")).start()) {
      assertProblem("another host name than 127.0.0.1", outcome(broker.url(), trust));
      assertProblem(
          "another host name than localhost", outcome("ssl://localhost:" + broker.port(), trust));
      assertFalse(broker.log().contains("New client connected"));
    }
  }

  @Test
  void aWrongPasswordIsNamedButNotShown() throws IOException {
    try (Mosquitto broker = Mosquitto.builder().user("cam", "right").start()) {
      LinkState state = outcome(broker.url(), "mqtt.username=cam", "mqtt.password=hunter2");
      assertProblem("refused the user name or password", state);
      assertTrue(state.refused());
      assertFalse(state.problem().contains("hunter2"));
    }
  }

  @Test
  void tlsNeverFallsBackToPlainText() throws IOException {
    try (Mosquitto plain = Mosquitto.start();
        FaultProxy link = FaultProxy.to(plain.port());
        Connection connection =
            Connection.open(Samples.mqtt("ssl://127.0.0.1:" + link.port(), trust), "a")) {
      Await.until("it has tried often", () -> link.accepted() > 3);
      Await.until("it says why", () -> connection.state().problem().contains("speaks TLS"));
      assertEquals(0, connection.state().connects());
      assertFalse(plain.log().contains("New client connected"));
      assertRefusedAtOnce("use ssl://", plain.url(), trust);
    }
  }

  @Test
  void plainTextToATlsPortSuggestsTls() throws IOException {
    try (Mosquitto broker = Mosquitto.builder().tls(ca.loopbackServer()).start()) {
      assertProblem("use ssl://", outcome("tcp://127.0.0.1:" + broker.port()));
    }
  }

  /** To a board that boots in 1970, every certificate looks as this one does. */
  @Test
  void aClockBeforeTheCertificateIsNamedAndVerificationGoesOn() throws IOException {
    Certificates.Identity server = ca.loopbackServer();
    byte[] validNow = Files.readAllBytes(server.certificate());
    reissue("20990101000000Z", "21000101000000Z");
    try (Mosquitto broker = Mosquitto.builder().tls(server).start();
        FaultProxy link = FaultProxy.to(broker.port());
        Connection connection =
            Connection.open(Samples.mqtt("ssl://127.0.0.1:" + link.port(), trust), "a")) {
      Await.until("it has tried again", () -> link.accepted() > 2 && connection.state().refused());
      assertProblem("not valid yet, as this machine's clock says 20", connection.state());
      assertEquals(0, connection.state().connects());

      Files.write(server.certificate(), validNow);
      broker.restart();
      Await.until("it connects", () -> connection.state().connected());
    }
  }

  @Test
  void anExpiredCertificateIsNamed() throws IOException {
    Certificates.Identity server = ca.loopbackServer();
    reissue("20000101000000Z", "20010101000000Z");
    try (Mosquitto broker = Mosquitto.builder().tls(server).start()) {
      assertProblem("has expired", outcome(broker.url(), trust));
    }
  }

  private void reissue(String from, String until) throws IOException {
    Files.writeString(folder.resolve("index"), "");
    Files.writeString(
        folder.resolve("ca.conf"),
        "[own]\ndatabase=index\nserial=ca.srl\npolicy=any\n[any]\ncommonName=supplied\n");
    ca.openssl(
        "ca -batch -config ca.conf -name own -cert ca.pem -keyfile ca.key -md sha256 -outdir ."
            + " -in broker.csr -extfile broker.ext -out broker.pem"
            + " -startdate "
            + from
            + " -enddate "
            + until);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "genrsa -traditional -out made.key 2048",
        "genpkey -algorithm RSA -out made.key",
        "ecparam -name prime256v1 -genkey -out made.key",
        "ecparam -name secp384r1 -genkey -out made.key",
        "genpkey -algorithm ed25519 -out made.key"
      })
  void aClientCertificateWorksWithEachFormOfKey(String command) throws IOException {
    ca.openssl(command);
    Certificates.Identity client = ca.issue("gate-1", "DNS:gate-1", folder.resolve("made.key"));
    try (Mosquitto broker =
        Mosquitto.builder().tls(ca.loopbackServer()).requireClientCertificate().start()) {
      LinkState state =
          outcome(
              broker.url(),
              trust,
              "mqtt.cert_file=" + client.certificate(),
              "mqtt.key_file=" + client.key());
      assertTrue(state.connected(), state.problem());
      assertTrue(broker.log().contains("u'gate-1'"), broker.log());
    }
  }

  @Test
  void aMissingOrUntrustedClientCertificateIsNamed() throws IOException {
    Certificates.Identity stranger =
        Certificates.create(folder.resolve("other")).issue("x", "DNS:x");
    try (Mosquitto broker =
        Mosquitto.builder().tls(ca.loopbackServer()).requireClientCertificate().start()) {
      assertProblem("a client certificate", outcome(broker.url(), trust));
      assertProblem(
          "a client certificate",
          outcome(
              broker.url(),
              trust,
              "mqtt.cert_file=" + stranger.certificate(),
              "mqtt.key_file=" + stranger.key()));
    }
  }

  @Test
  void filesThatCanNeverWorkAreRefusedAtOnce() throws IOException {
    Certificates.Identity client = ca.issue("a", "DNS:a");
    String cert = "mqtt.cert_file=" + client.certificate();
    Path empty = Files.writeString(folder.resolve("empty"), "\n");
    ca.openssl("pkey -in a.key -aes128 -passout pass:secret -out locked.key");
    try (Mosquitto broker = Mosquitto.start()) {
      String url = "ssl://127.0.0.1:" + broker.port();
      assertRefusedAtOnce("no such file", url, "mqtt.ca_file=" + folder.resolve("absent"));
      assertRefusedAtOnce("holds no PEM certificate", url, "mqtt.ca_file=" + client.key());
      assertRefusedAtOnce("holds no PEM key", url, cert, "mqtt.key_file=" + client.certificate());
      assertRefusedAtOnce(
          "is not the key of", url, cert, "mqtt.key_file=" + folder.resolve("ca.key"));
      assertRefusedAtOnce(
          "has a passphrase", url, cert, "mqtt.key_file=" + folder.resolve("locked.key"));
      assertRefusedAtOnce("is empty", url, "mqtt.username=a", "mqtt.password_file=" + empty);
      assertRefusedAtOnce("set mqtt.username", url, "mqtt.password=a");
    }
  }
}
