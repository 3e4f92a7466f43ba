package dev.saccade.station.internal.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The latest that one camera has said. Times are monotonic nanoseconds. Any thread may call. */
public final class Camera {
  /** The status of a camera that has recordings, or is named, but that the broker does not know. */
  static final String ABSENT = "absent";

  /** The figures that the page plots, by their names in telemetry. */
  private static final List<String> PLOTTED =
      List.of("bitrate_kbps", "fps", "encode_ms", "temperature_c");

  private static final int MAX_READINGS = 120;
  private static final int MAX_EVENTS = 30;
  private static final long SILENT_AFTER_NANOS = Duration.ofSeconds(5).toNanos();

  /** While its telemetry interval is not known, which may be long, any sign of life counts. */
  private static final long UNKNOWN_PATIENCE_NANOS = Duration.ofSeconds(90).toNanos();

  /** The kinds of JSON that pass to the page as they came. */
  public enum Kind {
    TELEMETRY,
    /** The last telemetry that had the zones, lines and masks, which only some messages do. */
    SITE,
    SETTINGS,
    FAULT,
    MOTION
  }

  /** A camera's JSON. Serial numbers rise, so that a reader can ask for what is new. */
  public record Document(long serial, long at, Kind kind, String json) {}

  /** {@code afterGap} is true if the camera was away before it. */
  public record Reading(long serial, long at, boolean afterGap, Map<String, Object> figures) {}

  /** An event, and when it came. */
  public record Heard(long serial, long at, Event event) {}

  /** What has come since a serial number, up to this one. */
  public record News(
      long serial, List<Reading> readings, List<Document> documents, List<Heard> events) {}

  private final Deque<Reading> readings = new ArrayDeque<>();
  private final Deque<Heard> events = new ArrayDeque<>();
  private final Map<Kind, Document> documents = new EnumMap<>(Kind.class);
  private final Troubles troubles = new Troubles();
  private long serial;
  private String status;
  private long reportedAt;
  private OptionalLong seenAt = OptionalLong.empty();
  private long lastPauseNanos = Long.MAX_VALUE;
  private OptionalLong intervalNanos = OptionalLong.empty();
  private @Nullable String failedStage;

  Camera(String status, long now) {
    this.status = status;
    reportedAt = now;
  }

  synchronized void status(String word, long now) {
    status = word;
    reportedAt = now;
  }

  /** Notes that something came from the camera itself. */
  public synchronized void seen(long now) {
    seenAt = OptionalLong.of(now);
    if (intervalNanos.isEmpty()) {
      reportedAt = now;
    }
  }

  synchronized void telemetry(Map<String, Object> fields, String json, long now) {
    long pause = readings.isEmpty() ? 0 : now - readings.getLast().at();
    if (fields.get("interval_ms") instanceof Integer millis) {
      intervalNanos = OptionalLong.of(Duration.ofMillis(millis).toNanos());
    } else if (!readings.isEmpty()) {
      // Older firmware does not say. Two pauses in a row tell its interval from an outage.
      intervalNanos = OptionalLong.of(Math.min(pause, lastPauseNanos));
      lastPauseNanos = pause;
    }
    // Telemetry proves a camera alive even where a late last will has overwritten its status.
    status("online", now);
    seen(now);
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
    if (fields.containsKey("site")) {
      keep(Kind.SITE, json, now);
    }
    troubles.telemetry(fields, now);
    forgetFaultIfOver(now);
  }

  /** Returns the event, if it is one for the timeline. */
  synchronized Optional<Event> event(Map<String, Object> fields, String json, long now) {
    seen(now);
    troubles.event(fields, now);
    Object type = fields.get("type");
    if (Event.MOTION.equals(type)) {
      keep(Kind.MOTION, json, now);
    } else if ("fault".equals(type) && fields.get("stage") instanceof String stage) {
      failedStage = stage;
      keep(Kind.FAULT, json, now);
    }
    forgetFaultIfOver(now);
    Optional<Event> event = Event.ofMessage(fields);
    event.ifPresent(notable -> events.add(new Heard(++serial, now, notable)));
    if (events.size() > MAX_EVENTS) {
      events.removeFirst();
    }
    return event;
  }

  private void forgetFaultIfOver(long now) {
    if (failedStage != null && !troubles.hasFailed(failedStage)) {
      failedStage = null;
      keep(Kind.FAULT, "{}", now);
    }
  }

  synchronized void settings(Map<String, Object> fields, String json, long now) {
    troubles.settings(fields);
    keep(Kind.SETTINGS, json, now);
  }

  synchronized void tampered(boolean on) {
    troubles.tampered(on);
  }

  private void keep(Kind kind, String json, long now) {
    documents.put(kind, new Document(++serial, now, kind, json));
  }

  /** Says why the station cannot record it; empty when it can again. */
  public synchronized void recordingProblem(String problem) {
    troubles.recording(Event.fit(problem));
  }

  /** Its status, or {@code silent} if it claims to be online and says nothing. */
  public synchronized String state(long now) {
    return status.equals("online") && now - reportedAt > patienceNanos() ? "silent" : status;
  }

  private long patienceNanos() {
    return intervalNanos.isEmpty()
        ? UNKNOWN_PATIENCE_NANOS
        : Math.max(SILENT_AFTER_NANOS, 3 * intervalNanos.getAsLong());
  }

  /** Its gravest fault in a few words, or none. */
  public synchronized String fault() {
    return troubles.fault();
  }

  synchronized String notice() {
    return troubles.notice();
  }

  public synchronized OptionalLong seenAt() {
    return seenAt;
  }

  public synchronized String telemetry() {
    Document latest = documents.get(Kind.TELEMETRY);
    return latest == null ? "{}" : latest.json();
  }

  public synchronized News newsSince(long seen) {
    return new News(
        serial,
        readings.stream().filter(reading -> reading.serial() > seen).toList(),
        documents.values().stream().filter(document -> document.serial() > seen).toList(),
        events.stream().filter(heard -> heard.serial() > seen).toList());
  }
}
