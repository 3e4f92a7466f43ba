package dev.saccade.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** The installed OpenSSH server on a free loopback port, with keys of its own. */
final class Sshd implements AutoCloseable {
  /** The name under which {@link #clientConfig} knows it. */
  static final String HOST = "board";

  private final Path folder;
  private final Process process;

  Sshd(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    for (String key : new String[] {"host", "user"}) {
      String file = folder.resolve(key).toString();
      Process keygen = new ProcessBuilder("ssh-keygen", "-qted25519", "-N", "", "-f", file).start();
      assertEquals(0, keygen.waitFor());
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    configure(port);
    if (System.getProperty("user.name").equals("root")) {
      // Root's sshd needs it, and only the system's service would have made it.
      Files.createDirectories(Path.of("/run/sshd"));
    }
    process =
        new ProcessBuilder("/usr/sbin/sshd", "-D", "-e", "-f", folder + "/sshd_config")
            .redirectError(folder.resolve("log").toFile())
            .start();
    Await.until("sshd listens", () -> !process.isAlive() || log().contains("listening"));
    assertTrue(process.isAlive(), log());
  }

  private void configure(int port) throws IOException {
    Files.writeString(
        folder.resolve("sshd_config"),
        """
        ListenAddress 127.0.0.1:%d
        HostKey "%2$s/host"
        AuthorizedKeysFile "%2$s/user.pub"
        AuthenticationMethods publickey
        PidFile none
        StrictModes no
        SetEnv "JAVA_HOME=%3$s" "HOME=%2$s"
        """
            .formatted(port, folder, System.getProperty("java.home")));
    String hostKey = Files.readString(folder.resolve("host.pub"));
    Files.writeString(folder.resolve("known_hosts"), "[127.0.0.1]:" + port + " " + hostKey);
    Files.writeString(
        clientConfig(),
        """
        Host %s
          HostName 127.0.0.1
          Port %d
          IdentityFile "%3$s/user"
          IdentitiesOnly yes
          IdentityAgent none
          UserKnownHostsFile "%3$s/known_hosts"
        """
            .formatted(HOST, port, folder));
  }

  Path clientConfig() {
    return folder.resolve("ssh_config");
  }

  long pid() {
    return process.pid();
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
