package dev.saccade.rig;

import dev.saccade.network.internal.FaultyLink;
import dev.saccade.network.internal.LoopbackBroker;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import dev.saccade.rig.Fault.Kind;
import dev.saccade.rig.Fault.Part;
import dev.saccade.rig.Sighting.Answer;
import dev.saccade.rig.Sighting.Unit;
import java.io.IOException;
import java.security.PrivateKey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Starts and ends a scenario's faults as their times come. */
final class Saboteur {
  /** The parts that it can reach. */
  record Reach(
      LoopbackBroker broker,
      FaultyLink link,
      Firmware firmware,
      Observer observer,
      PrivateKey key) {}

  /** A replay starts again with the firmware: at {@code asked}, but with frames only later. */
  private record Restart(double asked, int unitsBefore) {}

  private final Reach reach;
  private final List<Fault> sensorFaults;
  private final Deque<Fault> coming;
  private final List<Strike> open = new ArrayList<>();
  private final List<Strike> past = new ArrayList<>();
  private final List<Restart> restarts = new ArrayList<>();
  private long version;

  Saboteur(List<Fault> faults, Reach reach) {
    this.reach = reach;
    sensorFaults = faults.stream().filter(fault -> fault.kind().isSensor()).toList();
    coming = new ArrayDeque<>(faults.stream().filter(fault -> !fault.kind().isSensor()).toList());
  }

  /** Does what is due. A fault waits for the one before it on the same part to end. */
  void doWork() throws IOException, InterruptedException {
    for (Strike strike : List.copyOf(open)) {
      if (isOver(strike)) {
        open.remove(strike);
        fix(strike.fault());
        past.add(strike.endingAt(now()));
      }
    }
    Fault next = coming.peek();
    if (next != null && next.at() <= now() && !isStruck(next.kind().part)) {
      double start = now();
      open.add(new Strike(next, start, Strike.NEVER, strike(coming.remove())));
    }
  }

  boolean isStruck(Part part) {
    return open.stream().anyMatch(strike -> strike.fault().kind().part == part);
  }

  /** Brings back what the rig itself needs, when a trial ends in the middle of a fault. */
  void giveUp() throws IOException {
    reach.link.heal();
    if (isStruck(Part.BROKER)) {
      reach.broker.restart();
    }
  }

  /** Every fault of the scenario; one that is not over, or has not begun, never ends. */
  List<Strike> strikes() {
    List<Strike> strikes = new ArrayList<>(past);
    strikes.addAll(open);
    coming.forEach(fault -> strikes.add(new Strike(fault, fault.at(), Strike.NEVER, "")));
    List<Unit> units = reach.observer.all(Unit.class);
    for (Fault fault : sensorFaults) {
      double late = 0;
      for (Restart restart : restarts) {
        if (restart.asked < fault.end() && restart.unitsBefore < units.size()) {
          late = units.get(restart.unitsBefore).captured() - restart.asked;
        }
      }
      strikes.add(new Strike(fault, fault.at() + late, fault.end() + late, ""));
    }
    strikes.sort((a, b) -> Double.compare(a.start(), b.start()));
    return strikes;
  }

  private boolean isOver(Strike strike) {
    return strike.updateId().isEmpty()
        ? now() >= strike.start() + strike.fault().length()
        : strike.verdict(reach.observer.all(Answer.class)).isPresent();
  }

  /** Returns the id of the update, if it is one. */
  private String strike(Fault fault) throws IOException, InterruptedException {
    switch (fault.kind()) {
      case BROKER_RESTART -> reach.broker.stop();
      case LINK_CUT -> reach.link.cut();
      case LINK_STALL -> reach.link.stall();
      case LINK_THROTTLE -> reach.link.throttle(fault.amount());
      case KILL -> reach.firmware.kill();
      case POWER_CYCLE -> reach.firmware.cyclePower();
      case UPDATE, BAD_UPDATE -> {
        Envelope envelope = update(fault);
        reach.observer.sendUpdate(envelope.bytes());
        return envelope.id();
      }
      case CAMERA_STALL, GYRO_GAP, GYRO_DRIFT, GYRO_SATURATION, GYRO_LATE ->
          throw new IllegalArgumentException("the firmware's replay injects " + fault);
    }
    return "";
  }

  private Envelope update(Fault fault) {
    String flaw = fault.kind() == Kind.BAD_UPDATE ? fault.text() : "";
    String overlay =
        switch (flaw) {
          case Fault.FORGED -> "encoder.keyint = 1\n";
          case Fault.INVALID -> "encoder.keyint = \"often\"\n";
          case Fault.UNREACHABLE -> "mqtt.url = \"" + reach.firmware.deadUrl() + "\"\n";
          default -> fault.text();
        };
    PrivateKey key = flaw.equals(Fault.FORGED) ? SigningKeys.generate().getPrivate() : reach.key;
    return Envelope.sign(new Update(++version, List.of(Firmware.DEVICE_ID), overlay), key);
  }

  private void fix(Fault fault) throws IOException, InterruptedException {
    switch (fault.kind().part) {
      case BROKER -> reach.broker.restart();
      case LINK -> reach.link.heal();
      case PROCESS -> {
        reach.observer.setClockLead(reach.firmware.clockLeadMillis());
        restarts.add(new Restart(now(), reach.observer.all(Unit.class).size()));
        reach.firmware.start(restarts.getLast().asked);
      }
      case CAMERA, GYRO, SETTINGS -> {}
    }
  }

  private double now() {
    return reach.observer.now();
  }
}
