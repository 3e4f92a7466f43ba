package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.internal.mqtt.Inbox;
import dev.saccade.link.internal.mqtt.RetainCheck;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Brokers that allow less than Mosquitto does by default. */
class StrictBrokerTest {
  final Collector live = new Collector();

  @ParameterizedTest
  @ValueSource(ints = {1, Integer.MAX_VALUE})
  void videoGoesOnOverTheSameConnectionAfterMessagesAreDiscarded(int most) throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        DiscardingProxy path = new DiscardingProxy(broker.port());
        Connection station = Samples.connect(broker.url());
        VideoReceiver _ = VideoReceiver.open(station, Samples.DEVICE, live);
        LiveCamera camera = new LiveCamera(Samples.mqtt(path.url()), 30, null)) {
      live.awaitFresh(5);
      // Either one in the midst of the stream, or all until the device has stopped sending.
      path.discards = _ -> path.discarded.get() < most;
      Await.until("the device knows", () -> camera.sender.stats().droppedOffline() > 0);
      path.discards = _ -> false;
      System.out.println(
          "measured: a known discard to video: " + live.awaitFresh(10).toMillis() + " ms");
      assertEquals(1, camera.sender.state().connects());
    }
    live.assertAllDecode();
  }

  @Test
  void aDiscardedRetainedMessageIsSentAgainAndADiscardedSnapshotBlocksNoOther() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        DiscardingProxy path = new DiscardingProxy(broker.port());
        Connection desk = Samples.connect(broker.url());
        DeviceLink device = DeviceLink.open(Samples.mqtt(path.url()), Samples.DEVICE)) {
      List<Message> got = Samples.listen(desk, "saccade/gate-1/+");
      assertTrue(device.connection().awaitConnected(Samples.PATIENCE));
      path.discards = packet -> !packet.contains("status") && path.discarded.get() < 2;
      device.motion(true);
      Await.until(
          "both arrive",
          () -> {
            device.snapshot("picture".getBytes(UTF_8));
            return Samples.texts(got).containsAll(List.of("ON", "picture"));
          });
      assertEquals(2, path.discarded.get());
      assertEquals(1, device.connection().state().connects());
    }
  }

  @Test
  void aSlowLinkIsNotTakenForABrokerThatDiscards() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        FaultProxy link = FaultProxy.to(broker.port());
        Connection connection = Samples.connect(link.url())) {
      link.throttle(8000);
      // More than the sockets hold, so that some wait in Paho's queue for seconds.
      List<CompletableFuture<Boolean>> results =
          Stream.generate(() -> connection.publish("a", new byte[100_000], Delivery.AT_LEAST_ONCE))
              .limit(50)
              .toList();
      assertTrue(results.stream().allMatch(CompletableFuture::join));
    }
  }

  @Test
  void oneConnectionCarriesEverythingWhereALoginMayHaveOnlyOne() throws IOException {
    try (Mosquitto broker =
            Mosquitto.builder()
                .user("cam", "a")
                .user("desk", "b")
                .line("use_username_as_clientid true")
                .start();
        Connection desk =
            Connection.open(
                Samples.mqtt(broker.url(), "mqtt.username=desk", "mqtt.password=b"), "desk");
        VideoReceiver _ = VideoReceiver.open(desk, Samples.DEVICE, live)) {
      assertTrue(desk.awaitConnected(Samples.PATIENCE));
      List<Message> status = Samples.listen(desk, Samples.TOPICS.status());
      MqttSettings two = Samples.mqtt(broker.url(), "mqtt.username=cam", "mqtt.password=a");
      MqttSettings one =
          Samples.mqtt(
              broker.url(), "mqtt.username=cam", "mqtt.password=a", "mqtt.single_connection=true");
      try (DeviceLink device = DeviceLink.open(one, Samples.DEVICE)) {
        try (VideoSender sender = VideoSender.open(device, 500, Samples.NO_ENCODER, null)) {
          assertTrue(sender.awaitConnected(Samples.PATIENCE));
          Await.until(
              "video comes",
              () -> {
                sender.send(new byte[] {0, 0, 0, 1, 0x65}, 5, Samples.info(0, true, false));
                return !live.units().isEmpty();
              });
        }
        assertEquals(new LinkState(true, "", false, 1), device.connection().state());
      }
      Await.until(
          "it has stopped", () -> Samples.texts(status).equals(List.of("online", "stopped")));

      try (DeviceLink device = DeviceLink.open(two, Samples.DEVICE);
          VideoSender _ = VideoSender.open(device, 500, Samples.NO_ENCODER, null)) {
        Await.until(
            "the fix is named",
            () -> device.connection().state().problem().contains("mqtt.single_connection"));
      }
    }
  }

  @Test
  void theClientIdCanBeSetAndAToolWithTheSameFileEvictsNobody() throws IOException {
    try (Mosquitto broker = Mosquitto.start()) {
      MqttSettings mqtt = Samples.mqtt(broker.url(), "mqtt.client_id=thing-7");
      try (DeviceLink device = DeviceLink.open(mqtt, Samples.DEVICE);
          VideoSender _ = VideoSender.open(device, 500, Samples.NO_ENCODER, null);
          Connection _ = Connection.open(mqtt, "tool")) {
        for (String id : List.of("thing-7", "thing-7:video", "thing-7:tool")) {
          Await.until(id + " connects", () -> broker.log().contains(" as " + id + " ("));
        }
      }
    }
  }

  @Test
  void aBrokerWithNoRetainedMessagesIsNamedToTheDeviceAndToTools() throws Exception {
    try (Mosquitto broker = Mosquitto.builder().line("retain_available false").start();
        Mosquitto usual = Mosquitto.start();
        DeviceLink device = DeviceLink.open(Samples.mqtt(broker.url()), Samples.DEVICE);
        Connection tool = Samples.connect(broker.url())) {
      tool.keep("a", new byte[1]);
      for (Connection connection : List.of(tool, device.connection())) {
        Await.until(
            "the cause is named", () -> connection.state().problem().contains("retain_available"));
      }
      assertTrue(RetainCheck.problem(Samples.mqtt(broker.url()), "a", Samples.TOPICS).isPresent());
      assertEquals(
          Optional.empty(), RetainCheck.problem(Samples.mqtt(usual.url()), "a", Samples.TOPICS));
    }
  }

  @Test
  void aTopicWhoseDotsTheBrokerHasTurnedToSlashesStillReachesItsHandler() {
    List<String> topics = new CopyOnWriteArrayList<>();
    Inbox inbox = new Inbox();
    for (String filter : List.of("saccade/cam.lan/video", "saccade/cam.lan/layers/#")) {
      inbox.add(new Inbox.Route(filter, 0, message -> topics.add(message.topic())));
    }
    for (String name : List.of("video", "other", "layers", "layers/a")) {
      inbox.accept(new Message("saccade/cam/lan/" + name, new byte[0], false));
    }
    Await.until("three have come", () -> topics.size() == 3);
    assertEquals(
        List.of("saccade/cam.lan/video", "saccade/cam.lan/layers", "saccade/cam.lan/layers/a"),
        topics);
    inbox.close();
  }
}
