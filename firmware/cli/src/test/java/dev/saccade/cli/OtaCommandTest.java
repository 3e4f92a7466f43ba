package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Mosquitto;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.Update;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtaCommandTest {
  @TempDir Path folder;

  private Path key;
  private Path overlay;
  private Path update;

  @BeforeEach
  void makeKey() throws IOException {
    assertEquals(0, Invocation.of("ota", "keygen", folder.resolve("fleet")).exit());
    key = folder.resolve("fleet.key");
    overlay = Files.writeString(folder.resolve("overlay.toml"), "\ufeff[encoder]\r\nqp = 30\r\n");
    update = folder.resolve("update.jws");
  }

  @Test
  void whatIsSignedVerifiesUnderThePublicKey() {
    assertEquals(0, sign(update).exit());
    assertEquals(
        new Update(7, List.of("a", "b"), "[encoder]\nqp = 30\n"),
        Envelope.read(update).verify(SigningKeys.readPublic(List.of(folder.resolve("fleet.pub")))));
  }

  @Test
  void aMistakeDestroysNoFile() throws IOException {
    String secret = Files.readString(key);
    Invocation.of("ota", "keygen", folder.resolve("fleet")).assertRefused("never replaced");
    sign(key).assertRefused("is an input");
    assertEquals(secret, Files.readString(key));
    Path next = folder.resolve("fleet.pub");
    Invocation.of(
            "ota",
            "sign",
            overlay,
            "--key",
            key,
            "--version=7",
            "--device=a",
            "--rotate-to",
            next,
            "-o",
            next)
        .assertRefused("is an input");

    Files.writeString(update, "old");
    Files.writeString(overlay, "[device]\nid = 'x'");
    sign(update).assertRefused("overlay.toml line 2: an update cannot set device.id");
    assertEquals("old", Files.readString(update));
  }

  @Test
  void aBadPushIsRefusedBeforeItConnects() {
    Invocation.of("ota", "push", overlay).assertRefused("not a signed");
    sign(update);
    Invocation.of("ota", "push", update, "--stages", "1,101%").assertRefused("no share");
  }

  @Test
  void aLayerThatCannotBeMeantIsNotSigned() {
    Function<String, Invocation> sign =
        options ->
            Invocation.of(
                Stream.concat(
                        Stream.of("ota", "sign", overlay, "--key", key, "--version=1"),
                        Stream.of(options.split(" ", -1)))
                    .toArray());
    sign.apply("--layer=site").assertRefused("unknown layer \"site\"");
    sign.apply("--layer=group").assertRefused("--group NAME");
    sign.apply("--layer=fleet --group=north").assertRefused("--layer group");
    sign.apply("--layer=group --group=a/b").assertRefused("a group's name must be");
    sign.apply("--layer=device").assertRefused("--device ID");
    sign.apply("--layer=device --device=*").assertRefused("every device's own");
  }

  @Test
  void aFullDiskIsAFailureAndAMissingFolderIsBadUsage() {
    Invocation full = sign(Path.of("/dev/full"));
    assertEquals(1, full.exit());
    assertTrue(full.err().startsWith("saccade: cannot write /dev/full: No space"), full.err());
    sign(folder.resolve("absent/update.jws")).assertRefused("choose a writable place");
  }

  @Test
  void aRefusedLoginIsBadSettingsHereAsInReceive() throws IOException {
    sign(update);
    try (Mosquitto broker = Mosquitto.builder().user("ann", "secret").start()) {
      String url = "--broker=" + broker.url();
      String cause = "refused the user name or password";
      Invocation.of("ota", "status", url).assertRefused(cause);
      Invocation.of("ota", "push", update, url).assertRefused(cause);
      Invocation.of("receive", "--device=a", "-o", folder.resolve("a.264"), "--duration=60", url)
          .assertRefused(cause);
    }
  }

  private Invocation sign(Path output) {
    return Invocation.of(
        "ota", "sign", overlay, "--key", key, "--version", 7, "--device", "a,b", "-o", output);
  }
}
