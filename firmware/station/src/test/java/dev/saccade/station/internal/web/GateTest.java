package dev.saccade.station.internal.web;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetAddress;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules alone: nothing here opens a socket. */
class GateTest {
  private static final String TOKEN = "0123456789abcdef";

  private final Gate local = gate("127.0.0.1", null);

  private static Gate gate(String address, String token) {
    return new Gate(InetAddress.ofLiteral(address), 8480, Optional.ofNullable(token));
  }

  private static int status(Gate gate, String path, String queryToken, String... headers) {
    HttpHeaders sent = new DefaultHttpHeaders();
    for (int i = 0; i < headers.length; i += 2) {
      sent.add(headers[i], headers[i + 1]);
    }
    try {
      gate.check(path, sent, queryToken);
      return 200;
    } catch (Refusal refusal) {
      return refusal.status();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.7", "2001:db8::7"})
  void anyAddressButLoopbackRequiresAToken(String address) {
    Gate gate = gate(address, null);
    assertTrue(gate.invitation().matches("\\?token=[0-9a-f]{32}"));
    assertNotEquals(gate.invitation(), gate(address, null).invitation());
    String token = gate.invitation().substring("?token=".length());

    assertEquals(401, status(gate, "/", null, "Host", "localhost:8480"));
    assertEquals(401, status(gate, "/api/video", "", "Host", "station.test"));
    assertEquals(401, status(gate, "/", token.substring(1), "Host", "station.test"));
    assertEquals(200, status(gate, "/", token, "Host", "station.test"));
  }

  @Test
  void aGivenTokenCountsOnLoopbackTooAndIsNeverShown() {
    Gate gate = gate("127.0.0.1", TOKEN);
    assertEquals("", gate.invitation());
    assertEquals(401, status(gate, "/", null, "Host", "localhost"));
    assertEquals(200, status(gate, "/", null, "Authorization", "Bearer " + TOKEN));
    assertEquals(200, status(gate, "/", null, "Cookie", "a=b; saccade_8480=" + TOKEN));
    assertEquals(401, status(gate, "/", null, "Cookie", "saccade_8480=" + TOKEN + "0"));
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8480, 200", "LOCALHOST, 200", "127.0.0.1:9000, 200", "[::1]:8480, 200",
    "rebound.test:8480, 403", "localhost.rebound.test, 403", "127.0.0.1.rebound.test, 403",
        "'', 403"
  })
  void withNoTokenItAnswersOnlyToLoopbackNames(String host, int expected) {
    assertEquals(expected, status(local, "/api/reports", null, "Host", host));
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, http://localhost:8480, 200",
    "Origin, http://other.test, 403",
    "Origin, null, 403",
    "Origin, http://localhost:9000, 403",
    "Sec-Fetch-Site, same-origin, 200",
    "Sec-Fetch-Site, same-site, 403",
    "Sec-Fetch-Site, cross-site, 403"
  })
  void otherSitesAreRefused(String header, String value, int expected) {
    assertEquals(
        expected, status(local, "/api/video", null, "Host", "localhost:8480", header, value));
  }

  @ParameterizedTest
  @CsvSource({"/, document, 200", "/, iframe, 403", "/api/video, document, 403"})
  void anotherSiteMayOnlyLinkToThePage(String path, String use, int expected) {
    assertEquals(
        expected,
        status(
            local,
            path,
            null,
            "Host",
            "localhost",
            "Sec-Fetch-Site",
            "cross-site",
            "Sec-Fetch-Dest",
            use));
  }
}
