package dev.saccade.station;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Topics;
import dev.saccade.link.VideoUnit;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Publishes what a test tells it to, as a camera would, and counts the commands that it gets. */
public final class TestCamera implements AutoCloseable {
  public static final int FRAGMENT_BYTES = 1024;

  private final String id;
  private final Connection connection;
  private final AtomicInteger keyFrameRequests = new AtomicInteger();

  public TestCamera(MqttSettings mqtt, String id) {
    this.id = id;
    connection = Connection.open(mqtt, Connection.uniqueId("test"));
    connection.subscribe(
        Topics.of(id).command(),
        message -> keyFrameRequests.addAndGet(message.text().contains("key_frame") ? 1 : 0));
    Await.until("the camera is connected", () -> connection.state().connected());
    // The broker answers in order, so the subscription stands once this is acknowledged.
    status("online");
  }

  public static MqttSettings mqtt(String url) {
    return Settings.of("mqtt.url=" + url).mqtt();
  }

  public void status(String word) {
    assertTrue(
        connection.publish(Topics.of(id).status(), word.getBytes(UTF_8), Delivery.RETAINED).join());
  }

  public void publish(String name, String text) {
    publish(name, text.getBytes(UTF_8));
  }

  /** Returns once the broker has it, or is known to be away. */
  public void publish(String name, byte[] payload) {
    connection.publish("saccade/" + id + "/" + name, payload, Delivery.AT_LEAST_ONCE).join();
  }

  public void send(List<VideoUnit> units) {
    units.forEach(unit -> unit.fragments(FRAGMENT_BYTES).forEach(part -> publish("video", part)));
  }

  public void answerSnapshots(byte[] jpeg) {
    connection.subscribe(
        Topics.of(id).command(),
        message -> {
          if (message.text().contains("snapshot")) {
            connection.send(Topics.of(id).snapshot(), jpeg, Delivery.AT_MOST_ONCE);
          }
        });
  }

  public int keyFrameRequests() {
    return keyFrameRequests.get();
  }

  public void awaitKeyFrameRequests(int count) {
    Await.until(count + " key frames were asked for", () -> keyFrameRequests.get() >= count);
  }

  @Override
  public void close() {
    connection.close();
  }
}
