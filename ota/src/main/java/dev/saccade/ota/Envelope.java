package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.TextFile;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * A signed update, as a compact JWS with EdDSA (RFC 7515, RFC 8037). Making one checks nothing;
 * each fault found later is an {@link InputException} whose message is the reason to report.
 */
public final class Envelope {
  /** Below the smallest limit of common brokers, 128 KB. */
  public static final int MAX_BYTES = 100_000;

  private static final String ALG = "EdDSA";
  private static final int MAX_KEPT_BYTES = MAX_BYTES + 1;
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private final String text;

  private Envelope(String text) {
    this.text = text;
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
      envelope.unverified();
    } catch (InputException e) {
      throw new InputException(file + ": " + Messages.reason(e), e);
    }
    return envelope;
  }

  public static Envelope sign(Update update, PrivateKey key) {
    String signed =
        BASE64.encodeToString(JsonObject.write(Map.of("alg", ALG)))
            + "."
            + BASE64.encodeToString(update.toJson());
    try {
      Signature signer = Signature.getInstance(SigningKeys.ALGORITHM);
      signer.initSign(key);
      signer.update(signed.getBytes(US_ASCII));
      Envelope envelope = new Envelope(signed + "." + BASE64.encodeToString(signer.sign()));
      envelope.requireSize();
      return envelope;
    } catch (GeneralSecurityException e) {
      throw new InputException("cannot sign with this key; use an Ed25519 one", e);
    }
  }

  public byte[] bytes() {
    return text.getBytes(ISO_8859_1);
  }

  /** Names this very message in a device's answer, whether it is valid or not. */
  public String id() {
    return SigningKeys.fingerprint(bytes());
  }

  /** The update, if one of the keys signed it. The payload is not parsed before that is known. */
  public Update verify(List<PublicKey> trusted) {
    String[] parts = parts();
    if (trusted.isEmpty()) {
      throw new InputException("this device trusts no key; set ota.trusted_keys in its own file");
    }
    byte[] signed = (parts[0] + "." + parts[1]).getBytes(ISO_8859_1);
    byte[] signature = decode(parts[2], "signature");
    if (trusted.stream().noneMatch(key -> verifies(key, signed, signature))) {
      throw new InputException(
          "the signature matches no trusted key: the update was altered, or signed with another key");
    }
    return Update.fromJson(decode(parts[1], "payload"));
  }

  /** What the envelope claims to carry. Anyone could have written it. */
  public Update unverified() {
    return Update.fromJson(decode(parts()[1], "payload"));
  }

  private void requireSize() {
    if (text.length() > MAX_BYTES) {
      throw new InputException(
          "the update is too large: the size limit is " + MAX_BYTES + " bytes");
    }
  }

  private String[] parts() {
    requireSize();
    String[] parts = text.split("\\.", -1);
    if (parts.length != 3) {
      throw new InputException(
          "the update is not a signed, compact JWS; make it with saccade ota sign");
    }
    JsonObject header = JsonObject.parse(decode(parts[0], "header"), "the header");
    if (!header.text("alg").equals(ALG)) {
      throw new InputException(
          "the signature's algorithm is "
              + Messages.quote(header.text("alg"))
              + "; sign with "
              + ALG);
    }
    // RFC 7515, 4.1.11: an extension that is marked critical and not understood voids the JWS.
    if (header.has("crit")) {
      throw new InputException("the header asks for an extension in \"crit\"; none is supported");
    }
    if (parts[2].isEmpty()) {
      throw new InputException("the update has no signature; make it with saccade ota sign");
    }
    return parts;
  }

  private static byte[] decode(String part, String name) {
    String fault = "the " + name + " is not base64url on one line";
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(part);
      // The decoder ignores the last digit's spare bits, which would let an altered text pass.
      if (!part.startsWith(BASE64.encodeToString(bytes))) {
        throw new InputException(fault);
      }
      return bytes;
    } catch (IllegalArgumentException e) {
      throw new InputException(fault, e);
    }
  }

  private static boolean verifies(PublicKey key, byte[] signed, byte[] signature) {
    try {
      Signature verifier = Signature.getInstance(SigningKeys.ALGORITHM);
      verifier.initVerify(key);
      verifier.update(signed);
      return verifier.verify(signature);
    } catch (GeneralSecurityException _) {
      return false;
    }
  }
}
