package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.MqttSettings;
import dev.saccade.config.Settings;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.WallClock;
import dev.saccade.internal.Json;
import dev.saccade.internal.Release;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.ota.OtaAgent.Health;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.ota.internal.Host;
import dev.saccade.ota.internal.Standing;
import dev.saccade.ota.internal.Vitals;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Joins a device's update agent to whichever connection it has. The control thread owns it. */
public final class FleetMember implements AutoCloseable {
  /** All that lasts as long as one connection. */
  private record Attachment(Inlet inlet, Beacon beacon, OptionalTopics optional) {}

  private final Firmware firmware;
  private final MonotonicClock clock;
  private final WallClock wallClock;
  private final String software;
  private final Agent agent;
  private final Requests requests;
  private final Fallback fallback;
  private final Hearing hearing = new Hearing();

  private @Nullable Attachment attached;
  private boolean optionalAllowed;
  private MqttSettings usual;

  /** It calls nothing on the firmware yet. */
  public FleetMember(Holdings held, Firmware firmware, MonotonicClock clock, WallClock wallClock)
      throws IOException {
    this.firmware = firmware;
    this.clock = clock;
    this.wallClock = wallClock;
    software = Release.version();
    agent = new Agent(held, clock::nanos, new Trials());
    requests = new Requests(agent, new Commands(agent, firmware, clock::nanos), clock::nanos);
    fallback = new Fallback(held.own(), clock.nanos());
    usual = agent.inForce().settings().mqtt();
  }

  public Agent agent() {
    return agent;
  }

  /** Where the link is to go: to the broker of the settings in force, or to the fallback. */
  public MqttSettings broker() {
    return fallback.brokerFor(usual);
  }

  /** Takes up a new control connection, in place of the one before. */
  public void attach(Connection connection) {
    Inlet inlet = new Inlet(connection, agent, requests);
    Beacon beacon = new Beacon(inlet, this::vitals, clock::nanos);
    attached = new Attachment(inlet, beacon, new OptionalTopics(inlet, beacon::publishHealth));
    optionalAllowed = false;
    publish(agent.standing());
  }

  /** Takes one step; call it about ten times a second. */
  public void doWork() {
    agent.doWork();
    Attachment link = attached;
    if (link == null) {
      return;
    }
    long now = clock.nanos();
    Inlet inlet = link.inlet();
    optionalAllowed = link.optional().poll(now);
    if (optionalAllowed) {
      requests.doWork(
          link.beacon()::requestHealth,
          reply ->
              inlet.connection.send(inlet.own.reply(), reply.toJson(), Delivery.AT_LEAST_ONCE));
      link.beacon().doWork(agent.inForce());
    }
    boolean reachable = inlet.connection.granted(inlet.own.update("")).orElse(false);
    if (!agent.isOnTrial() && fallback.poll(usual, reachable, now)) {
      firmware.relink();
    }
  }

  private Vitals vitals() {
    String problem = firmware.health().problem();
    if (problem.isEmpty() && fallback.isInUse()) {
      problem = "it is on its fallback broker, as " + usual.url() + " is out of reach";
    }
    if (problem.isEmpty() && attached != null) {
      problem =
          attached.inlet().answered(false).stream()
              .sorted()
              .findFirst()
              .map(Hearing::refusal)
              .orElse("");
    }
    return new Vitals(Math.max(0, wallClock.epochMillis()), software, problem);
  }

  private void publish(Standing standing) {
    if (attached == null) {
      return;
    }
    // Whoever reacts to a verdict must find the settings that go with it.
    if (optionalAllowed) {
      attached.beacon().show(agent.inForce());
    }
    Inlet inlet = attached.inlet();
    inlet.connection.keep(inlet.own.state(), Json.write(standing.fields()));
  }

  /** The connection is its owner's to close. */
  @Override
  public void close() {
    fallback.close();
    attached = null;
  }

  private final class Trials implements Host {
    @Override
    public boolean isReadyFor(Settings next) {
      if (attached == null) {
        return false;
      }
      if (next.mqtt().equals(usual)) {
        hearing.noteGrants(attached.inlet());
        return true;
      }
      return hearing.survey(
          attached.inlet(), next.mqtt().url().equals(broker().url()), clock.nanos());
    }

    @Override
    public void apply(Settings next) {
      if (!next.mqtt().equals(usual)) {
        usual = next.mqtt();
        fallback.close();
      }
      firmware.apply(next);
    }

    @Override
    public Health health() {
      return firmware.health();
    }

    @Override
    public String deafness() {
      return attached == null ? "" : hearing.loss(attached.inlet(), clock.nanos());
    }

    @Override
    public void committed() {
      firmware.committed();
      if (attached != null && agent.hasRejected()) {
        attached.inlet().fetchAgain();
      }
    }

    @Override
    public void report(Standing standing) {
      publish(standing);
    }
  }
}
