package dev.saccade.station.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.internal.Json;
import dev.saccade.station.internal.library.Recorders;
import dev.saccade.station.internal.live.Camera;
import dev.saccade.station.internal.live.Cameras;
import io.prometheus.metrics.config.EscapingScheme;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One scrape of {@code /metrics}, in Prometheus's text format. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  /** Fixed, so that no camera can add series of its own. */
  private static final List<String> DROP_CAUSES =
      List.of("camera", "encoder", "bitrate", "link", "offline", "restart");

  private enum Gauge {
    BROKER_CONNECTED("1 while the station is connected to the broker."),
    CAMERA_UP("1 while the camera is online and reporting."),
    CAMERA_HEALTHY("1 while it is up, has no fault, and can be recorded."),
    CAMERA_LAST_SEEN_TIMESTAMP_SECONDS("When something last came from it."),
    CAMERA_BITS_PER_SECOND("The rate of its live video."),
    CAMERA_FRAMES_PER_SECOND("The frame rate of its live video."),
    CAMERA_TEMPERATURE_CELSIUS("Its board's temperature."),
    RECORDINGS_BYTES("The size of the station's files.");

    final String help;

    Gauge(String help) {
      this.help = help;
    }
  }

  private enum Counter {
    CAMERA_DROPPED_FRAMES("Frames that the camera did not send live, by cause."),
    RECEIVED_FRAMES("Live frames that the recorder took."),
    LOST_FRAMES("Frames that were sent, but did not arrive in a state to be decoded."),
    RECORDER_DROPPED_FRAMES("Frames that arrived, but for which the disk was too slow."),
    BACKLOG_FRAMES("Frames that came only from the camera's spool.");

    final String help;

    Counter(String help) {
      this.help = help;
    }
  }

  private final Map<Gauge, GaugeSnapshot.Builder> gauges = new EnumMap<>(Gauge.class);
  private final Map<Counter, CounterSnapshot.Builder> counters = new EnumMap<>(Counter.class);

  private Metrics() {}

  static byte[] of(Sources sources) throws IOException {
    Metrics metrics = new Metrics();
    boolean connected = sources.connection().state().connected();
    metrics.put(Gauge.BROKER_CONNECTED, Labels.EMPTY, connected ? 1 : 0);
    sources.cameras().all().forEach((id, camera) -> metrics.addCamera(id, camera, connected));
    sources.recorders().ifPresent(metrics::addRecorders);
    return metrics.write();
  }

  private void addCamera(String id, Camera camera, boolean connected) {
    Labels labels = Labels.of("camera", id);
    long now = System.nanoTime();
    boolean up = connected && camera.state(now).equals("online");
    put(Gauge.CAMERA_UP, labels, up ? 1 : 0);
    put(Gauge.CAMERA_HEALTHY, labels, up && camera.fault().isEmpty() ? 1 : 0);
    double wallSeconds = System.currentTimeMillis() / 1e3;
    camera
        .seenAt()
        .ifPresent(at ->
            put(Gauge.CAMERA_LAST_SEEN_TIMESTAMP_SECONDS, labels, wallSeconds - (now - at) / 1e9));
    Map<String, Object> said =
        Json.read(camera.telemetry().getBytes(UTF_8), Cameras.MAX_JSON_BYTES);
    put(Gauge.CAMERA_BITS_PER_SECOND, labels, up ? number(said, "bitrate_kbps") * 1000 : 0);
    put(Gauge.CAMERA_FRAMES_PER_SECOND, labels, up ? number(said, "fps") : 0);
    put(Gauge.CAMERA_TEMPERATURE_CELSIUS, labels, up ? number(said, "temperature_c") : Double.NaN);
    if (said.get("drops") instanceof Map<?, ?> drops) {
      for (String cause : DROP_CAUSES) {
        put(Counter.CAMERA_DROPPED_FRAMES, labels.add("cause", cause), number(drops, cause));
      }
    }
  }

  private void addRecorders(Recorders recorders) {
    put(Gauge.RECORDINGS_BYTES, Labels.EMPTY, (double) recorders.retention().bytes());
    recorders
        .summaries()
        .forEach((id, summary) -> {
          Labels labels = Labels.of("camera", id);
          put(Counter.RECEIVED_FRAMES, labels, (double) summary.received());
          put(Counter.LOST_FRAMES, labels, (double) summary.lost());
          put(Counter.RECORDER_DROPPED_FRAMES, labels, (double) summary.dropped());
          put(Counter.BACKLOG_FRAMES, labels, (double) summary.fromBacklog());
        });
  }

  private static double number(Map<?, ?> fields, String name) {
    return fields.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  // A figure that is not known is left out.
  private void put(Gauge gauge, Labels labels, double value) {
    if (Double.isFinite(value)) {
      gauges
          .computeIfAbsent(gauge, _ -> GaugeSnapshot.builder().name(nameOf(gauge)).help(gauge.help))
          .dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
    }
  }

  private void put(Counter counter, Labels labels, double value) {
    if (Double.isFinite(value) && value >= 0) {
      counters
          .computeIfAbsent(
              counter, _ -> CounterSnapshot.builder().name(nameOf(counter)).help(counter.help))
          .dataPoint(CounterDataPointSnapshot.builder().labels(labels).value(value).build());
    }
  }

  private static String nameOf(Enum<?> metric) {
    return "saccade_" + metric.name().toLowerCase(Locale.ROOT);
  }

  private byte[] write() throws IOException {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    gauges.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
    counters.values().forEach(counter -> all.metricSnapshot(counter.build()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create()
        .write(text, all.build(), EscapingScheme.UNDERSCORE_ESCAPING);
    return text.toByteArray();
  }
}
