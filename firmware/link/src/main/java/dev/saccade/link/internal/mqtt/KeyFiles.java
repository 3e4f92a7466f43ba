package dev.saccade.link.internal.mqtt;

import dev.saccade.config.InputException;
import dev.saccade.config.TextFile;
import dev.saccade.internal.Pem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads certificates and private keys from PEM files, in the forms that common tools write. */
final class KeyFiles {
  private static final int MAX_FILE_BYTES = 2 << 20;
  private static final int DER_SEQUENCE = 0x30;
  private static final int DER_OCTET_STRING = 0x04;
  private static final int DER_LONG_LENGTH = 0x80;
  private static final byte[] DER_VERSION_0 = {0x02, 0x01, 0x00};

  private KeyFiles() {}

  /** Every certificate in the file that the setting {@code key} names; at least one. */
  static List<Certificate> certificates(String key, Path file) {
    List<Certificate> found = new ArrayList<>();
    String text = TextFile.readLenient(file, MAX_FILE_BYTES);
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (Pem block : Pem.blocks(text)) {
        if (block.label().endsWith("CERTIFICATE")) {
          found.add(factory.generateCertificate(new ByteArrayInputStream(block.der())));
        }
      }
    } catch (CertificateException | IllegalArgumentException e) {
      throw new InputException(key + " " + file + " holds a damaged certificate; copy it again", e);
    }
    if (found.isEmpty()) {
      throw new InputException(
          key + " " + file + " holds no PEM certificate; give a file with BEGIN CERTIFICATE in it");
    }
    return found;
  }

  /** The private half of {@code owner}, from PKCS#8 or from OpenSSL's older RSA and EC forms. */
  static PrivateKey privateKey(Path file, PublicKey owner) {
    String name = "mqtt.key_file " + file;
    String text = TextFile.readLenient(file, MAX_FILE_BYTES);
    if (text.contains("ENCRYPTED")) {
      throw new InputException(name + " has a passphrase; remove it with: openssl pkey -in FILE");
    }
    for (Pem block : Pem.blocks(text)) {
      if (block.label().endsWith("PRIVATE KEY")) {
        try {
          boolean bare = !block.label().equals("PRIVATE KEY");
          byte[] pkcs8 = bare ? wrapAsPkcs8(block.der(), owner) : block.der();
          KeyFactory factory = KeyFactory.getInstance(owner.getAlgorithm());
          return requirePair(factory.generatePrivate(new PKCS8EncodedKeySpec(pkcs8)), owner);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
          throw new InputException(
              name + " is damaged or is not the key of mqtt.cert_file; give the matching key", e);
        }
      }
    }
    throw new InputException(name + " holds no PEM key; give a file with BEGIN PRIVATE KEY in it");
  }

  private static PrivateKey requirePair(PrivateKey key, PublicKey owner)
      throws GeneralSecurityException {
    Signature proof =
        Signature.getInstance(
            switch (owner.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> owner.getAlgorithm();
            });
    proof.initSign(key);
    proof.update(owner.getEncoded());
    byte[] signature = proof.sign();
    proof.initVerify(owner);
    proof.update(owner.getEncoded());
    if (!proof.verify(signature)) {
      throw new GeneralSecurityException("the keys are not a pair");
    }
    return key;
  }

  // RFC 5208: version, algorithm, key. The public key's encoding begins with the same algorithm.
  private static byte[] wrapAsPkcs8(byte[] bareKey, PublicKey owner) {
    byte[] info = owner.getEncoded();
    int lengthBytes = (info[1] & DER_LONG_LENGTH) == 0 ? 0 : info[1] & (DER_LONG_LENGTH - 1);
    int start = 2 + lengthBytes;
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes(DER_VERSION_0);
    body.writeBytes(Arrays.copyOfRange(info, start, start + 2 + info[start + 1]));
    body.writeBytes(der(DER_OCTET_STRING, bareKey));
    return der(DER_SEQUENCE, body.toByteArray());
  }

  private static byte[] der(int tag, byte[] content) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (content.length > 0xFF) {
      out.write(DER_LONG_LENGTH + 2);
      out.write(content.length >> 8);
    } else if (content.length >= DER_LONG_LENGTH) {
      out.write(DER_LONG_LENGTH + 1);
    }
    out.write(content.length);
    out.writeBytes(content);
    return out.toByteArray();
  }
}
