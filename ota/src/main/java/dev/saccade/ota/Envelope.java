package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.TextFile;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Keys;
import dev.saccade.ota.internal.Slot;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.util.List;

/**
 * A signed update, as a compact JWS with EdDSA (RFC 7515, RFC 8037). Making one checks nothing;
 * each fault found later is an {@link InputException} whose message is the reason to report.
 */
public final class Envelope {
  /** Below the smallest limit of common brokers, 128 KB. */
  public static final int MAX_BYTES = 100_000;

  private static final int MAX_KEPT_BYTES = MAX_BYTES + 1;

  private final String text;
  private final String id;

  private Envelope(String text) {
    this.text = text;
    id = Keys.fingerprint(text.getBytes(ISO_8859_1));
  }

  /** Wraps a message as it came. White space around it, such as a file's last line end, goes. */
  public static Envelope of(byte[] message) {
    String text = new String(message, 0, Math.min(message.length, MAX_KEPT_BYTES), ISO_8859_1);
    return new Envelope(text.length() > MAX_BYTES ? text : text.strip());
  }

  /** Reads a file, and checks all of it that can be checked without a key. */
  public static Envelope read(Path file) {
    Envelope envelope = of(TextFile.read(file, 4 * MAX_BYTES).getBytes(UTF_8));
    try {
      Change.claimedBy(envelope);
    } catch (InputException e) {
      throw new InputException(file + ": " + Messages.reason(e), e);
    }
    return envelope;
  }

  public static Envelope sign(Update update, PrivateKey key) {
    return new Change(Slot.WHOLE, update).sign(key);
  }

  public byte[] bytes() {
    return text.getBytes(ISO_8859_1);
  }

  /** Names this very message in a device's answer, whether it is valid or not. */
  public String id() {
    return id;
  }

  /**
   * The whole overlay, if one of the keys signed it. The payload is not parsed before that is
   * known. A layer is refused, so that no caller takes it for a whole overlay.
   */
  public Update verify(List<PublicKey> trusted) {
    return Change.verified(this, trusted).asWhole();
  }

  /** The whole overlay that the envelope claims to carry. Anyone could have written it. */
  public Update unverified() {
    return Change.claimedBy(this).asWhole();
  }
}
