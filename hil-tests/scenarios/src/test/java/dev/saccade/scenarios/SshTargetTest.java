package dev.saccade.scenarios;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SshTargetTest {
  private static final Path REPEATABLE = RigRun.SCENARIOS.resolve("repeatable.toml");

  @TempDir Path folder;
  private Sshd sshd;

  @BeforeEach
  void start() throws IOException, InterruptedException {
    sshd = new Sshd(folder);
  }

  @AfterEach
  void stop() {
    sshd.close();
  }

  @Test
  void oneScenarioGivesTheSameBytesHereAndOverSsh() throws Exception {
    RigRun desk = RigRun.of(REPEATABLE, RigRun.FIRMWARE, folder.resolve("desk"));
    RigRun board = overSsh(REPEATABLE);

    assertEquals(0, desk.status(), desk.story());
    assertEquals(0, board.status(), board.story());
    byte[] stream = Files.readAllBytes(desk.file("stream.264"));
    assertArrayEquals(stream, Files.readAllBytes(board.file("stream.264")));
    String hash = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(stream));
    assertEquals(hash, board.measured("stream_hash"));
    assertTrue(Files.readString(board.file("firmware.log")).contains("127.0.0.1"), board.story());
  }

  /** The switch kills all that this test's own server has started: the login and the firmware. */
  @Test
  void afterAPowerCycleTheRigLogsInAgainAndVideoReturns() throws IOException {
    Path scenario = RigRun.SCENARIOS.resolve("power-cycle.toml");
    Path victims = folder.resolve("victims");
    String powerSwitch =
        """
        below() { for child in $(cat /proc/$1/task/*/children); do echo $child; below $child; done; }
        below %d >'%s'; kill -KILL $(cat '%2$s'); true
        """
            .formatted(sshd.pid(), victims);
    RigRun run = overSsh(scenario, "--power-command", powerSwitch);

    assertEquals(0, run.status(), run.story());
    assertTrue(Files.readAllLines(victims).size() >= 3);
    assertTrue(run.measured("recovery_s") instanceof Number);
  }

  @Test
  void aBoardThatRefusesTheLoginIsOneLineWithTheReason() {
    RigRun run = overSsh(REPEATABLE, "--ssh-option", "PubkeyAuthentication=no");

    assertEquals(1, run.status());
    assertEquals(1, run.errors().lines().count());
    assertTrue(run.errors().contains("Permission denied"), run.errors());
  }

  private RigRun overSsh(Path scenario, String... more) {
    Stream<String> ssh = Stream.of("--ssh", Sshd.HOST, "--ssh-config", sshd.clientConfig() + "");
    String[] options = Stream.concat(ssh, Stream.of(more)).toArray(String[]::new);
    return RigRun.of(scenario, RigRun.FIRMWARE, folder.resolve("board"), options);
  }
}
