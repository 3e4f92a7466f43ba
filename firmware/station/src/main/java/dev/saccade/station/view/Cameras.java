package dev.saccade.station.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.link.Topics;
import dev.saccade.station.Statuses;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The cameras on the broker, in bounded memory whatever it sends. Any thread may call. */
final class Cameras {
  static final int MAX_CAMERAS = 1000;
  static final int MAX_JSON_BYTES = 16 << 10;

  /** The topics, under each device, that {@link #accept} wants. */
  static final List<String> TOPICS = List.of("status", "config/state", "telemetry", "events");

  private final LongSupplier nanos;
  private final SortedMap<String, Camera> cameras = new TreeMap<>();
  private boolean limited;

  Cameras(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Takes a message from one of {@link #TOPICS}. What it cannot understand, it ignores. */
  void accept(String kind, String topic, byte[] payload) {
    String id = Topics.deviceOf(topic).orElse("");
    if (id.isEmpty() || payload.length > MAX_JSON_BYTES) {
      return;
    }
    String text = new String(payload, UTF_8);
    if (kind.equals("status")) {
      acceptStatus(id, text.strip());
      return;
    }
    Map<String, Object> fields = parse(text);
    Camera camera = fields == null ? null : findOrAdd(id, kind.equals("telemetry"));
    if (fields == null || camera == null) {
      return;
    }
    long now = nanos.getAsLong();
    switch (kind) {
      case "telemetry" -> camera.telemetry(fields, text, now);
      case "events" -> camera.event(fields, text, now);
      default -> camera.keep(Camera.Kind.SETTINGS, text, now);
    }
  }

  private synchronized void acceptStatus(String id, String status) {
    if (status.isEmpty()) {
      cameras.remove(id); // Clearing the retained status retires a camera.
    } else if (Statuses.isKnown(status)) {
      Camera camera = findOrAdd(id, status.equals("online"));
      if (camera != null) {
        camera.status(status, nanos.getAsLong());
      }
    }
  }

  private static @Nullable Map<String, Object> parse(String json) {
    try {
      return JSON.std.mapFrom(json);
    } catch (IOException | RuntimeException _) {
      return null;
    }
  }

  // In a full list, a camera that is alive takes the place of one that is not.
  private synchronized @Nullable Camera findOrAdd(String id, boolean alive) {
    long now = nanos.getAsLong();
    if (cameras.size() == MAX_CAMERAS && !cameras.containsKey(id)) {
      limited = true;
      if (!alive || !dropOneThatIsAway(now)) {
        return null;
      }
    }
    return cameras.computeIfAbsent(id, _ -> new Camera(alive ? "online" : "offline", now));
  }

  private boolean dropOneThatIsAway(long now) {
    return cameras.values().stream()
        .filter(camera -> !camera.state(now).equals("online"))
        .findFirst()
        .map(cameras.values()::remove)
        .orElse(false);
  }

  synchronized @Nullable Camera find(String id) {
    return cameras.get(id);
  }

  /** Each camera's id and state, by id. */
  synchronized List<Map<String, String>> list() {
    long now = nanos.getAsLong();
    return cameras.entrySet().stream()
        .map(entry -> Map.of("id", entry.getKey(), "state", entry.getValue().state(now)))
        .toList();
  }

  /** True once a camera was left out for lack of room. */
  synchronized boolean limited() {
    return limited;
  }
}
