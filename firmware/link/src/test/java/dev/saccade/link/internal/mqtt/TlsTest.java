package dev.saccade.link.internal.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import dev.saccade.fixtures.Certificates;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  @TempDir Path folder;

  /** The handshake with a broker on loopback, as if DNS had given it that name. */
  private static void handshake(Mosquitto broker, Certificates ca, String host) throws IOException {
    MqttSettings mqtt = Samples.mqtt("ssl://" + host, "mqtt.ca_file=" + ca.authority());
    try (Socket plain = new Socket(InetAddress.getLoopbackAddress(), broker.port())) {
      Tls.handshake(mqtt, BrokerAddress.of(mqtt), plain);
    }
  }

  @Test
  void aNameWithAnUnderscoreIsVerifiedLikeAnyOther() throws IOException {
    Certificates ca = Certificates.create(folder);
    Certificates other = Certificates.create(folder.resolve("other"));
    try (Mosquitto broker =
        Mosquitto.builder()
            .tls(ca.issue("b", "DNS:MQTT_broker,DNS:*.site.test,DNS:*.test"))
            .start()) {
      handshake(broker, ca, "mqtt_broker");
      handshake(broker, ca, "a_b.site.test");
      for (String host : List.of("mqtt_broker2", "a_b.test", "a_b.c.site.test")) {
        IOException failure = assertThrows(IOException.class, () -> handshake(broker, ca, host));
        String problem = Diagnosis.ofAttempt(new BrokerAddress(host, 1, true), failure).problem();
        assertTrue(problem.contains("another host name than " + host), problem);
      }
      assertThrows(IOException.class, () -> handshake(broker, other, "mqtt_broker"));
    }
  }

  @Test
  void theHandshakeNamesTheProtocolAndTheHost() throws IOException {
    MqttSettings mqtt = Samples.mqtt("ssl://mqtt_broker:443", "mqtt.alpn=x-amzn-mqtt-ca");
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket plain = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket accepted = server.accept()) {
      accepted.shutdownOutput();
      assertThrows(IOException.class, () -> Tls.handshake(mqtt, BrokerAddress.of(mqtt), plain));
      String hello = new String(accepted.getInputStream().readAllBytes(), ISO_8859_1);
      // RFC 7301: extension 16, then the lengths of its data, of the list and of the name.
      assertTrue(hello.contains("\0\20\0\21\0\17\16x-amzn-mqtt-ca"));
      assertTrue(hello.contains("\0\0\13mqtt_broker"));
    }
    assertThrows(InputException.class, () -> Credentials.check(mqtt.withUrl("tcp://localhost")));
  }
}
