package dev.saccade.runtime;

import dev.saccade.config.EncoderSettings;
import dev.saccade.config.Settings;
import dev.saccade.hal.Health;
import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.MotionState;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.SiteFields;
import dev.saccade.runtime.supervision.Supervisor;
import dev.saccade.runtime.system.ProcessFigures;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills the {@code telemetry} message. It belongs to the control thread. */
final class Telemetry {
  private static final double MEGABYTE = 1e6;
  private static final double MILLISECOND = 1e6;

  /** A limit that comes and goes is reported as one that lasts. */
  private static final int CALM_MESSAGES = 3;

  /** Zones and masks seldom change, and the link may be thin. */
  private static final int SITE_EVERY = 10;

  private static final long STARVED_FOR = Duration.ofMinutes(1).toNanos();
  private static final String STARVED =
      "periodic key frames starve the picture; set encoder.key_frames to adaptive, or raise"
          + " encoder.keyint, encoder.buffer_ms or the bitrate";

  private final Controls controls;
  private final Counters counters;
  private final MotionReport motion;
  private final Pipeline pipeline;
  private final Reports reports;

  private long lastNanos;
  private Counters.Totals last;
  private @Nullable Duration lastCpuTime = ProcessFigures.read().cpuTime();
  private Limit limit = Limit.NONE;
  private Limit.Cause logged = Limit.Cause.NONE;
  private int calmMessages;
  private @Nullable Settings described;
  private int messagesSinceSite;
  private @Nullable Long starvedNanos;

  Telemetry(
      Controls controls,
      Counters counters,
      MotionReport motion,
      Pipeline pipeline,
      Reports reports,
      long now) {
    this.controls = controls;
    this.counters = counters;
    this.motion = motion;
    this.pipeline = pipeline;
    this.reports = reports;
    lastNanos = now;
    last = counters.totals();
  }

  /** In nanoseconds. */
  long dueIn(long now) {
    return controls.settings.device().telemetryIntervalMs() * 1_000_000L - (now - lastNanos);
  }

  /** The figures since the last call. */
  Fields take(long now, Health.Reading board) {
    Counters.Totals totals = counters.totals();
    double seconds = (now - lastNanos) / 1e9;
    judge(Limit.between(last, totals, controls, pipeline.kernels().isPresent()));

    Fields json =
        reports
            .message()
            .put("healthy", pipeline.isHealthy())
            .put("interval_ms", controls.settings.device().telemetryIntervalMs());
    putVideo(json, totals, seconds);
    putKeyFrames(json, totals, now);
    putDrops(json, totals);
    putMotion(json);
    putSite(json);
    putMachine(json, board, seconds);
    Fields restarts = new Fields();
    pipeline.stages.forEach(stage -> restarts.put(stage.name(), stage.faults()));
    last = totals;
    lastNanos = now;
    return json.put("restarts", restarts);
  }

  private void judge(Limit seen) {
    calmMessages = seen.equals(Limit.NONE) ? calmMessages + 1 : 0;
    if (seen.equals(Limit.NONE) && calmMessages < CALM_MESSAGES) {
      return;
    }
    if (seen.cause() != limit.cause()) {
      reports.limited(seen);
    }
    if (seen.cause() != logged && seen.isWorthLogging()) {
      logged = seen.cause();
      reports.log("video", seen.note());
    }
    limit = seen;
  }

  // A mean over no frames is not a number, and is left out.
  private void putVideo(Fields json, Counters.Totals totals, double seconds) {
    VideoFormat format = motion.format();
    double coded = (double) (totals.coded() - last.coded());
    double calls = (double) (totals.encodeCalls() - last.encodeCalls());
    double longest = counters.takeLongestEncodeNanos() / MILLISECOND;
    json.put("frames", totals.published())
        .put("captured", totals.captured())
        .put("bytes", totals.publishedBytes())
        .put("width", format == null ? null : format.width())
        .put("height", format == null ? null : format.height())
        .put("fps", (totals.published() - last.published()) / seconds)
        .put("camera_fps", (totals.captured() - last.captured()) / seconds)
        .put("bitrate_kbps", (totals.publishedBytes() - last.publishedBytes()) / seconds * 8 / 1000)
        .put("target_kbps", controls.targetKbps())
        .put("qp", (totals.qpSum() - last.qpSum()) / coded)
        .put("encode_ms", (totals.encodeNanos() - last.encodeNanos()) / calls / MILLISECOND)
        .put("encode_max_ms", calls == 0 ? null : longest)
        .put("search_points", Math.rint((totals.searchPoints() - last.searchPoints()) / coded))
        .put("effort", controls.effort())
        .put("preset", controls.settings.encoder().preset())
        .put("kernels", pipeline.kernels().orElse("warming up"))
        .put("limited_by", limit.cause())
        .put("note", limit.equals(Limit.NONE) ? null : limit.note());
  }

