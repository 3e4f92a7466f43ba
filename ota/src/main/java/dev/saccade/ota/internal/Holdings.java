package dev.saccade.ota.internal;

import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.ota.SigningKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tinylog.Logger;

/**
 * What a device holds: its local settings, its keys and its stored updates. Only bad local settings
 * keep it from opening; any other fault becomes its {@link #problem}. One thread uses it.
 */
public final class Holdings {
  private final SettingsLayers local;
  private final Settings own;
  private final List<Slot> slots;
  private final LedgerStore store;
  private final Consumer<Settings> check;
  private final String displaced;
  private List<PublicKey> localKeys = List.of();
  private String refusal = "";
  private String lost;
  private Ledger ledger;
  private Stack lastGood;

  private Holdings(
      SettingsLayers given, Settings settings, Path folder, Disk disk, Consumer<Settings> check) {
    this.check = check;
    Path named = settings.device().stateDir();
    boolean apart = !folder.equals(named);
    displaced =
        apart
            ? "%s is another device's, so this one's state is in %s".formatted(named, folder)
            : "";
    local = apart ? given.withOption("the folder's owner", "device.state_dir", folder) : given;
    own = apart ? local.resolve() : settings;
    slots = Slot.of(own.device().groups());
    store = new LedgerStore(folder, disk);
    LedgerStore.Loaded loaded = store.load();
    lost = loaded.locked() ? "" : loaded.problem();
    try {
      localKeys = SigningKeys.readPublic(own.ota().trustedKeys());
    } catch (InputException e) {
      refusal = "updates are refused until a restart with sound keys: " + Messages.reason(e);
    }
    if (loaded.locked() && loaded.denied()) {
      refusal =
          "updates are refused, as this user may not read %s; run as the user that owns it"
              .formatted(store.folder());
    } else if (loaded.locked()) {
      refusal =
          "updates are refused, as %s; stop the device, remove any retired key from ota.trusted_keys, and delete %s"
              .formatted(loaded.problem(), store.folder());
    }
    ledger = loaded.ledger().adoptedBy(own.device().id(), Keys.fingerprints(localKeys), slots);
    lastGood = stackOf(ledger);
  }

  /**
   * Looks, and writes nothing.
   *
   * @param check throws an {@link InputException} for settings that the device could not start on
   */
  public static Holdings inspect(SettingsLayers local, Consumer<Settings> check) {
    Settings own = local.resolve();
    return new Holdings(
        local, own, OwnFolder.find(own.device().stateDir(), own.device().id()), Disk.REAL, check);
  }

  /** For the device that runs: claims its folder, and repairs a damaged copy of its ledger. */
  public static Holdings takeOver(SettingsLayers local, Consumer<Settings> check, Disk disk) {
    Settings own = local.resolve();
    Holdings held =
        new Holdings(
            local, own, OwnFolder.claim(own.device().stateDir(), own.device().id()), disk, check);
    if (!held.ledger.slots().isEmpty() && !held.store.isCurrent(held.ledger)) {
      held.remember(held.ledger);
    }
    return held;
  }

  /** The local settings alone. */
  public Settings own() {
    return own;
  }

  /** The settings that have passed their trials. */
  public Stack lastGood() {
    return lastGood;
  }

  /** Why no update or command is obeyed, with the local step that ends it; or empty. */
  public String refusal() {
    return refusal;
  }

  /** Why the device does not use the state folder that its settings name; or empty. */
  public String displaced() {
    return displaced;
  }

  /** All that is wrong with the keys and the stored updates; or empty. */
  public String problem() {
    return Stream.of(refusal, lost, lastGood.clash())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }

  /** The keys to obey. Throws an {@link InputException} with the {@link #refusal}, if any. */
  public List<PublicKey> trustedKeys() {
    if (!refusal.isEmpty()) {
      throw new InputException(refusal);
    }
    return ledger.trust().keys(localKeys);
  }

  public List<String> fingerprints() {
    return refusal.isEmpty() ? Keys.fingerprints(trustedKeys()) : List.of();
  }

  List<Slot> slots() {
    return slots;
  }

  Ledger ledger() {
    return ledger;
  }

  Stack stackOf(Ledger other) {
    return Stack.of(local, slots, other, check);
  }

  /** Changes nothing unless the ledger is stored. */
  void save(Ledger next, Stack good) throws IOException {
    if (!next.trust().rotated().equals(ledger.trust().rotated())) {
      store.prepareRotation();
    }
    store.save(next);
    ledger = next;
    lastGood = good;
    lost = "";
  }

  /** For a change that the device can do without after a restart. */
  void remember(Ledger next) {
    ledger = next;
    try {
      store.save(next);
    } catch (IOException e) {
      Logger.warn("cannot write the ledger in {}: {}", store.folder(), Messages.reason(e));
    }
  }
}
