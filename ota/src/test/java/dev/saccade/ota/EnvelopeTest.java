package dev.saccade.ota;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class EnvelopeTest {
  private static final List<PublicKey> TRUSTED = List.of(Bench.KEY.getPublic());

  @TempDir Path folder;

  @Test
  void anyUpdateComesBackAsItWasSigned() {
    Random random = new Random(1);
    for (int run = 0; run < 100; run++) {
      int[] text =
          random
              .ints(random.nextInt(200), 0, random.nextBoolean() ? 128 : 0x20000)
              .filter(c -> c < 0xD800 || c > 0xDFFF)
              .toArray();
      Update update =
          new Update(
              random.nextLong(1, 1L << 53),
              List.of("d" + run, "*"),
              new String(text, 0, text.length),
              Optional.of(TRUSTED).filter(_ -> random.nextBoolean()));
      assertEquals(
          update,
          Envelope.of(Envelope.sign(update, Bench.KEY.getPrivate()).bytes()).verify(TRUSTED));
    }
  }

  @Test
  void noChangedOrCutEnvelopeIsAccepted() {
    Random random = new Random(2);
    byte[] good = Bench.bitrate(7, 800);
    for (int at = 0; at < good.length; at++) {
      byte[] cut = Arrays.copyOf(good, at);
      assertThrows(InputException.class, () -> Envelope.of(cut).verify(TRUSTED));
      for (int flip : new int[] {1, 2, random.nextInt(1, 256)}) {
        byte[] changed = good.clone();
        changed[at] ^= (byte) flip;
        assertThrows(
            InputException.class, () -> Envelope.of(changed).verify(TRUSTED), "byte " + at);
      }
    }
  }

  @Test
  void aDamagedPayloadIsAnUpdateOrOneShortLine() {
    Random random = new Random(3);
    Update sound = new Update(7, List.of("a"), "x = 1", Optional.of(TRUSTED));
    String jws = new String(Envelope.sign(sound, Bench.KEY.getPrivate()).bytes(), UTF_8);
    String[] parts = jws.split("\\.", -1);
    String good = new String(Base64.getUrlDecoder().decode(parts[1]), UTF_8);
    List<String> pieces =
        List.of(
            "[", "]", "{", "}", ":", ",", "\"", "\\", "\\u", "null", "-", "1e999", "0", "A", "=",
            "\0", "é", "");
    int accepted = 0;
    for (int run = 0; run < 3000; run++) {
      StringBuilder payload = new StringBuilder(good);
      for (int edit = random.nextInt(1, 3); edit > 0; edit--) {
        int at = random.nextInt(payload.length());
        payload.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
      }
      try {
        String damaged = jws.replace(parts[1], Bench.base64(payload.toString().getBytes(UTF_8)));
        Update update = Envelope.of(damaged.getBytes(UTF_8)).unverified();
        assertEquals(update, Envelope.sign(update, Bench.KEY.getPrivate()).unverified());
        accepted++;
      } catch (InputException e) {
        assertTrue(e.getMessage().matches("\\P{Cntrl}{10,400}"), e.getMessage());
      }
    }
    assertTrue(accepted > 50 && accepted < 2000, "both outcomes occur: " + accepted);
  }

  @Test
  void opensslReadsOurKeysAndVerifiesOurSignature() throws Exception {
    Path secret = folder.resolve("a.key");
    SigningKeys.generate(secret, folder.resolve("a.pub"));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)));
    assertEquals(Files.readString(folder.resolve("a.pub")), openssl("pkey -in a.key -pubout"));

    String jws =
        new String(
            Envelope.sign(new Update(1, List.of("*"), ""), SigningKeys.readPrivate(secret)).bytes(),
            UTF_8);
    Files.writeString(folder.resolve("signed"), jws.substring(0, jws.lastIndexOf('.')));
    Files.write(
        folder.resolve("sig"),
        Base64.getUrlDecoder().decode(jws.substring(jws.lastIndexOf('.') + 1)));
    assertTrue(
        openssl("pkeyutl -verify -pubin -inkey a.pub -rawin -in signed -sigfile sig")
            .contains("Verified Successfully"));
  }

  @Test
  void theWrongKindOfKeyIsNamed() throws Exception {
    openssl("genpkey -algorithm ed448 -out other.key");
    openssl("pkey -in other.key -pubout -out other.pub");
    Path secret = folder.resolve("other.key");
    Path shared = folder.resolve("other.pub");
    assertRefused("not an Ed25519 key", () -> SigningKeys.readPrivate(secret));
    assertRefused("not an Ed25519 public key", () -> SigningKeys.readPublic(List.of(shared)));
    assertRefused("holds a private key", () -> SigningKeys.readPublic(List.of(secret)));
    assertRefused("holds no PEM private key", () -> SigningKeys.readPrivate(shared));
    assertRefused("never replaced", () -> SigningKeys.generate(secret, folder.resolve("new.pub")));
  }

  private static void assertRefused(String reason, Executable action) {
    String message = assertThrows(InputException.class, action).getMessage();
    assertTrue(message.contains(reason), message);
  }

  private String openssl(String arguments) throws Exception {
    Process process =
        new ProcessBuilder(("openssl " + arguments).split(" "))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
