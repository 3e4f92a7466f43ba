package dev.saccade.ota.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.ota.Envelope;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Signs and opens a compact JWS (RFC 7515). Each fault is an {@link InputException}. */
final class Jws {
  // RFC 8037's name, which every device knows, and RFC 9864's for the same algorithm.
  private static final String ALG = "EdDSA";
  private static final List<String> ALG_NAMES = List.of(ALG, "Ed25519");
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private Jws() {}

  static Envelope sign(Map<String, ?> payload, PrivateKey key) {
    String signed =
        BASE64.encodeToString(Json.write(Map.of("alg", ALG)))
            + "."
            + BASE64.encodeToString(Json.write(payload));
    try {
      Signature signer = Signature.getInstance(Keys.ALGORITHM);
      signer.initSign(key);
      signer.update(signed.getBytes(US_ASCII));
      String text = signed + "." + BASE64.encodeToString(signer.sign());
      requireSize(text);
      return Envelope.of(text.getBytes(US_ASCII));
    } catch (GeneralSecurityException e) {
      throw new InputException("cannot sign with this key; use an Ed25519 one", e);
    }
  }

  /** The payload, if one of the keys signed it. It is not parsed before that is known. */
  static JsonObject verified(Envelope envelope, List<PublicKey> trusted) {
    String[] parts = parts(envelope);
    if (trusted.isEmpty()) {
      throw new InputException("this device trusts no key; set ota.trusted_keys in its own file");
    }
    byte[] signed = (parts[0] + "." + parts[1]).getBytes(ISO_8859_1);
    byte[] signature = decode(parts[2], "signature");
    if (trusted.stream().noneMatch(key -> verifies(key, signed, signature))) {
      throw new InputException(
          "the signature matches no trusted key: the message was altered, or signed with another key");
    }
    return payload(parts);
  }

  static JsonObject unverified(Envelope envelope) {
    return payload(parts(envelope));
  }

  private static JsonObject payload(String[] parts) {
    return JsonObject.parse(decode(parts[1], "payload"), "the payload");
  }

  private static void requireSize(String text) {
    if (text.length() > Envelope.MAX_BYTES) {
      throw new InputException(
          "the update is too large: the size limit is " + Envelope.MAX_BYTES + " bytes");
    }
  }

  private static String[] parts(Envelope envelope) {
    String text = new String(envelope.bytes(), ISO_8859_1);
    requireSize(text);
    String[] parts = text.split("\\.", -1);
    if (parts.length != 3) {
      throw new InputException(
          "the update is not a signed, compact JWS; make it with saccade ota sign");
    }
    JsonObject header = JsonObject.parse(decode(parts[0], "header"), "the header");
    if (!ALG_NAMES.contains(header.text("alg"))) {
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
      Signature verifier = Signature.getInstance(Keys.ALGORITHM);
      verifier.initVerify(key);
      verifier.update(signed);
      return verifier.verify(signature);
    } catch (GeneralSecurityException _) {
      return false;
    }
  }
}
