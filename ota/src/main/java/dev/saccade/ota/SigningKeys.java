package dev.saccade.ota;

import static dev.saccade.ota.internal.Keys.ALGORITHM;
import static dev.saccade.ota.internal.Keys.MAKE_ONE;
import static dev.saccade.ota.internal.Keys.PRIVATE;
import static dev.saccade.ota.internal.Keys.PUBLIC;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.InputException;
import dev.saccade.config.TextFile;
import dev.saccade.internal.Pem;
import dev.saccade.internal.WriteFailure;
import dev.saccade.ota.internal.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;

/** Ed25519 keys in the PEM forms that OpenSSL writes: PKCS #8 and SubjectPublicKeyInfo. */
public final class SigningKeys {
  private static final int MAX_FILE_BYTES = 64 * 1024;

  private SigningKeys() {}

  public static KeyPair generate() {
    try {
      return KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Writes a new pair and returns its public half. It never replaces a file. */
  public static PublicKey generate(Path privateFile, Path publicFile) {
    for (Path file : List.of(privateFile, publicFile)) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new InputException(
            file + " exists, and a key is never replaced; choose another name");
      }
    }
    KeyPair pair = generate();
    try (AtomicFile shared = AtomicFile.create(publicFile)) {
      shared.stream().write(toPem(pair.getPublic()).getBytes(US_ASCII));
      byte[] secret = Pem.write(PRIVATE, pair.getPrivate().getEncoded()).getBytes(US_ASCII);
      AtomicFile.writePrivate(privateFile, secret, Disk.REAL);
      shared.commit();
    } catch (IOException e) {
      throw WriteFailure.orBadPlace(privateFile, e, InputException::cannotWrite);
    }
    return pair.getPublic();
  }

  public static PrivateKey readPrivate(Path file) {
    String text = TextFile.readLenient(file, MAX_FILE_BYTES);
    if (text.contains("BEGIN ENCRYPTED")) {
      throw new InputException(file + " is encrypted; pass it as <(openssl pkey -in FILE)");
    }
    List<Pem> blocks = Pem.blocks(text, PRIVATE);
    if (blocks.isEmpty()) {
      throw new InputException(file + " holds no PEM private key" + MAKE_ONE);
    }
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePrivate(new PKCS8EncodedKeySpec(blocks.getFirst().der()));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new InputException(file + " is not an Ed25519 key" + MAKE_ONE, e);
    }
  }

  /** Every key of every file. */
  public static List<PublicKey> readPublic(List<Path> files) {
    return files.stream()
        .flatMap(file ->
            Keys.parsePublic(TextFile.readLenient(file, MAX_FILE_BYTES), file.toString()).stream())
        .toList();
  }

  public static String toPem(PublicKey key) {
    return Pem.write(PUBLIC, key.getEncoded());
  }

  /** The first 16 hex digits of the SHA-256 of the key's DER form. */
  public static String fingerprint(PublicKey key) {
    return Keys.fingerprint(key.getEncoded());
  }
}
