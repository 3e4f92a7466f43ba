package dev.saccade.station.view;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest that one camera has said. Times are monotonic nanoseconds. Any thread may call. */
final class Camera {
  /** The figures that the page plots, by their names in telemetry. */
  private static final List<String> PLOTTED =
      List.of("bitrate_kbps", "fps", "encode_ms", "temperature_c");

  private static final int MAX_READINGS = 120;
  private static final long SILENT_AFTER_NANOS = Duration.ofSeconds(5).toNanos();

  /** The kinds of JSON that pass to the page as they came. */
  enum Kind {
    TELEMETRY,
    SETTINGS,
    FAULT,
    MOTION
  }

  /** A camera's JSON. Serial numbers rise, so that a reader can ask for what is new. */
  record Document(long serial, long at, Kind kind, String json) {}

  /** {@code afterGap} is true if the camera was away before it. */
  record Reading(long serial, long at, boolean afterGap, Map<String, Object> figures) {}

  record News(long serial, List<Reading> readings, List<Document> documents) {}

  private final Deque<Reading> readings = new ArrayDeque<>();
  private final Map<Kind, Document> documents = new EnumMap<>(Kind.class);
  private long serial;
  private String status;
  private long heardAt;
  private long lastPauseNanos;
  private long intervalNanos;
  private @Nullable String failedStage;

  Camera(String status, long now) {
    this.status = status;
    heardAt = now;
  }

  synchronized void status(String word, long now) {
    status = word;
    heardAt = now;
  }

  synchronized void telemetry(Map<String, Object> fields, String json, long now) {
    long pause = readings.isEmpty() ? 0 : now - readings.getLast().at();
    // The interval is a setting. Two pauses in a row tell it from an outage.
    intervalNanos = Math.min(pause, lastPauseNanos);
    lastPauseNanos = pause;
    // Telemetry proves a camera alive even where a late last will has overwritten its status.
    status("online", now);
    Map<String, Object> figures = new HashMap<>();
    for (String name : PLOTTED) {
      if (fields.get(name) instanceof Number number && Double.isFinite(number.doubleValue())) {
        figures.put(name, number.doubleValue());
      }
    }
    if (readings.size() == MAX_READINGS) {
      readings.removeFirst();
    }
    readings.add(new Reading(++serial, now, pause > patienceNanos(), Map.copyOf(figures)));
    keep(Kind.TELEMETRY, json, now);
    if (fields.get("uptime_s") instanceof Number uptime) {
      forgetFaultOlderThan(uptime.doubleValue(), now);
    }
  }

  // A fault from before the camera's last start will never be followed by its recovery.
  private void forgetFaultOlderThan(double seconds, long now) {
    Document fault = documents.get(Kind.FAULT);
    if (failedStage != null && fault != null && (now - fault.at()) / 1e9 > seconds + 1) {
      forgetFault(now);
    }
  }

  synchronized void event(Map<String, Object> fields, String json, long now) {
    Object type = fields.get("type");
    if ("motion".equals(type)) {
      keep(Kind.MOTION, json, now);
    } else if ("fault".equals(type) && fields.get("stage") instanceof String stage) {
      failedStage = stage;
      keep(Kind.FAULT, json, now);
    } else if ("recovered".equals(type)
        && failedStage != null
        && failedStage.equals(fields.get("stage"))) {
      forgetFault(now);
    }
  }

  private void forgetFault(long now) {
    failedStage = null;
    keep(Kind.FAULT, "{}", now);
  }

  synchronized void keep(Kind kind, String json, long now) {
    documents.put(kind, new Document(++serial, now, kind, json));
  }

  /** Its status, or {@code silent} if it claims to be online and says nothing. */
  synchronized String state(long now) {
    return status.equals("online") && now - heardAt > patienceNanos() ? "silent" : status;
  }

  private long patienceNanos() {
    return Math.max(SILENT_AFTER_NANOS, 3 * intervalNanos);
  }

  synchronized News newsSince(long seen) {
    return new News(
        serial,
        readings.stream().filter(reading -> reading.serial() > seen).toList(),
        documents.values().stream().filter(document -> document.serial() > seen).toList());
  }
}
