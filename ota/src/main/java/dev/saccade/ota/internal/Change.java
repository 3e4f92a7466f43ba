package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.Update;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An update, and the slot that it replaces.
 *
 * <p>A layer's TOML stands in {@code settings}, never in {@code config}. A device that knows no
 * layers ignores unknown fields, but needs {@code config}: so it rejects a layer.
 */
public record Change(Slot slot, Update update) {
  private static final String KEYS = "trusted_keys";
  private static final String CONFIG = "config";
  private static final String SETTINGS = "settings";
  private static final String LAYER = "layer";

  public Change {
    if (slot.equals(Slot.DEVICE) && update.devices().contains(Update.EVERY_DEVICE)) {
      throw new InputException(
          "a device layer for \"*\" would replace every device's own; name the devices, or use the fleet layer");
    }
  }

  public static Change verified(Envelope envelope, List<PublicKey> trusted) {
    return of(Jws.verified(envelope, trusted));
  }

  /** Anyone could have written it. */
  public static Change claimedBy(Envelope envelope) {
    return of(Jws.unverified(envelope));
  }

  // Other fields are ignored: JOSE libraries add claims of their own.
  static Change of(JsonObject payload) {
    Slot slot =
        payload.has(LAYER)
            ? new Slot(payload.text(LAYER), payload.textOrEmpty("group"))
            : Slot.WHOLE;
    boolean whole = slot.equals(Slot.WHOLE);
    if (!whole && payload.has(CONFIG)) {
      throw new InputException(
          "an older device would take this layer for its whole overlay; put its TOML in \"settings\", not \"config\"");
    }
    Optional<List<PublicKey>> keys =
        payload.has(KEYS) ? Optional.of(Keys.fromPems(payload.texts(KEYS))) : Optional.empty();
    return new Change(
        slot,
        new Update(
            payload.whole("version"),
            payload.texts("devices"),
            payload.text(whole ? CONFIG : SETTINGS),
            keys));
  }

  public Envelope sign(PrivateKey key) {
    return Jws.sign(payload(), key);
  }

  Map<String, Object> payload() {
    Map<String, Object> payload = new LinkedHashMap<>();
    payload.put("version", update.version());
    payload.put("devices", update.devices());
    if (isLayer()) {
      payload.put(LAYER, slot.layer());
    }
    if (slot.isGroup()) {
      payload.put("group", slot.group());
    }
    payload.put(isLayer() ? SETTINGS : CONFIG, update.config());
    update.trustedKeys().ifPresent(keys -> payload.put(KEYS, Keys.toPems(keys)));
    return payload;
  }

  public long version() {
    return update.version();
  }

  public boolean isLayer() {
    return !slot.equals(Slot.WHOLE);
  }

  /** The update; throws an {@link InputException} if it is only a layer. */
  public Update asWhole() {
    if (isLayer()) {
      throw new InputException(this + " is not a whole overlay");
    }
    return update;
  }

  /** Leaves out the overlay, which may hold a password. */
  @Override
  public String toString() {
    return slot.name(version());
  }
}
