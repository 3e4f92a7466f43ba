package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.internal.device.AnnouncedTopics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
      device.motion(true);
      assertEquals(List.of(), commands);

      device.announce(homeAssistant(true), "1.0");
      Await.until("it asks at first", () -> commands.size() == 1);
      device.motion(true);
      assertEquals(List.of(Command.SNAPSHOT, Command.SNAPSHOT), commands);

      Samples.publish(desk, "homeassistant/status", "online", Delivery.RETAINED);
      Await.until("it asks again", () -> commands.size() >= 3);
    }
  }

  @Test
  void snapshotsKeepTheirIntervalWithNoTelemetry() {
    try (DeviceLink device = device()) {
      Settings settings =
          Settings.of("home_assistant.enabled=true", "home_assistant.snapshot_interval_s=1");
      device.announce(settings.homeAssistant(), "1.0");
      Await.until("it asks again and again", () -> commands.size() >= 3);
    }
  }

  @Test
  void sensorsThatAreGoneAreWithdrawnEvenByALaterRunThatFirstMeetsAnOutage(@TempDir Path state) {
    try (DeviceLink device = device()) {
      device.announce(homeAssistant(true), "1.0", true, List.of("drive", "back door"), state);
      device.zone("back door", true);
      device.zone("unknown", true);
      device.tamper(true);
      assertEquals(
          Map.of("zone/drive", "OFF", "zone/back%20door", "ON", "tamper", "ON"),
          retained(device, "saccade/gate-1/"));
      assertEquals(17, retained(device, "homeassistant/").size());
    }
    link.acceptAndDrop();
    try (DeviceLink offline = DeviceLink.open(Samples.mqtt(link.url()), Samples.DEVICE)) {
      offline.announce(homeAssistant(true), "1.0", false, List.of("drive"), state);
    }
    link.heal();
    try (DeviceLink device = device()) {
      device.announce(homeAssistant(true), "1.0", false, List.of("drive"), state);
      assertEquals(Map.of("zone/drive", "OFF"), retained(device, "saccade/gate-1/"));
      assertEquals(15, retained(device, "homeassistant/").size());
    }
    assertEquals(16, new AnnouncedTopics(state, Samples.DEVICE).topics().size());
  }

  /** What the broker holds under a prefix, but for the status, once it has all that was sent. */
  private Map<String, String> retained(DeviceLink device, String prefix) {
    Samples.publish(device.connection(), "test/flush", "", Delivery.AT_LEAST_ONCE);
    try (Connection reader = Samples.connect(broker.url())) {
      List<Message> all = Samples.listen(reader, prefix + "#");
      Samples.publish(reader, prefix + "end", "end", Delivery.AT_LEAST_ONCE);
      Await.until("all has come", () -> Samples.texts(all).contains("end"));
      return all.stream()
          .filter(message -> message.retained() && !message.topic().endsWith("/status"))
          .collect(
              Collectors.toMap(
                  message -> message.topic().substring(prefix.length()), Message::text));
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
