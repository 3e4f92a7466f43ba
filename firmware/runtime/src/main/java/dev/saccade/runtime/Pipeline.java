package dev.saccade.runtime;

import dev.saccade.config.Settings;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.source.SensorFactory;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.supervision.Stage;
import dev.saccade.runtime.supervision.Supervisor;
import dev.saccade.runtime.supervision.Supervisor.Policy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The stages under their supervisors. It belongs to the control thread. */
final class Pipeline {
  /** A slow camera is not silent until it has missed this many frames. */
  private static final int MISSED_FRAMES = 3;

  /** A driver times out by itself, and can then say more about the cause. */
  private static final int DRIVER_MARGIN_MILLIS = 1000;

  /** A board that has just booted is busy, and opening runs code that is not yet compiled. */
  private static final int OPENING_FACTOR = 4;

  /** Each type of frame first runs interpreted, which takes as long whatever the timeout is. */
  private static final Duration COLD_ALLOWANCE = Duration.ofMinutes(1);

  private static final int COLD_FRAMES = 3;

  private static final Duration STOP_LIMIT = Duration.ofSeconds(2);
  private static final Duration STOP_POLL = Duration.ofMillis(5);

  private final Hardware hardware;
  private final Controls controls;
  private final VideoStream.Takers takers;
  private final Counters counters;
  private final FrameQueue frames;
  private final GyroFeed samples = new GyroFeed();
  private final Leftovers oldCamera = new Leftovers();
  private final Leftovers oldEncoder = new Leftovers();
  private final Consumer<byte[]> snapshotSink;

  final Supervisor camera;
  final Supervisor gyro;
  final Supervisor encoder;
  private final Supervisor snapshot;
  final List<Supervisor> stages;

  /** Video goes on without the others. */
  final List<Supervisor> essential;

  private Sensors sensors;
  private WarmUp warmUp;

  Pipeline(
      Hardware hardware,
      Controls controls,
      VideoStream.Takers takers,
      Consumer<byte[]> snapshotSink,
      Supervisor.Listener listener)
      throws IOException {
    this.hardware = hardware;
    this.controls = controls;
    this.takers = takers;
    counters = takers.counters();
    frames = new FrameQueue(counters);
    this.snapshotSink = snapshotSink;
    camera = new Supervisor("camera", hardware.clock()::nanos, listener);
    gyro = new Supervisor("gyro", hardware.clock()::nanos, listener);
    encoder = new Supervisor("encoder", hardware.clock()::nanos, listener);
    snapshot = new Supervisor("snapshot", hardware.clock()::nanos, listener);
    stages = List.of(camera, gyro, encoder, snapshot);
    essential = List.of(camera, encoder);
    warmUp = new WarmUp(controls.settings, true);
    sensors = hardware.openSensors(controls.settings);
  }

  void start() {
    startEncoder();
    startCamera();
    startGyro();
    snapshot.start(() -> this::snapshotStep, snapshotPolicy());
  }

  /** Restarts the stages that a change of settings touches. */
  void restart(Set<Part> parts) throws IOException {
    if (parts.contains(Part.CAMERA)) {
      sensors = hardware.openSensors(controls.settings);
      startCamera();
      startGyro();
    }
    if (parts.contains(Part.ENCODER)) {
      warmUp.makeWay();
      warmUp = new WarmUp(controls.settings, !frames.hasBegun());
      startEncoder();
    }
    snapshot.setPolicy(snapshotPolicy());
  }

  private void startCamera() {
    Sensors source = sensors;
    boolean lossless = controls.isLossless();
    camera.start(
        () -> {
          oldCamera.release(hardware);
          return new CameraStage(
              source.openCamera(), frames, samples, counters, oldCamera, lossless);
        },
        cameraPolicy());
  }

  private void startGyro() {
    Sensors source = sensors;
    Policy policy = policy("no answer");
    gyro.start(() -> GyroStage.open(source, samples, policy.timeout()), policy);
  }

