package dev.saccade.rig;

import dev.saccade.network.internal.FaultyLink;
import dev.saccade.network.internal.LoopbackBroker;
import dev.saccade.ota.SigningKeys;
import dev.saccade.rig.Fault.Part;
import dev.saccade.rig.Sighting.Answer;
import dev.saccade.rig.Sighting.Telemetry;
import dev.saccade.rig.Sighting.Unit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** One scenario, played once against the firmware. */
final class Trial {
  /** How long the rig waits for what should come: a first frame, a next one, a recovery. */
  static final double PATIENCE_SECONDS = 60;

  private static final Duration TICK = Duration.ofMillis(20);
  private static final int TICKS_PER_CHECK = 10;

  private final Scenario scenario;
  private final double seconds;
  private final Firmware firmware;
  private final Observer observer;
  private final Saboteur saboteur;
  private final List<String> crashes = new ArrayList<>();

  private Trial(Scenario scenario, Clip clip, Saboteur.Reach reach) {
    this.scenario = scenario;
    this.seconds = scenario.seconds().orElse(clip.nanos() / 1e9);
    this.firmware = reach.firmware();
    this.observer = reach.observer();
    this.saboteur = new Saboteur(scenario.faults(), reach);
  }

  /** The {@code folder} holds the clip, and is the firmware's to write in. */
  static Evidence run(Scenario scenario, Bench bench, Clip clip, Path folder, StreamFile stream)
      throws IOException, InterruptedException {
    KeyPair keys = SigningKeys.generate();
    Files.writeString(folder.resolve(Firmware.TRUSTED_KEY), SigningKeys.toPem(keys.getPublic()));
    try (Target target = bench.board() == null ? new LocalTarget() : new SshTarget(bench.board());
        LoopbackBroker broker = LoopbackBroker.start();
        FaultyLink link = FaultyLink.before(broker.port());
        FaultyLink dead = FaultyLink.before(broker.port());
        Observer observer = new Observer(broker.url(), stream)) {
      dead.acceptAndDrop();
      target.install(bench.firmware(), folder);
      observer.catchUp();
      try (Firmware firmware = new Firmware(target, scenario, List.of(link.port(), dead.port()))) {
        var reach = new Saboteur.Reach(broker, link, firmware, observer, keys.getPrivate());
        return new Trial(scenario, clip, reach).play();
      }
    }
  }

  private Evidence play() throws IOException, InterruptedException {
    observer.setClockLead(firmware.clockLeadMillis());
    firmware.start(0);
    long started = System.nanoTime();
    for (long tick = 1; tick % TICKS_PER_CHECK != 0 || goesOn(started); tick++) {
      saboteur.doWork();
      Thread.sleep(TICK);
    }
    saboteur.giveUp();
    if (!firmware.stop()) {
      crashes.add("it ignored SIGTERM, and was killed");
    }
    observer.catchUp();
    return new Evidence(
        seconds,
        observer.all(Unit.class),
        observer.all(Telemetry.class),
        observer.all(Answer.class),
        observer.all(Sighting.Alarm.class).size(),
        observer.recordedShare(),
        saboteur.strikes(),
        crashes,
        firmware.log());
  }

  private boolean goesOn(long started) throws IOException, InterruptedException {
    OptionalInt status =
        saboteur.isStruck(Part.PROCESS) ? OptionalInt.empty() : firmware.exitStatus();
    if (status.isPresent()) {
      if (status.getAsInt() != 0 || scenario.seconds().isPresent()) {
        crashes.add("it exited by itself, with status " + status.getAsInt());
      }
      return false;
    }
    double now = observer.now();
    if (Double.isNaN(now)) {
      return (System.nanoTime() - started) / 1e9 < PATIENCE_SECONDS;
    }
    if (scenario.seconds().isEmpty()) {
      boolean hangs = now - observer.all(Unit.class).getLast().arrived() > PATIENCE_SECONDS;
      if (hangs) {
        crashes.add("it fell silent, and did not stop at the recording's end");
      }
      return !hangs;
    }
    return now < seconds || isUnsettled(now);
  }

  /** Past its timeline, a trial waits for each outcome for as long as that could still pass. */
  private boolean isUnsettled(double now) {
    List<Unit> units = observer.all(Unit.class);
    List<Telemetry> telemetry = observer.all(Telemetry.class);
    boolean patient = now < seconds + PATIENCE_SECONDS;
    for (Strike strike : saboteur.strikes()) {
      boolean waits =
          strike.end() == Strike.NEVER
              ? patient
              : (strike.recovery(units) == Strike.NEVER
                  && now < strike.end() + allowed(Metric.RECOVERY_S));
      boolean waitsForGyro =
          strike.fault().kind().part == Part.GYRO
              && strike.gyroRecovery(telemetry) == Strike.NEVER
              && now < strike.end() + allowed(Metric.GYRO_RECOVERY_S);
      if (waits || waitsForGyro) {
        return true;
      }
    }
    return patient && scenario.settings().spool().enabled() && observer.recordedShare() < 1;
  }

  private double allowed(Metric recovery) {
    Limit limit = scenario.limits().get(recovery);
    return limit == null ? 0 : Double.isFinite(limit.max()) ? limit.max() : PATIENCE_SECONDS;
  }
}
