package dev.saccade.ota;

import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.Arrival;
import dev.saccade.ota.internal.Holdings;
import dev.saccade.ota.internal.Host;
import dev.saccade.ota.internal.Standing;
import java.util.function.LongSupplier;
import org.tinylog.Logger;

/**
 * The device's side of an update: check it, try it, then keep it or go back.
 *
 * <p>One thread calls {@link #doWork}, and the {@link Device} is called on it. Any thread may call
 * the rest.
 */
public final class OtaAgent {
  /** What the agent needs of the running firmware. */
  public interface Device {
    /** Changes what differs from the settings in force. Throwing fails the trial. */
    void apply(Settings next);

    Health health();

    /** Publishes the state, which must also be sent on each new connection. */
    void report(UpdateState state);
  }

  /**
   * How the device is doing under the settings last applied.
   *
   * @param framesEncoded a count that rises while frames flow
   * @param problem why frames or the broker are missing, or empty
   */
  public record Health(long framesEncoded, boolean brokerConnected, String problem) {}

  private record Adapter(Device device) implements Host {
    @Override
    public void apply(Settings next) {
      device.apply(next);
    }

    @Override
    public Health health() {
      return device.health();
    }

    @Override
    public void report(Standing standing) {
      device.report(standing.last());
    }
  }

  private final Agent agent;

  OtaAgent(Agent agent) {
    this.agent = agent;
  }

  /**
   * Loads the last good updates over the local settings. It calls nothing on the device yet.
   *
   * @param nanoClock a monotonic clock
   * @throws InputException if the local settings are bad
   */
  public static OtaAgent open(SettingsLayers local, LongSupplier nanoClock, Device device) {
    return new OtaAgent(
        new Agent(Holdings.takeOver(local, _ -> {}, Disk.REAL), nanoClock, new Adapter(device)));
  }

  /** The layers that a device would start on: these, and what fits of the stored updates. */
  public static SettingsLayers withStoredUpdate(SettingsLayers local) {
    Holdings stored = Holdings.inspect(local, _ -> {});
    if (!stored.problem().isEmpty()) {
      Logger.warn("{}", stored.problem());
    }
    return stored.lastGood().layers();
  }

  /** The settings in force. */
  public Settings settings() {
    return agent.inForce().settings();
  }

  public UpdateState state() {
    return agent.standing().last();
  }

  /**
   * Queues a message, and never blocks: in a flood the oldest go. An empty one, which is how a
   * retained message is deleted, is ignored.
   *
   * @param retained true for a copy that the broker kept and sends again on each subscription
   */
  public void offer(byte[] message, boolean retained) {
    agent.offer(message, retained ? Arrival.RETAINED : Arrival.DIRECT);
  }

  /** Takes one step; call it about ten times a second. */
  public void doWork() {
    agent.doWork();
  }
}
