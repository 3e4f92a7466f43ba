package dev.saccade.runtime;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.hal.Health;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.Trigger;
import dev.saccade.internal.RateLimit;
import dev.saccade.ota.OtaAgent;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.runtime.internal.fleet.Firmware;
import dev.saccade.runtime.internal.fleet.FleetMember;
import dev.saccade.runtime.internal.fleet.UpdateCheck;
import dev.saccade.runtime.supervision.QuietLog;
import dev.saccade.runtime.supervision.Supervisor;
import dev.saccade.runtime.system.Systemd;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The firmware. The thread that runs it is the control thread: it supervises the stages, applies
 * updates and reports, and no frame ever waits for it.
 */
public final class Device {
  private static final Duration TICK = Duration.ofMillis(20);

  /**
   * While video flows and no input is watched, each waking costs more than the work that it finds.
   */
  private static final Duration CALM_TICK = Duration.ofMillis(250);

  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  private final Hardware hardware;
  private final MonotonicClock clock;
  private final FleetMember fleet;
  private final Controls controls;
  private final Counters counters = new Counters();
  private final Snapshots snapshots = new Snapshots();
  private final Uplink uplink;
  private final Pipeline pipeline;
  private final Telemetry telemetry;
  private final Systemd systemd;
  private final Health health;
  private final RateLimit boardReads;
  private final RateLimit triggers;

  private Health.Reading board = Health.UNKNOWN.read();
  private boolean restartWanted;

  private Device(Holdings held, Hardware hardware) throws IOException {
    this.hardware = hardware;
    clock = hardware.clock();
    long now = clock.nanos();
    fleet = new FleetMember(held, new Updates(), clock, hardware.wallClock());
    controls = new Controls(held.lastGood().settings(), now);
    uplink = new Uplink(hardware, controls, counters, snapshots, fleet);
    var motion = new MotionReport();
    var takers = new VideoStream.Takers(uplink, snapshots, uplink.signals, motion, counters);
    pipeline = new Pipeline(hardware, controls, takers, uplink::snapshot, new Faults());
    telemetry = new Telemetry(controls, counters, motion, pipeline, uplink.reports, now);
    systemd = new Systemd(hardware.environment());
    health = hardware.health();
    boardReads = new RateLimit(1, Duration.ofSeconds(1), clock::nanos);
    triggers = new RateLimit(1, Duration.ofSeconds(1), clock::nanos);
  }

  /**
   * Runs until {@code stop} says so or a recording ends, then publishes {@code stopped}.
   *
   * @param layers the local settings, to which the last good updates are added
   * @param stop asked on this thread, several times a second
   * @throws InputException if the settings, or a source or file that they name, cannot be used
   * @throws IOException if a stage hangs again and again, so that only a new process can help
   */
  public static void run(SettingsLayers layers, BooleanSupplier stop)
      throws IOException, InterruptedException {
    run(layers, new Hardware(), stop);
  }

  static void run(SettingsLayers layers, Hardware hardware, BooleanSupplier stop)
      throws IOException, InterruptedException {
    Device device;
    // A restart stays in this process: nothing may be there to start another.
    do {
      device = new Device(UpdateCheck.takeOver(layers), hardware);
      device.runUntil(stop);
    } while (device.restartWanted && !stop.getAsBoolean());
  }

  private void runUntil(BooleanSupplier stop) throws IOException, InterruptedException {
    try (fleet;
        uplink) {
      try {
        pipeline.start();
        awaitCamera();
        uplink.open();
        control(stop);
      } finally {
        if (!restartWanted) {
          systemd.stopping();
        }
        pipeline.stop();
      }
      uplink.closeVideo();
      publishTelemetry(clock.nanos());
    }
  }

  /** A source that cannot be used is found out before the broker hears of the device. */
  private void awaitCamera() throws InterruptedException {
    long start = clock.nanos();
    while (!pipeline.camera.hasTried() && clock.nanos() - start < SECOND) {
      Thread.sleep(TICK);
      pipeline.camera.poll();
    }
  }

