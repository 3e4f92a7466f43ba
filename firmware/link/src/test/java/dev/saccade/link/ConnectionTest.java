package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.MqttSettings;
import dev.saccade.config.internal.BrokerAddress;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.internal.mqtt.Backoff;
import dev.saccade.link.internal.mqtt.Inbox;
import dev.saccade.link.internal.mqtt.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConnectionTest {
  @AutoClose final Mosquitto broker = Mosquitto.start();
  @AutoClose final FaultProxy link = FaultProxy.to(broker.port());

  ConnectionTest() throws IOException {}

  @Test
  void aBrokerThatIsDownAtStartIsNamedAndRetried() throws IOException {
    broker.stop();
    try (Connection connection = Connection.open(Samples.mqtt(broker.url()), "early")) {
      Await.until("it has tried", () -> connection.state().problem().contains("cannot reach"));
      assertTrue(connection.state().problem().contains("127.0.0.1:" + broker.port()));
      assertFalse(connection.publish("a", new byte[1], Delivery.AT_LEAST_ONCE).join());
      broker.restart();
      assertTrue(connection.awaitConnected(Samples.PATIENCE));
    }
  }

  @Test
  void afterARestartWithNoStateSubscriptionsAndKeptMessagesReturn() throws IOException {
    try (Connection device = Samples.connect(link.url())) {
      List<Message> updates = Samples.listen(device, Samples.TOPICS.configSet());
      device.keep(Samples.TOPICS.configState(), "old".getBytes(UTF_8));
      device.keep(Samples.TOPICS.configState(), "new".getBytes(UTF_8));
      broker.restart();

      try (Connection desk = Samples.connect(broker.url())) {
        List<Message> states = Samples.listen(desk, Topics.everyDevice("config/state"));
        Await.until("the state is back", () -> !states.isEmpty());
        assertEquals("new", states.getFirst().text());
        Samples.publish(desk, Samples.TOPICS.configSet(), "update", Delivery.AT_LEAST_ONCE);
        Await.until("the update arrives", () -> Samples.texts(updates).contains("update"));
      }
    }
  }

  @Test
  void moreThan65535PublishesWithSlowAcknowledgementsDoNotStall() throws InterruptedException {
    int count = 70_000;
    int window = 4000;
    Semaphore room = new Semaphore(window);
    AtomicInteger acknowledged = new AtomicInteger();
    try (Connection connection = Samples.connect(link.url())) {
      link.delay(Duration.ofMillis(10));
      for (int i = 0; i < count; i++) {
        assertTrue(room.tryAcquire(60, TimeUnit.SECONDS), "stalled at " + i);
        var _ =
            connection
                .publish("a", new byte[1], Delivery.AT_LEAST_ONCE)
                .thenAccept(delivered -> {
                  acknowledged.addAndGet(delivered ? 1 : 0);
                  room.release();
                });
      }
      assertTrue(room.tryAcquire(window, 60, TimeUnit.SECONDS));
      assertEquals(count, acknowledged.get());
      assertEquals(1, connection.state().connects());
    }
  }

  @Test
  void aStalledBrokerFillsNoMemoryAndDoesNotHoldUpClosing() {
    List<CompletableFuture<Boolean>> results = new ArrayList<>();
    try (Connection connection = Samples.connect(link.url())) {
      link.stall();
      byte[] megabyte = new byte[1 << 20];
      for (int i = 0; i < 100; i++) {
        results.add(connection.publish("a", megabyte, Delivery.AT_LEAST_ONCE));
      }
      assertEquals(8, results.stream().filter(result -> !result.isDone()).count());
    }
    assertTrue(results.stream().noneMatch(result -> result.getNow(true)));
  }

  @Test
  void aSilentLinkIsNoticedAndFixed() {
    List<LinkState> states = new CopyOnWriteArrayList<>();
    MqttSettings mqtt = Samples.mqtt(link.url(), "mqtt.keep_alive_s=1");
    try (Connection connection = Connection.open(mqtt, "quiet")) {
      assertTrue(connection.awaitConnected(Samples.PATIENCE));
      connection.onState(states::add);
      link.cut();
      Await.until(
          "it notices",
          () -> states.stream().anyMatch(s -> s.problem().contains("stopped answering")));
      link.heal();
      assertTrue(connection.awaitConnected(Samples.PATIENCE));
    }
  }

  @Test
  void pingsKeepAnIdleConnectionOpen() throws IOException {
    try (Mosquitto talkative = Mosquitto.builder().line("log_type all").start();
        Connection connection =
            Connection.open(Samples.mqtt(talkative.url(), "mqtt.keep_alive_s=2"), "idle")) {
      Await.until("it pings twice", () -> talkative.log().split("PINGREQ", -1).length > 2);
      assertTrue(connection.state().connected());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AT_MOST_ONCE", "AT_LEAST_ONCE"})
  void aHugeMessageArrivesCutShortAndTheNextOneWhole(Delivery delivery) {
    try (Connection connection = Samples.connect(broker.url())) {
      List<Message> got = Samples.listen(connection, "a/#");
      Samples.publish(connection, "a/b", "x".repeat(5 << 20), delivery);
      Samples.publish(connection, "a/c", "next", Delivery.AT_LEAST_ONCE);
      Await.until("both arrive", () -> got.size() == 2);
      assertEquals(Transport.MAX_PACKET_BYTES, got.getFirst().payload().length, 10);
      assertEquals("next", got.getLast().text());
      assertEquals(1, connection.state().connects());
    }
  }

  @Test
  void messagesOfEitherQosArriveWholeAndInOrder() {
    Random random = new Random(4);
    List<String> sent =
        IntStream.range(0, 200)
            .mapToObj(n -> (n + " ").repeat(random.nextInt(3) * random.nextInt(9000)))
            .toList();
    try (Connection connection = Samples.connect(broker.url())) {
      List<Message> got = Samples.listen(connection, "é/+");
      for (int n = 0; n < sent.size(); n++) {
        Samples.publish(
            connection,
            "é/" + n,
            sent.get(n),
            random.nextBoolean() ? Delivery.AT_MOST_ONCE : Delivery.AT_LEAST_ONCE);
        int count = n;
        // Mosquitto itself lets QoS 0 pass once twenty others are unacknowledged.
        Await.until("it keeps up", () -> got.size() > count - 10);
      }
      Await.until("all have come", () -> got.size() == sent.size());
      assertEquals(sent, Samples.texts(got));
    }
  }

  @Test
  void aHandlerThatThrowsOrLeavesDisturbsNoOther() {
    try (Connection connection = Samples.connect(broker.url())) {
      AtomicInteger calls = new AtomicInteger();
      Subscription faulty =
          connection.subscribe(
              "a",
              _ -> {
                calls.incrementAndGet();
                throw new IllegalStateException("on purpose");
              });
      List<Message> got = Samples.listen(connection, "a");
      Samples.publish(connection, "a", "1", Delivery.AT_MOST_ONCE);
      Await.until("the first arrives", () -> got.size() == 1);
      faulty.close();
      Samples.publish(connection, "a", "2", Delivery.AT_MOST_ONCE);
      Await.until("the second arrives", () -> got.size() == 2);
      assertEquals(1, calls.get());
    }
  }

  @Test
  void eachSubscriptionIsKnownAsGrantedOnlyWhileTheConnectionStands() {
    try (Connection connection = Samples.connect(broker.url())) {
      connection.subscribe("a", _ -> {});
      Await.until("it is granted", () -> connection.granted("a").orElse(false));
      broker.stop();
      Await.until("it is forgotten", () -> connection.granted("a").isEmpty());
    }
  }

  @Test
  void aHostNameMayHoldUnderscores() {
    assertEquals(
        new BrokerAddress("_my.mqtt_broker_1", 8883, true),
        BrokerAddress.of(Samples.mqtt("mqtts://_my.mqtt_broker_1/")));
    assertEquals("[::1]:1884", BrokerAddress.of(Samples.mqtt("tcp://[::1]:1884")).toString());
    for (String url : List.of("tcp://a_b:1_0", "tcp://a_b:0", "tcp://a b", "t_p://a")) {
      assertThrows(InputException.class, () -> Samples.mqtt(url), url);
    }
  }

  @Test
  void filtersMatchAsTheStandardSays() {
    assertTrue(Inbox.matches("a/+/c", "a/b/c"));
    assertTrue(Inbox.matches("a/#", "a"));
    assertFalse(Inbox.matches("a/+", "a"));
    assertFalse(Inbox.matches("a/+", "a/b/c"));
    assertFalse(Inbox.matches("a/+/c", "a/b/d"));
  }

  @Test
  void theWaitBetweenAttemptsStaysShortUnlessTheLoginIsRefused() {
    Backoff backoff = new Backoff(Duration.ofSeconds(2));
    Function<Boolean, Long> longestMillis =
        refusal ->
            IntStream.range(0, 99)
                .mapToLong(_ -> backoff.after(Duration.ZERO, refusal).toMillis())
                .max()
                .orElseThrow();
    long down = longestMillis.apply(false);
    long refused = longestMillis.apply(true);
    assertTrue(down >= 1000 && down <= 2000, down + " ms");
    assertTrue(refused >= 15_000 && refused <= 30_000, refused + " ms");
    assertTrue(backoff.after(Duration.ofMinutes(1), false).toMillis() <= 125);
  }
}
