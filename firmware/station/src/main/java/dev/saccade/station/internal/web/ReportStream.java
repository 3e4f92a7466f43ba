package dev.saccade.station.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.internal.Json;
import dev.saccade.link.LinkState;
import dev.saccade.station.internal.live.Camera;
import dev.saccade.station.internal.live.Cameras;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells one page, in lines of JSON, what has changed. It reads the latest state and queues nothing,
 * so a slow page only sees fewer steps.
 */
final class ReportStream {
  private static final Duration STEP = Duration.ofMillis(100);
  private static final int STEPS_PER_LISTING = 3;
  private static final int STEPS_PER_HEARTBEAT = 30;
  private static final long MOTION_LIFE_NANOS = Duration.ofSeconds(1).toNanos();

  private final Cameras cameras;
  private final Sources sources;
  private final String cameraId;
  private Map<String, Object> lastFleet = Map.of();
  private @Nullable Camera followed;
  private long seen;

  ReportStream(Sources sources, String cameraId) {
    this.sources = sources;
    cameras = sources.cameras();
    this.cameraId = cameraId;
  }

  /** Runs until the page leaves or the thread is interrupted. */
  void sendTo(OutputStream out) throws IOException, InterruptedException {
    for (int step = 0; ; step = (step + 1) % STEPS_PER_HEARTBEAT) {
      if (step % STEPS_PER_LISTING == 0) {
        Map<String, Object> fleet = fleet();
        if (step == 0 || !fleet.equals(lastFleet)) {
          send(out, fleet);
          lastFleet = fleet;
        }
      }
      sendNews(out);
      Thread.sleep(STEP);
    }
  }

  private Map<String, Object> fleet() {
    LinkState state = sources.connection().state();
    return Map.of(
        "type",
        "fleet",
        "broker",
        Map.of(
            "url",
            sources.brokerUrl(),
            "connected",
            state.connected(),
            "problem",
            state.problem(),
            "connects",
            state.connects()),
        "cameras",
        cameras.list(),
        "records",
        sources.recorders().isPresent(),
        "limited",
        cameras.limited());
  }

  @SuppressWarnings("ReferenceEquality") // A camera that was retired and came back starts afresh.
  private void sendNews(OutputStream out) throws IOException {
    Camera camera = cameras.find(cameraId);
    if (camera == null) {
      return;
    }
    Camera.News news = camera.newsSince(camera == followed ? seen : 0);
    followed = camera;
    seen = news.serial();
    long now = System.nanoTime();
    if (!news.readings().isEmpty()) {
      var readings = news.readings().stream().map(reading -> withAge(reading, now)).toList();
      send(out, Map.of("type", "readings", "readings", readings));
    }
    for (Camera.Heard heard : news.events()) {
      long age = Duration.ofNanos(now - heard.at()).toMillis();
      send(out, Map.of("type", "event", "event", heard.event().fields(), "age_ms", age));
    }
    for (Camera.Document document : news.documents()) {
      if (document.kind() != Camera.Kind.MOTION || now - document.at() < MOTION_LIFE_NANOS) {
        // As a string, so that a camera's JSON cannot pass for the station's.
        String type = document.kind().name().toLowerCase(Locale.ROOT);
        send(out, Map.of("type", type, "json", document.json()));
      }
    }
  }

  private static Map<String, Object> withAge(Camera.Reading reading, long now) {
    Map<String, Object> figures = new HashMap<>(reading.figures());
    figures.put("age_ms", Duration.ofNanos(now - reading.at()).toMillis());
    figures.put("after_gap", reading.afterGap());
    return figures;
  }

  private static void send(OutputStream out, Map<String, Object> report) throws IOException {
    out.write(Json.line(report).getBytes(UTF_8));
  }
}
