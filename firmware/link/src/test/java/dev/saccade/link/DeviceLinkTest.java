package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DeviceLinkTest {
  @AutoClose final Mosquitto broker = Mosquitto.start();
  @AutoClose final FaultProxy link = FaultProxy.to(broker.port());
  @AutoClose final Connection desk = Samples.connect(broker.url());
  final List<Command> commands = new CopyOnWriteArrayList<>();

  DeviceLinkTest() throws IOException {}

  private DeviceLink device() {
    DeviceLink device = DeviceLink.open(Samples.mqtt(link.url()), Samples.DEVICE);
    device.onCommand(commands::add);
    assertTrue(device.connection().awaitConnected(Samples.PATIENCE));
    return device;
  }

  private static HomeAssistantSettings homeAssistant(boolean enabled) {
    return Settings.of("home_assistant.enabled=" + enabled, "home_assistant.snapshot_interval_s=0")
        .homeAssistant();
  }

  @Test
  void theStatusTellsALostLinkFromACleanStop() {
    List<Message> status = Samples.listen(desk, Samples.TOPICS.status());
    try (DeviceLink _ = device()) {
      Await.until("it is online", () -> status.size() == 1);
      link.dropConnections();
      Await.until("it is back", () -> status.size() == 3);
    }
    Await.until(
        "the broker sees it leave", () -> broker.log().contains("saccade-gate-1 disconnected"));
    Await.until("it has stopped", () -> status.size() == 4);
    assertEquals(List.of("online", "offline", "online", "stopped"), Samples.texts(status));

    List<Message> later = Samples.listen(desk, Topics.everyDevice("status"));
    Await.until("the retained status comes", () -> !later.isEmpty());
    assertEquals("stopped", later.getFirst().text());
  }

  @Test
  void aRetainedCommandIsIgnoredAndAFreshOneIsNot() {
    Samples.publish(
        desk, Samples.TOPICS.command(), "{\"command\":\"snapshot\"}", Delivery.RETAINED);
    try (DeviceLink device = device()) {
      Samples.publish(device.connection(), "test/flush", "", Delivery.AT_LEAST_ONCE);
      Samples.publish(
          desk, Samples.TOPICS.command(), "{\"command\":\"key_frame\"}", Delivery.AT_LEAST_ONCE);
      Await.until("a command comes", () -> !commands.isEmpty());
      assertEquals(List.of(Command.KEY_FRAME), commands);
    }
  }

  @Test
  void homeAssistantFindsTheDeviceUntilItIsSwitchedOff() {
    try (DeviceLink device = device()) {
      device.announce(homeAssistant(true), "1.0");
      Samples.publish(device.connection(), "test/flush", "", Delivery.AT_LEAST_ONCE);
      List<Message> found = Samples.listen(desk, "homeassistant/+/+/+/config");
      Await.until("every entity is found", () -> found.size() == 14);
      assertTrue(found.stream().allMatch(Message::retained));

      device.announce(homeAssistant(false), "1.0");
      Await.until(
          "every entity is withdrawn", () -> Collections.frequency(Samples.texts(found), "") == 14);
    }
  }

  @Test
  void homeAssistantGetsAPictureAtFirstOnMotionAndWhenItStarts() {
    try (DeviceLink device = device()) {
      device.telemetry(new byte[2]);
      device.motion(true);
      assertEquals(List.of(), commands);

      device.announce(homeAssistant(true), "1.0");
      device.telemetry(new byte[2]);
      device.telemetry(new byte[2]);
      assertEquals(List.of(Command.SNAPSHOT), commands);
      device.motion(true);
      assertEquals(2, commands.size());

      Samples.publish(desk, "homeassistant/status", "online", Delivery.RETAINED);
      Await.until(
          "it asks again",
          () -> {
            device.telemetry(new byte[2]);
            return commands.size() >= 3;
          });
    }
  }

  @Test
  void snapshotsDoNotPileUpOnAStalledLink() {
    List<Message> got = Samples.listen(desk, "saccade/gate-1/+");
    try (DeviceLink device = device()) {
      link.stall();
      IntStream.range(0, 10).forEach(n -> device.snapshot(("picture " + n).getBytes(UTF_8)));
      device.event("end".getBytes(UTF_8));
      link.heal();
      Await.until("all has come", () -> Samples.texts(got).contains("end"));
      assertEquals(List.of("online", "picture 0", "end"), Samples.texts(got));
    }
  }
}
