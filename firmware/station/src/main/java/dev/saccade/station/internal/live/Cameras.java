package dev.saccade.station.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.link.Topics;
import dev.saccade.station.Statuses;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The cameras on the broker, in bounded memory whatever it sends. Any thread may call. */
public final class Cameras {
  static final int MAX_CAMERAS = 1000;
  public static final int MAX_JSON_BYTES = 16 << 10;

  /** The topics, under each device, that {@link #accept} wants. */
  public static final List<String> TOPICS =
      List.of("status", "config/state", "telemetry", "events", "tamper");

  /** Hears of the cameras on the list. It must not wait. */
  public interface Listener {
    /** Called when a camera joins the list, and whenever it tells its status. */
    default void onStatus(String id, String status) {}

    default void onEvent(String id, Event event) {}

    default void onRemoved(String id) {}
  }

  private final LongSupplier nanos;
  private final CameraPattern pattern;
  private volatile Listener listener = new Listener() {};
  private final SortedMap<String, Camera> cameras = new TreeMap<>();
  private boolean limited;

  public Cameras(LongSupplier nanos, CameraPattern pattern) {
    this.nanos = nanos;
    this.pattern = pattern;
  }

  /** Sets the one listener, before any camera is on the list. */
  public void tell(Listener only) {
    listener = only;
  }

  public boolean mayList(String id) {
    return pattern.matches(id);
  }

  /** Lists a camera that the broker may not know. */
  public void expect(String id) {
    findOrAdd(id, Camera.ABSENT);
  }

  /** Notes that video or a snapshot came from a camera. */
  public void seen(String id) {
    Camera camera = find(id);
    if (camera != null) {
      camera.seen(nanos.getAsLong());
    }
  }

  /** Takes a message from one of {@link #TOPICS}. What it cannot understand, it ignores. */
  public void accept(String kind, String topic, byte[] payload) {
    String id = Topics.deviceOf(topic).orElse("");
    if (id.isEmpty() || !pattern.matches(id) || payload.length > MAX_JSON_BYTES) {
      return;
    }
    String text = new String(payload, UTF_8);
    if (kind.equals("status")) {
      acceptStatus(id, text.strip());
      return;
    }
    if (kind.equals("tamper")) {
      acceptTamper(id, text.equals("ON"));
      return;
    }
    Map<String, Object> fields = parse(text);
    Camera camera =
        fields == null ? null : findOrAdd(id, kind.equals("telemetry") ? "online" : "offline");
    if (fields == null || camera == null) {
      return;
    }
    long now = nanos.getAsLong();
    switch (kind) {
      case "telemetry" -> camera.telemetry(fields, text, now);
      case "events" ->
          camera.event(fields, text, now).ifPresent(event -> listener.onEvent(id, event));
      default -> camera.settings(fields, text, now);
    }
  }

  private synchronized void acceptStatus(String id, String status) {
    if (status.isEmpty()) {
      remove(id); // Clearing the retained status retires a camera.
    } else if (Statuses.isKnown(status)) {
      Camera camera = findOrAdd(id, status);
      if (camera != null) {
        camera.status(status, nanos.getAsLong());
        listener.onStatus(id, status);
      }
    }
  }

  private void acceptTamper(String id, boolean on) {
    Camera camera = on ? findOrAdd(id, "offline") : find(id);
    if (camera != null) {
      camera.tampered(on);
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
  private synchronized @Nullable Camera findOrAdd(String id, String status) {
    long now = nanos.getAsLong();
    if (!cameras.containsKey(id)) {
      limited |= cameras.size() == MAX_CAMERAS;
      if (cameras.size() == MAX_CAMERAS && !(status.equals("online") && dropOneThatIsAway(now))) {
        return null;
      }
      cameras.put(id, new Camera(status, now));
      listener.onStatus(id, status);
    }
    return cameras.get(id);
  }

  private boolean dropOneThatIsAway(long now) {
    return cameras.entrySet().stream()
        .filter(entry -> !entry.getValue().state(now).equals("online"))
        .findFirst()
        .map(entry -> remove(entry.getKey()))
        .orElse(false);
  }

  private boolean remove(String id) {
    listener.onRemoved(id);
    return cameras.remove(id) != null;
  }

  public synchronized @Nullable Camera find(String id) {
    return cameras.get(id);
  }

  public synchronized SortedMap<String, Camera> all() {
    return new TreeMap<>(cameras);
  }

  /** Each camera's id and state, with its fault and its notice if it has them, by id. */
  public List<Map<String, String>> list() {
    return all().entrySet().stream().map(entry -> line(entry.getKey(), entry.getValue())).toList();
  }

  private Map<String, String> line(String id, Camera camera) {
    Map<String, String> line = new HashMap<>();
    line.put("id", id);
    line.put("state", camera.state(nanos.getAsLong()));
    line.put("fault", camera.fault());
    line.put("notice", camera.notice());
    line.values().removeIf(String::isEmpty);
    return line;
  }

  /** True once a camera was left out for lack of room. */
  public synchronized boolean limited() {
    return limited;
  }
}
