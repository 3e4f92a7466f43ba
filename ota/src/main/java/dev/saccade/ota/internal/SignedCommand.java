package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.ota.Envelope;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * An order to one device. It has no arguments, so it can name no program and no path.
 *
 * @param nonce what the device has just handed out, and takes only once
 */
public record SignedCommand(Kind kind, String device, String nonce) {
  /** What the device is to do. */
  public enum Kind {
    RESTART,
    LOGS,
    DOCTOR;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Throws an {@link InputException} unless one of the keys signed a known command. */
  public static SignedCommand verified(Envelope envelope, List<PublicKey> trusted) {
    JsonObject payload = Jws.verified(envelope, trusted);
    Kind kind = payload.choice("command", Kind.class);
    return new SignedCommand(kind, payload.text("device"), payload.text("nonce"));
  }

  public Envelope sign(PrivateKey key) {
    return Jws.sign(Map.of("command", kind.label(), "device", device, "nonce", nonce), key);
  }
}
