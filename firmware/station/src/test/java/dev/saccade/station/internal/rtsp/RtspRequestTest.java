package dev.saccade.station.internal.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Secret;
import dev.saccade.fixtures.Await;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class RtspRequestTest {
  private static final Duration HOUR = Duration.ofHours(1);

  final FakeSource source = new FakeSource();
  @AutoClose final RtspServer server = source.serve(Optional.empty(), FakeSource.PATIENT);

  RtspRequestTest() throws IOException {}

  private int status(String text) throws IOException {
    try (PlainClient client = new PlainClient(server)) {
      return client.exchange(text).status();
    }
  }

  @Test
  void aMalformedOrOversizedRequestIsRefusedByName() throws IOException {
    String options = "OPTIONS * RTSP/1.0\r\nCSeq: 1\r\n";
    assertEquals(200, status(options + "\r\n"));
    assertEquals(400, status("a b c\r\n\r\n"));
    assertEquals(400, status("OPTIONS * RTSP/1.0\r\n\r\n"));
    assertEquals(400, status("RTSP/1.0 200 OK\r\nCSeq: 1\r\n\r\n"));
    assertEquals(400, status(options + "Content-Length: -1\r\n\r\n"));
    assertEquals(505, status("GET / HTTP/1.1\r\nHost: a\r\n\r\n"));
    assertEquals(414, status("OPTIONS /" + "a".repeat(RequestDecoder.MAX_LINE_BYTES)));
    assertEquals(413, status(options + "X: " + "a".repeat(RequestDecoder.MAX_HEADER_BYTES)));
    assertEquals(413, status(options + "Content-Length: 99999999999\r\n\r\n"));
    assertEquals(551, status(options + "Require: www.onvif.org/ver20/backchannel\r\n\r\n"));
  }

  @Test
  void aRequestThatCannotBeMetLeavesTheConnectionUsable() throws IOException {
    try (PlainClient client = new PlainClient(server)) {
      for (String target :
          List.of("/nobody", "/", "*", "/..", "/../gate-1", "/gate-1/x", "/+", "/#", "/all")) {
        assertEquals(404, client.exchange(client.request("DESCRIBE", target)).status(), target);
      }
      assertEquals(List.of(), source.listeners);
      assertEquals(454, client.ask("PLAY").status());
      assertEquals(454, client.ask("PLAY", "Session: 1234").status());
      assertEquals(501, client.ask("RECORD").status());
      for (String transport :
          List.of(
              "",
              "RTP/AVP;unicast",
              "RTP/AVP;multicast;client_port=5000-5001",
              "RTP/AVP;unicast;client_port=5000-5001;destination=127.0.0.2",
              "RTP/AVP;unicast;client_port=53-54",
              "RTP/AVP;unicast;client_port=65535",
              "RTP/AVP/TCP;interleaved=255-256",
              "RTP/AVP/TCP;mode=record",
              "RTP/SAVP;client_port=5000-5001")) {
        assertEquals(461, client.ask("SETUP", "Transport: " + transport).status(), transport);
      }
      client.play("Transport: RTP/AVP;multicast, rtp/avp/tcp; mode=\"PLAY\"");
      assertEquals(455, client.ask("SETUP", PlainClient.TCP).status());
      assertEquals(200, client.ask("TEARDOWN").status());
      assertEquals(List.of(), source.listeners);
    }
  }

  @Test
  void theDescriptionHoldsTheFormatAndNoLogin() throws IOException {
    try (PlainClient client = new PlainClient(server)) {
      PlainClient.Reply reply =
          client.exchange(client.request("DESCRIBE", "rtsp://me:secret@nvr_1:554/gate-1?video"));
      assertEquals("rtsp://nvr_1:554/gate-1/", reply.headers().get("Content-Base"));
      assertTrue(reply.body().contains("profile-level-id=6400"), reply.body());
      assertTrue(reply.body().contains("sprop-parameter-sets=Z2Q"), reply.body());
    }
  }

  @Test
  void onlyThePasswordLetsAClientInAndThreeWrongOnesEndItsConnection() throws IOException {
    UnaryOperator<String> basic =
        login ->
            "Authorization: Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    try (RtspServer guarded = source.serve(Optional.of(new Secret("sé:same")), FakeSource.PATIENT);
        PlainClient stranger = new PlainClient(guarded);
        PlainClient owner = new PlainClient(guarded)) {
      assertEquals(401, stranger.exchange(stranger.request("DESCRIBE", "/nobody")).status());
      assertEquals(401, stranger.ask("SETUP", PlainClient.TCP).status());
      for (String wrong :
          List.of(
              basic.apply("a:"), "Authorization: Digest response=\"\"", "Authorization: Basic !")) {
        assertEquals(401, stranger.ask("DESCRIBE", wrong).status());
      }
      assertEquals(0, stranger.reply().status());
      assertEquals(List.of(), source.listeners);
      assertEquals(200, owner.ask("DESCRIBE", basic.apply("anyone:sé:same")).status());
    }
  }

  @Test
  void itListensOffLoopbackOnlyWithAPasswordAndNamesATakenPort() {
    InetSocketAddress everywhere = new InetSocketAddress(0);
    RtspServer.requireSafe(everywhere, Optional.of(new Secret("a")));
    for (Optional<Secret> none : List.of(Optional.<Secret>empty(), Optional.of(new Secret("")))) {
      assertRefused("--rtsp-password-file", () -> RtspServer.requireSafe(everywhere, none));
    }
    InetSocketAddress taken =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port());
    assertRefused("--rtsp-port", () -> RtspServer.start(taken, Optional.empty(), source));
  }

  private static void assertRefused(String fix, Executable attempt) {
    String message = assertThrows(InputException.class, attempt).getMessage();
    assertTrue(message.contains(fix), message);
  }

  @Test
  void aClientTooManyIsRefusedUntilAnotherLeaves() throws IOException {
    try (RtspServer small = source.serve(Optional.empty(), new Limits(1, HOUR, HOUR))) {
      try (PlainClient first = new PlainClient(small)) {
        first.play(PlainClient.TCP);
        try (PlainClient second = new PlainClient(small)) {
          assertEquals(503, second.ask("OPTIONS").status());
        }
        assertEquals(200, first.ask("GET_PARAMETER").status());
      }
      Await.until("the first has left", source.listeners::isEmpty);
      try (PlainClient third = new PlainClient(small)) {
        assertEquals(200, third.ask("OPTIONS").status());
      }
    }
  }

  @Test
  void aClientThatNeverAsksOrFallsSilentOrFloodsIsDropped() throws IOException {
    Duration moment = Duration.ofMillis(100);
    for (Limits limits : List.of(new Limits(1, moment, HOUR), new Limits(1, HOUR, moment))) {
      try (RtspServer impatient = source.serve(Optional.empty(), limits);
          PlainClient client = new PlainClient(impatient)) {
        assertEquals(0, client.exchange("DESCR").status());
      }
    }
    try (PlainClient client = new PlainClient(server)) {
      int status = 200;
      for (int count = 0; count < 5000 && status == 200; count++) {
        status = client.ask("OPTIONS").status();
      }
      assertEquals(503, status);
    }
  }

  @Test
  void howeverRequestsAndReportsAreCutEachRequestIsAnsweredInTurn() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      try (PlainClient client = new PlainClient(server)) {
        StringBuilder text = new StringBuilder();
        for (int count = 0; count < 8; count++) {
          String report = "$\r\nOPTIONS".repeat(random.nextInt(20));
          text.append(random.nextBoolean() ? "$\1\0" + (char) report.length() + report : "\r\n");
          text.append(
              switch (random.nextInt(3)) {
                case 0 -> client.request("DESCRIBE", client.url);
                case 1 -> client.request("OPTIONS", "*", "Content-Length: 3") + "$$$";
                default -> client.request("GET_PARAMETER", client.url);
              });
        }
        for (int at = 0, end; at < text.length(); at = end) {
          end = Math.min(text.length(), at + 1 + random.nextInt(60));
          client.write(text.substring(at, end));
        }
        for (int count = 1; count <= 8; count++) {
          PlainClient.Reply reply = client.reply();
          assertEquals(
              "200 " + count, reply.status() + " " + reply.headers().get("CSeq"), "round " + round);
        }
      }
    }
  }

  @Test
  void damagedRequestsGetWellFormedAnswersAndDisturbNoOtherClient() throws IOException {
    List<VideoUnit> units = TestVideo.plain().units(0, 300);
    source.greeting = List.of();
    Random random = new Random(2);
    Set<Integer> statuses = new TreeSet<>();
    try (PlainClient bystander = new PlainClient(server)) {
      bystander.play(PlainClient.TCP);
      for (int round = 0; round < units.size(); round++) {
        source.send(List.of(units.get(round)));
        bystander.expect(units.get(round));
        try (PlainClient client = new PlainClient(server)) {
          client.ask("SETUP", PlainClient.TCP);
          String method = List.of("DESCRIBE", "SETUP", "PLAY", "TEARDOWN").get(random.nextInt(4));
          client.write(
              damage(
                  client.request(method, client.url, PlainClient.TCP, "Content-Length: 0"),
                  random));
          client.finishWriting();
          for (int status = client.reply().status();
              status != 0;
              status = client.reply().status()) {
            statuses.add(status);
          }
        }
      }
    }
    assertTrue(statuses.containsAll(Set.of(200, 400, 404, 454, 501)), statuses.toString());
    assertFalse(statuses.contains(500), statuses.toString());
    Await.until("no watch is left over", source.listeners::isEmpty);
  }

  private static String damage(String request, Random random) {
    StringBuilder text = new StringBuilder(request);
    for (int faults = 1 + random.nextInt(2); faults > 0; faults--) {
      int at = random.nextInt(text.length());
      switch (random.nextInt(4)) {
        case 0 -> text.setCharAt(at, (char) random.nextInt(256));
        case 1 -> text.delete(at, at + random.nextInt(12));
        case 2 -> text.insert(at, String.valueOf(text.charAt(at)).repeat(random.nextInt(3000)));
        default ->
            text.insert(
                at, List.of("\r\n", "$", ";", "-", "\0", "%", "9999999999").get(random.nextInt(7)));
      }
    }
    return text.toString();
  }
}