  private void putKeyFrames(Fields json, Counters.Totals totals, long now) {
    boolean periodic =
        controls.settings.encoder().keyFrames() == EncoderSettings.KeyFrames.PERIODIC;
    if (periodic && totals.starvedKeyFrames() > last.starvedKeyFrames()) {
      if (starvedNanos == null) {
        reports.log("video", STARVED);
      }
      starvedNanos = now;
    }
    boolean starving = periodic && starvedNanos != null && now - starvedNanos < STARVED_FOR;
    json.put("starved_key_frames", totals.starvedKeyFrames())
        .put("key_frame_note", starving ? STARVED : null);
  }

  private static void putDrops(Fields json, Counters.Totals totals) {
    Fields drops = new Fields();
    totals.drops().forEach((cause, frames) -> drops.put(Fields.nameOf(cause), frames));
    json.put("drops", drops)
        .put("dropped_frames", totals.drops().values().stream().mapToLong(Long::longValue).sum());
  }

  private void putMotion(Fields json) {
    Fields gyro = new Fields().put("state", stateOf(pipeline.gyro));
    MotionState state = motion.latest();
    List<MotionState> track = motion.takeTrack();
    if (state != null) {
      boolean hinted = state.source() == MotionState.Source.GYRO;
      json.put(
              "global_vector",
              new Fields()
                  .put("x", hinted ? state.hintX() : state.measuredX())
                  .put("y", hinted ? state.hintY() : state.measuredY())
                  .put("source", state.source()))
          .put("motion", state.moving())
          .putBoxes(state.boxes());
      gyro.put("trust", state.trust()).put("calibration", state.calibrationState());
      if (pipeline.gyro.isWorking()) {
        putHints(gyro, state, track);
      }
    }
    motion.describeSteering(json.put("gyro", gyro));
  }

  @SuppressWarnings("ReferenceEquality") // Any change of settings is a new object.
  private void putSite(Fields json) {
    Settings settings = controls.settings;
    if (settings != described || ++messagesSinceSite == SITE_EVERY) {
      described = settings;
      messagesSinceSite = 0;
      json.put("site", SiteFields.of(settings));
    }
  }

  private static String stateOf(Supervisor gyro) {
    if (gyro.isWorking()) {
      return "ok";
    }
    return gyro.fault() == null ? "absent" : "failed";
  }

  private static void putHints(Fields gyro, MotionState state, List<MotionState> track) {
    gyro.put("hint_x", state.hintX())
        .put("hint_y", state.hintY())
        .put("measured_x", state.measuredX())
        .put("measured_y", state.measuredY())
        .put("error_px", state.errorPx())
        .put("track", track.stream().map(Telemetry::pointOf).toList());
    state
        .calibration()
        .ifPresent(found ->
            gyro.put("axes", found.axes().toString())
                .put("focal_length_px", found.focalLengthPx())
                .put("time_offset_ms", found.timeOffsetMs()));
  }

  private static List<Double> pointOf(MotionState state) {
    return List.of(
        Fields.round(state.hintX()),
        Fields.round(state.hintY()),
        Fields.round(state.measuredX()),
        Fields.round(state.measuredY()));
  }

  private void putMachine(Fields json, Health.Reading board, double seconds) {
    ProcessFigures process = ProcessFigures.read();
    json.put("temperature_c", board.temperatureCelsius())
        .put("throttled", board.throttled())
        .put("under_voltage", board.underVoltage())
        .put("memory_available_mb", megabytes(board.availableMemoryBytes()))
        .put("heap_mb", megabytes(process.heapBytes()))
        .put("resident_mb", megabytes(process.residentBytes()))
        .put("threads", process.threads())
        .put("descriptors", process.descriptors());
    Duration cpuTime = process.cpuTime();
    if (cpuTime != null && lastCpuTime != null) {
      json.put("cpu_percent", 100 * (cpuTime.minus(lastCpuTime).toNanos() / 1e9) / seconds);
    }
    lastCpuTime = cpuTime;
  }

  private static @Nullable Double megabytes(@Nullable Long bytes) {
    return bytes == null ? null : bytes / MEGABYTE;
  }
}
