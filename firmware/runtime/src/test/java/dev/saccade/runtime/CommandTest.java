package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.BacklogReceiver;
import dev.saccade.link.Command;
import dev.saccade.link.Delivery;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the other end, or the trigger input, can ask of a device. */
class CommandTest extends DeviceBench {
  private void assertASnapshotArrives() throws IOException {
    Await.until("a snapshot arrives", () -> !watcher.on("snapshot").isEmpty());
    Path file = Files.write(folder.resolve("s.jpg"), watcher.on("snapshot").getFirst().payload());
    String found =
        Ffmpeg.probe("-show_entries", "stream=codec_name,width,height", "-of", "csv", "" + file);
    assertEquals("stream,mjpeg," + WIDTH + "," + HEIGHT, found.strip());
  }

  @Test
  void aViewerThatJoinsMidStreamGetsAPictureByAskingForAKeyFrame() throws Exception {
    start();
    watcher.awaitMoreFrames(10);
    List<VideoUnit> seen = new CopyOnWriteArrayList<>();
    try (var _ = VideoReceiver.open(watcher.connection, "cam", seen::add)) {
      Await.until("the viewer has a picture", () -> !seen.isEmpty());
    }

    assertTrue(seen.getFirst().sequence() >= 10);
    assertEquals(WIDTH * HEIGHT * 3 / 2, Ffmpeg.decode(seen.getFirst().data()).length);
  }

  @Test
  void aRetainedCommandIsIgnoredAndAFreshOneIsObeyed() throws Exception {
    watcher.publish("command", Command.SNAPSHOT.payload(), Delivery.RETAINED);
    start();
    watcher.awaitMoreFrames(20);
    assertEquals(List.of(), watcher.on("snapshot"));

    watcher.publish("command", Command.SNAPSHOT.payload(), Delivery.AT_LEAST_ONCE);
    assertASnapshotArrives();
  }

  @Test
  void theTriggerInputGivesAnEventAKeyFrameAndASnapshot() throws Exception {
    start();
    watcher.awaitTelemetry(t -> t.number("frames") > 3);
    long keyFrames = watcher.keyFrames();
    hardware.trigger.set(true);

    watcher.await("events", event -> event.has("type", "trigger"));
    Await.until("a key frame arrives", () -> watcher.keyFrames() > keyFrames);
    assertASnapshotArrives();
  }

  @Test
  void homeAssistantIsToldOfTheCameraAndGivenAPictureUnasked() throws Exception {
    start("home_assistant.enabled = true");

    assertASnapshotArrives();
    assertTrue(
        watcher.messages.stream()
            .anyMatch(message ->
                message.topic().startsWith("homeassistant/camera/")
                    && message.text().contains(Watcher.PREFIX + "snapshot")));
  }

  @Test
  void withTheSpoolAnOutageLosesNoCodedFrame() throws Exception {
    Set<Long> stored = ConcurrentHashMap.newKeySet();
    try (FaultProxy link = FaultProxy.to(broker.port());
        var _ =
            BacklogReceiver.open(
                watcher.connection,
                "cam",
                segment -> segment.forEach(unit -> stored.add(unit.sequence())))) {
      start("mqtt.url = '" + link.url() + "'", "spool.enabled = true", "encoder.keyint = 15");
      watcher.awaitMoreFrames(5);
      awaitControlConnection();
      link.acceptAndDrop();
      int accepted = link.accepted();
      Await.until("the device has tried again", () -> link.accepted() >= accepted + 4);
      link.heal();
      watcher.awaitTelemetry(t -> t.number("reconnects") > 0 && t.number("fps") > 0);
      watcher.awaitMoreFrames(2);

      List<Long> live = watcher.units.stream().map(VideoUnit::sequence).toList();
      assertTrue(live.size() <= live.getLast(), "the outage cost live frames");
      Await.until(
          "the backlog fills every gap",
          () ->
              LongStream.range(0, live.getLast())
                  .allMatch(frame -> live.contains(frame) || stored.contains(frame)));
    }
  }
}
