package dev.saccade.ota.internal;

import dev.saccade.config.InputException;
import dev.saccade.internal.Pem;
import dev.saccade.ota.SigningKeys;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Public keys as text, and the fingerprints that name keys, updates and stored files. */
public final class Keys {
  public static final String ALGORITHM = "Ed25519";
  public static final String PUBLIC = "PUBLIC KEY";
  public static final String PRIVATE = "PRIVATE KEY";
  public static final String MAKE_ONE = "; make one with saccade ota keygen";

  private static final int FINGERPRINT_BYTES = 8;

  private Keys() {}

  /** Every key of a PEM text that errors call {@code name}. */
  public static List<PublicKey> parsePublic(String text, String name) {
    if (text.contains(PRIVATE)) {
      throw new InputException(
          name + " holds a private key; give its public half (openssl pkey -pubout)");
    }
    List<PublicKey> keys = new ArrayList<>();
    for (Pem block : Pem.blocks(text, PUBLIC)) {
      try {
        PublicKey key =
            KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(block.der()));
        // Only this checks that the key is a point of the curve.
        Signature.getInstance(ALGORITHM).initVerify(key);
        keys.add(key);
      } catch (GeneralSecurityException | RuntimeException e) {
        throw new InputException(name + " is not an Ed25519 public key" + MAKE_ONE, e);
      }
    }
    if (keys.isEmpty()) {
      throw new InputException(name + " holds no PEM public key" + MAKE_ONE);
    }
    return keys;
  }

  static List<PublicKey> fromPems(List<String> pems) {
    return pems.stream().flatMap(pem -> parsePublic(pem, "trusted_keys").stream()).toList();
  }

  static List<String> toPems(List<PublicKey> keys) {
    return keys.stream().map(SigningKeys::toPem).toList();
  }

  static List<String> fingerprints(List<PublicKey> keys) {
    return keys.stream().map(SigningKeys::fingerprint).distinct().sorted().toList();
  }

  /** The first 16 hex digits of the SHA-256. */
  public static String fingerprint(byte[] bytes) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, FINGERPRINT_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