  private void startEncoder() {
    encoder.start(
        () -> new EncoderStage(hardware, frames, samples, controls, takers, oldEncoder),
        encoderPolicy());
  }

  private Stage.Step snapshotStep() throws IOException, InterruptedException {
    return takers.snapshots().doWork(controls.settings.mqtt().maxPayloadBytes(), snapshotSink);
  }

  private Policy snapshotPolicy() {
    long timeout = controls.settings.device().stageTimeoutMs();
    return policy(timeout + Snapshots.PAUSE_MILLIS, "no JPEG finished");
  }

  private Policy policy(String silence) {
    return policy(controls.settings.device().stageTimeoutMs(), silence);
  }

  private Policy policy(long timeoutMillis, String silence) {
    Duration delay = Duration.ofMillis(controls.settings.device().restartDelayMs());
    Duration timeout = Duration.ofMillis(timeoutMillis);
    return new Policy(timeout.multipliedBy(OPENING_FACTOR), timeout, delay, silence);
  }

  /** A lossless run keeps the allowance, since a restart would change its stream. */
  private Policy encoderPolicy() {
    long timeout = controls.settings.device().stageTimeoutMs();
    if (counters.framesCoded() < COLD_FRAMES || controls.isLossless()) {
      timeout = Math.max(timeout * OPENING_FACTOR, COLD_ALLOWANCE.toMillis());
    }
    return policy(timeout, "no frame coded");
  }

  private Policy cameraPolicy() {
    Settings settings = controls.settings;
    Feed feed = frames.feed();
    long slowest = feed == null ? 0 : feed.format().nanosAt(MISSED_FRAMES) / 1_000_000;
    long margin = SensorFactory.isPlayed(settings.camera()) ? 0 : DRIVER_MARGIN_MILLIS;
    return policy(Math.max(settings.camera().timeoutMs(), slowest) + margin, "no frame");
  }

  void poll(boolean brokerConnected) {
    camera.setPolicy(cameraPolicy());
    encoder.setPolicy(encoderPolicy());
    stages.forEach(Supervisor::poll);
    // A recording loses nothing by waiting for the broker, and its gyro must not start late.
    boolean replay = controls.settings.camera().source().startsWith("replay:");
    boolean replayReady = brokerConnected && gyro.hasTried();
    if (!frames.hasBegun()
        && frames.hasStream()
        && (replayReady || !(replay || controls.isLossless()))) {
      beginIfWarm();
    }
    if (camera.hasEnded()) {
      frames.end();
    }
  }

  private void beginIfWarm() {
    Feed feed = frames.feed();
    if (feed != null && !controls.isLossless() && WarmUp.isNeededFor(feed.format())) {
      if (warmUp.isWorthWaitingFor()) {
        return;
      }
      frames.allowForColdCode();
      // The start and the rehearsal leave garbage whose room the first frames need.
      hardware.collectGarbage();
    }
    warmUp.makeWay();
    frames.begin();
  }

  Optional<String> kernels() {
    return warmUp.kernels();
  }

  /** True once a recording has ended and its last frame is coded. */
  boolean hasEnded() {
    return encoder.hasEnded();
  }

  boolean isHealthy() {
    return camera.fault() == null && encoder.fault() == null;
  }

  /** Codes the frames already taken, then ends every stage; a hung one is left behind. */
  void stop() throws InterruptedException {
    warmUp.makeWay();
    camera.stop();
    gyro.stop();
    camera.awaitStopped(STOP_LIMIT);
    frames.end();
    long start = hardware.clock().nanos();
    while (encoder.isWorking() && hardware.clock().nanos() - start < STOP_LIMIT.toNanos()) {
      Thread.sleep(STOP_POLL);
      encoder.poll();
    }
    stages.forEach(Supervisor::stop);
    for (Supervisor stage : stages) {
      stage.awaitStopped(STOP_LIMIT.dividedBy(2));
    }
    frames.discard();
  }
}
