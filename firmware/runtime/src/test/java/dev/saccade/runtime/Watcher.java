package dev.saccade.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.Reassembler;
import dev.saccade.link.VideoUnit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Everything that a broker carries for the device "cam". It asks the device for nothing. */
final class Watcher implements AutoCloseable {
  static final String PREFIX = "saccade/cam/";

  /** A JSON message, read by dotted paths. */
  record Fields(Map<String, Object> map) {
    static Fields of(Message message) {
      try {
        return new Fields(JSON.std.mapFrom(message.payload()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    Object get(String path) {
      Object value = map;
      for (String name : path.split("\\.", -1)) {
        value = value instanceof Map<?, ?> object ? object.get(name) : null;
      }
      return value;
    }

    double number(String path) {
      return get(path) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    String text(String path) {
      return String.valueOf(get(path));
    }

    boolean has(String path, Object value) {
      return text(path).equals(value.toString());
    }
  }

  final Connection connection;
  final List<Message> messages = new CopyOnWriteArrayList<>();
  final List<VideoUnit> units = new CopyOnWriteArrayList<>();

  /** From capture to arrival, for the latest unit. */
  volatile long ageMillis;

  private final ByteArrayOutputStream video = new ByteArrayOutputStream();
  private final Reassembler reassembler = new Reassembler(this::onUnit);

  Watcher(String url) {
    connection = Connection.open(Settings.of("mqtt.url=" + url).mqtt(), Connection.uniqueId("t"));
    connection.subscribe("#", this::onMessage);
    Await.until(
        "the watcher hears itself",
        () -> {
          connection.send("echo", new byte[1], Delivery.AT_MOST_ONCE);
          return !messages.isEmpty();
        });
  }

  private void onMessage(Message message) {
    if (message.topic().equals(PREFIX + "video")) {
      video.writeBytes(message.payload());
      reassembler.accept(message.payload());
    } else {
      messages.add(message);
    }
  }

  private void onUnit(VideoUnit unit) {
    ageMillis = (System.nanoTime() - unit.info().captureNanos()) / 1_000_000;
    units.add(unit);
  }

  void publish(String topic, byte[] payload, Delivery delivery) {
    assertEquals(true, connection.publish(PREFIX + topic, payload, delivery).join());
  }

  List<Message> on(String topic) {
    return messages.stream().filter(message -> message.topic().equals(PREFIX + topic)).toList();
  }

  List<String> texts(String topic) {
    return on(topic).stream().map(message -> new String(message.payload(), UTF_8)).toList();
  }

  List<Fields> json(String topic) {
    return on(topic).stream().map(Fields::of).toList();
  }

  /** The first message on the topic that fits, past or to come. */
  Fields await(String topic, Predicate<Fields> fits) {
    return awaitFrom(0, topic, fits);
  }

  /** The next telemetry message that fits. */
  Fields awaitTelemetry(Predicate<Fields> fits) {
    return awaitFrom(on("telemetry").size(), "telemetry", fits);
  }

  private Fields awaitFrom(int first, String topic, Predicate<Fields> fits) {
    for (int i = first; ; i++) {
      int index = i;
      if (i - first > 600) {
        throw new AssertionError(
            "nothing on " + topic + " fits; the last: " + json(topic).getLast());
      }
      Await.until("a fitting message on " + topic, () -> on(topic).size() > index);
      Fields fields = Fields.of(on(topic).get(index));
      if (fits.test(fields)) {
        return fields;
      }
    }
  }

  Fields awaitEvent(String type, String stage) {
    return await("events", event -> event.has("type", type) && event.has("stage", stage));
  }

  void awaitMoreFrames(int count) {
    int wanted = units.size() + count;
    Await.until(count + " more frames arrive", () -> units.size() >= wanted);
  }

  long keyFrames() {
    return units.stream().filter(unit -> unit.info().isKey()).count();
  }

  /** The topic's bytes as they came, as a plain subscriber would save them. */
  byte[] video() {
    return video.toByteArray();
  }

  /** Checks, once the device has stopped, that FFmpeg finds every unit and no error. */
  void assertAllDecodes(int width, int height) throws IOException {
    assertEquals(
        Collections.nCopies(units.size(), width * height * 3 / 2), Ffmpeg.pictureSizes(video()));
  }

  @Override
  public void close() {
    connection.close();
  }
}
