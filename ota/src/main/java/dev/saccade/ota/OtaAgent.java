package dev.saccade.ota;

import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.internal.RateLimit;
import dev.saccade.ota.Offers.Offer;
import dev.saccade.ota.UpdateState.Status;
import java.io.IOException;
import java.security.PublicKey;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * The device's side of an update: check it, try it, then keep it or go back.
 *
 * <p>Before a trial starts, the ledger records it as failed by a restart, and only a pass replaces
 * that record. So a crash at any moment needs no repair, and no write, at the next start.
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

  private record Candidate(Update update, String id, Settings settings, String note) {}

  private record Running(Candidate candidate, Trial trial) {}

  private static final Duration REJECTION_LOG_PERIOD = Duration.ofSeconds(10);

  private final SettingsLayers local;
  private final List<PublicKey> localKeys;
  private final LedgerStore store;
  private final LongSupplier nanoClock;
  private final Device device;
  private final Offers offers = new Offers();
  private final RateLimit rejectionLog;

  private Ledger ledger;
  private Settings lastGood;
  private long lastGoodVersion;
  private @Nullable Running running;
  private boolean announced;
  private volatile Settings settings;
  private volatile UpdateState state;

  OtaAgent(SettingsLayers local, LongSupplier nanoClock, Device device, Disk disk) {
    this.local = local;
    this.nanoClock = nanoClock;
    this.device = device;
    lastGood = local.resolve();
    localKeys = SigningKeys.readPublic(lastGood.ota().trustedKeys());
    store = new LedgerStore(lastGood.device().stateDir(), disk);
    rejectionLog = new RateLimit(1, REJECTION_LOG_PERIOD, nanoClock);
    LedgerStore.Loaded loaded = store.load();
    ledger = loaded.ledger();
    String problem = loaded.problem();
    try {
      lastGood = overlay(local, ledger.version(), ledger.config()).resolve();
      lastGoodVersion = ledger.version();
    } catch (InputException e) {
      problem = "the stored update no longer fits the local settings: " + Messages.reason(e);
    }
    settings = lastGood;
    boolean factory = !problem.isEmpty() || ledger.last().version() == 0;
    state = factory ? stateOf(Status.FACTORY, problem, "") : lastVerdict();
  }

  /**
   * Loads the last good update over the local settings. It calls nothing on the device yet.
   *
   * @param nanoClock a monotonic clock
   * @throws InputException if the local settings, or a key file that they name, are bad
   */
  public static OtaAgent open(SettingsLayers local, LongSupplier nanoClock, Device device) {
    return new OtaAgent(local, nanoClock, device, Disk.REAL);
  }

  /** The layers that a device would start on: these, and the stored update if it can be used. */
  public static SettingsLayers withStoredUpdate(SettingsLayers local) {
    LedgerStore.Loaded loaded =
        new LedgerStore(local.resolve().device().stateDir(), Disk.REAL).load();
    try {
      SettingsLayers layers = overlay(local, loaded.ledger().version(), loaded.ledger().config());
      layers.resolve();
      if (!loaded.problem().isEmpty()) {
        Logger.warn("{}", loaded.problem());
      }
      return layers;
    } catch (InputException e) {
      Logger.warn("the stored update is left out: {}", Messages.reason(e));
      return local;
    }
  }

  /** The settings in force. */
  public Settings settings() {
    return settings;
  }

  public UpdateState state() {
    return state;
  }

  /**
   * Queues a message, and never blocks: in a flood the oldest go. An empty one, which is how a
   * retained message is deleted, is ignored.
   *
   * @param retained true for a copy that the broker kept and sends again on each subscription
   */
  public void offer(byte[] message, boolean retained) {
    if (message.length > 0) {
      offers.add(new Offer(Envelope.of(message), retained));
    }
  }

  /** Takes one step; call it about ten times a second. */
  public void doWork() {
    if (!announced) {
      announced = true;
      announce(state);
    }
    if (running != null) {
      judge(running);
    }
    Offer offer = offers.next(running != null);
    if (offer == null) {
      return;
    }
    if (offer.envelope().id().equals(ledger.last().id())) {
      repeatVerdict(offer);
    } else if (!offers.isStaleReplay(offer, ledger)) {
      consider(offer);
    }
  }

  // Whoever pushes the last update again waits for an answer, which a rejection may have hidden.
  private void repeatVerdict(Offer offer) {
    boolean hidden = !state.updateId().equals(ledger.last().id());
    if (hidden && !offer.retained() && running == null && lastGoodVersion == ledger.version()) {
      announce(lastVerdict());
    }
  }

  private void consider(Offer offer) {
    String id = offer.envelope().id();
    Candidate candidate;
    try {
      candidate = check(offer.envelope());
    } catch (InputException e) {
      if (running != null
          && isSignedByIncomingKey(offer.envelope(), running.candidate().update())) {
        offers.hold(offer);
        return;
      }
      offers.rememberRejection(id);
      reject(id, Messages.reason(e));
      return;
    }
    if (running == null) {
      begin(candidate);
    } else {
      offers.hold(offer);
    }
  }

  private static boolean isSignedByIncomingKey(Envelope envelope, Update onTrial) {
    try {
      return envelope.verify(onTrial.trustedKeys().orElse(List.of())).version() > onTrial.version();
    } catch (InputException _) {
      return false;
    }
  }

  private Candidate check(Envelope envelope) {
    Update update = envelope.verify(ledger.trustedKeys(localKeys));
    if (!update.isFor(lastGood.device().id())) {
      throw new InputException(
          update + " is meant for other devices: its list lacks " + lastGood.device().id());
    }
    if (update.version() <= ledger.last().version()) {
      throw new InputException(
          update + " is old; sign it with a version above " + ledger.last().version());
    }
    SettingsLayers layers = overlay(local, update.version(), update.config());
    List<String> overridden = layers.overriddenOverlayKeys();
    String note = overridden.isEmpty() ? "" : "--set overrides " + String.join(", ", overridden);
    return new Candidate(update, envelope.id(), layers.resolve(), note);
  }

  private void begin(Candidate candidate) {
    Update update = candidate.update();
    Ledger interrupted =
        ledger.withFailure(
            update, candidate.id(), update + " failed: the device restarted during its trial");
    try {
      store.save(interrupted);
    } catch (IOException e) {
      reject(candidate.id(), "cannot store " + update + ": " + Messages.reason(e));
      return;
    }
    ledger = interrupted;
    settings = candidate.settings();
    Trial trial = new Trial(lastGood.ota());
    running = new Running(candidate, trial);
    // Reported before the change, which may cut the way to the broker.
    announce(stateOf(Status.TRIAL, "", candidate.id()));
    try {
      device.apply(candidate.settings());
      trial.start(nanoClock.getAsLong(), device.health());
    } catch (RuntimeException e) {
      rollBack(candidate, Messages.reason(e));
    }
  }

  private void judge(Running current) {
    switch (current.trial().observe(nanoClock.getAsLong(), device.health())) {
      case OPEN -> {}
      case PASSED -> commit(current.candidate());
      case FAILED -> rollBack(current.candidate(), current.trial().failure());
    }
  }

  private void commit(Candidate candidate) {
    Ledger applied = ledger.withApplied(candidate.update(), candidate.id(), localKeys);
    try {
      store.save(applied);
    } catch (IOException e) {
      rollBack(candidate, "it cannot be stored: " + Messages.reason(e));
      return;
    }
    ledger = applied;
    lastGood = candidate.settings();
    lastGoodVersion = applied.version();
    running = null;
    if (candidate.update().trustedKeys().isPresent()) {
      offers.forgetRejections();
    }
    announce(stateOf(Status.APPLIED, candidate.note(), candidate.id()));
  }

  private void rollBack(Candidate candidate, String cause) {
    String reason = candidate.update() + " failed: " + cause;
    ledger = ledger.withFailure(candidate.update(), candidate.id(), reason);
    running = null;
    settings = lastGood;
    try {
      store.save(ledger);
    } catch (IOException e) {
      Logger.warn("cannot store why {} failed: {}", candidate.update(), Messages.reason(e));
    }
    try {
      device.apply(lastGood);
    } catch (RuntimeException e) {
      reason += "; going back also failed: " + Messages.reason(e);
    }
    announce(stateOf(Status.ROLLED_BACK, reason, candidate.id()));
  }

  // Anyone who can publish can cause a rejection, so these may not fill the log.
  private void reject(String id, String reason) {
    if (rejectionLog.allow()) {
      Logger.warn("an update was rejected: {}", reason);
    }
    state = stateOf(Status.REJECTED, reason, id);
    device.report(state);
  }

  private void announce(UpdateState next) {
    state = next;
    if (next.status() != Status.FACTORY || !next.reason().isEmpty()) {
      Logger.info(
          "settings version {}: {}{}",
          next.version(),
          next.status().label(),
          next.reason().isEmpty() ? "" : " (" + next.reason() + ")");
    }
    device.report(next);
  }

  private UpdateState lastVerdict() {
    Ledger.Attempt last = ledger.last();
    Status status = last.failure().isEmpty() ? Status.APPLIED : Status.ROLLED_BACK;
    return stateOf(status, last.failure(), last.id());
  }

  private UpdateState stateOf(Status status, String reason, String id) {
    long version = running == null ? lastGoodVersion : running.candidate().update().version();
    return new UpdateState(
        version,
        status,
        reason,
        id,
        ledger.last().version(),
        Ledger.fingerprints(ledger.trustedKeys(localKeys)));
  }

  private static SettingsLayers overlay(SettingsLayers local, long version, String config) {
    return version == 0 ? local : local.withOverlay(config, "update " + version);
  }
}
