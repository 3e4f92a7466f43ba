package dev.saccade.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.fixtures.Await;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands where systemd would, on a Unix datagram socket. Perl is on every Debian system. */
final class DatagramListener implements AutoCloseable {
  private static final String SCRIPT =
      """
      use Socket; $| = 1;
      socket(my $s, AF_UNIX, SOCK_DGRAM, 0) or die $!;
      bind($s, pack_sockaddr_un($ARGV[0])) or die $!;
      while (defined recv($s, my $text, 4096, 0)) { print "$text\\n" }
      """;

  final List<String> messages = new CopyOnWriteArrayList<>();
  private final Process perl;

  DatagramListener(Path socket) throws IOException {
    perl = new ProcessBuilder("perl", "-e", SCRIPT, socket.toString()).start();
    Thread.ofPlatform().daemon().start(this::collect);
    Await.until("the socket is bound", () -> Files.exists(socket));
  }

  private void collect() {
    try (BufferedReader lines = perl.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        messages.add(line);
      }
    } catch (IOException closed) {
      messages.add(closed.toString());
    }
  }

  @Override
  public void close() {
    perl.destroyForcibly();
  }
}