  private void control(BooleanSupplier stop) throws IOException, InterruptedException {
    try (var light = new StatusLight(hardware.openLed(controls.settings));
        Trigger trigger = hardware.openTrigger(controls.settings)) {
      systemd.ready();
      while (!stop.getAsBoolean() && !pipeline.hasEnded() && !restartWanted) {
        doWork(light, trigger);
        String problem = problem();
        systemd.status(problem.isEmpty() ? "running" : problem);
        boolean calm =
            trigger.equals(Trigger.NONE) && counters.framesCoded() > 0 && problem.isEmpty();
        long pause = (calm ? CALM_TICK : TICK).toNanos();
        TimeUnit.NANOSECONDS.sleep(Math.min(pause, telemetry.dueIn(clock.nanos())));
      }
    }
  }

  private void doWork(StatusLight light, Trigger trigger) throws IOException {
    pipeline.poll(uplink.isConnected());
    giveUpIfHopeless();
    fleet.doWork();
    uplink.doWork();

    long now = clock.nanos();
    watchBoard(now);
    watchTrigger(trigger);
    if (telemetry.dueIn(now) <= 0) {
      publishTelemetry(now);
    }
    light.show(now, pipeline.isHealthy(), uplink.isConnected());
    // A broker that is down is no fault of the process, and a restart would not fix it.
    if (pipeline.isHealthy()) {
      systemd.feed(now);
    }
  }

  private void giveUpIfHopeless() throws IOException {
    for (Supervisor stage : pipeline.essential) {
      if (stage.isBeyondRepair()) {
        throw new IOException(
            "the " + stage.name() + " hangs each time that it is restarted; start Saccade again");
      }
    }
  }

  private void watchBoard(long now) {
    if (!boardReads.allow()) {
      return;
    }
    board = health.read();
    Double celsius = board.temperatureCelsius();
    double over = celsius == null ? Double.NaN : celsius - controls.settings.device().hotCelsius();
    controls.governor.onHeat(now, over, Boolean.TRUE.equals(board.throttled()));
  }

  /** A contact that bounces or chatters counts once a second. */
  private void watchTrigger(Trigger trigger) {
    if (trigger.fired() && triggers.allow()) {
      uplink.reports.triggered();
      controls.requestKeyFrame();
      snapshots.request();
    }
  }

  private void publishTelemetry(long now) {
    uplink.telemetry(
        telemetry.take(now, board).put("settings_version", fleet.agent().inForce().version()));
  }

  /** Why video does not reach the broker; empty if it does. */
  private String problem() {
    for (Supervisor stage : pipeline.essential) {
      Throwable fault = stage.fault();
      if (fault != null) {
        return stage.name() + ": " + QuietLog.describe(fault);
      }
    }
    return uplink.problem();
  }

  /** Reports a stage's faults, but ends the run on local settings that have never worked. */
  private final class Faults implements Supervisor.Listener {
    @Override
    public void failed(String stage, Throwable cause, long count) {
      boolean essential = pipeline.essential.stream().anyMatch(s -> s.name().equals(stage));
      boolean neverWorked =
          counters.totals().coded() == 0 && fleet.agent().inForce().version() == 0;
      if (cause instanceof InputException bad && essential && neverWorked) {
        throw bad;
      }
      uplink.reports.failed(stage, cause, count);
    }

    @Override
    public void recovered(String stage) {
      uplink.reports.recovered(stage);
    }
  }

  /** The device as updates and signed commands see it. */
  private final class Updates implements Firmware {
    @Override
    public void apply(Settings next) {
      Set<Part> parts = Part.touchedBy(controls.settings.changedKeys(next));
      // Set first, so that going back from a change that throws halfway restarts the same parts.
      controls.settings = next;
      try {
        if (parts.contains(Part.DISCOVERY)) {
          uplink.announce();
        }
        if (parts.contains(Part.LINK)) {
          uplink.open();
        }
        pipeline.restart(parts);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public OtaAgent.Health health() {
      return new OtaAgent.Health(counters.totals().coded(), uplink.isConnected(), problem());
    }

    @Override
    public void committed() {
      uplink.commitSpool();
    }

    @Override
    public void relink() {
      try {
        uplink.open();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public List<String> examine() {
      return RunningCheck.report(controls.settings, pipeline, uplink.problem(), fleet);
    }

    @Override
    public void restart() {
      restartWanted = true;
    }
  }
}
