package dev.saccade.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A board behind the installed {@code ssh}. MQTT comes back through the same connection, so the
 * rig's broker never listens beyond loopback.
 */
final class SshTarget implements Target {
  private static final Duration BOOT_TIME = Duration.ofMinutes(3);
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final int CLOCK_PROBES = 8;

  /** The first value of an option wins, so these come after the user's. */
  private static final List<String> OPTIONS =
      List.of(
          "-T",
          "-oBatchMode=yes",
          "-oConnectTimeout=10",
          "-oServerAliveInterval=5",
          "-oExitOnForwardFailure=yes",
          "-oLogLevel=INFO",
          "-oControlPath=none");

  private final Bench.Board board;
  private String folder = "";
  private boolean booting;

  SshTarget(Bench.Board board) {
    this.board = board;
  }

  @Override
  public void install(Path firmware, Path local) throws IOException, InterruptedException {
    try (Shell shell = new Shell(board.destination(), ssh(List.of(), "sh"))) {
      shell.run("true");
      // Unlike /tmp, this is on the disk, and outlasts a power cycle.
      folder = shell.run("mktemp -d /var/tmp/saccade-hil.XXXXXXXX").lines().toList().getLast();
      shell.run("mkdir " + Shell.quote(folder + "/firmware"));
      copy(firmware, folder + "/firmware");
      copy(local, folder);
      if (board.powerCommand() != null) {
        shell.run("sync");
      }
    }
  }

  /** A build's {@code cache} holds a large class archive that suits only this machine's Java. */
  private void copy(Path from, String to) throws IOException, InterruptedException {
    List<Process> pipeline =
        ProcessBuilder.startPipeline(
            List.of(
                new ProcessBuilder(
                        "tar", "-C", from.toString(), "--exclude=./cache", "-chf", "-", ".")
                    .redirectError(ProcessBuilder.Redirect.INHERIT),
                new ProcessBuilder(ssh(List.of(), "tar -C " + Shell.quote(to) + " -xomf -"))
                    .redirectErrorStream(true)));
    String printed = new String(pipeline.getLast().getInputStream().readAllBytes(), UTF_8);
    if (pipeline.getLast().waitFor() != 0 || pipeline.getFirst().waitFor() != 0) {
      throw new IOException(
          "cannot copy " + from + " to " + board.destination() + ": " + printed.strip());
    }
  }

  @Override
  public Login login(List<Integer> ports) throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      Shell shell =
          new Shell(
              board.destination(),
              ssh(ports.stream().map(port -> "-R127.0.0.1:0:127.0.0.1:" + port).toList(), "sh"));
      try {
        String greeting = shell.run("cd " + Shell.quote(folder));
        booting = false;
        return new Login(shell, allocated(greeting, ports), clockLead(shell));
      } catch (IOException e) {
        shell.close();
        if (!booting || System.nanoTime() - start > BOOT_TIME.toNanos()) {
          throw e;
        }
        Thread.sleep(RETRY);
      }
    }
  }

  private List<Integer> allocated(String greeting, List<Integer> ports) throws IOException {
    List<Integer> remote = new ArrayList<>();
    for (int port : ports) {
      Matcher line =
          Pattern.compile("Allocated port (\\d+) for remote forward to \\S+:" + port + "\\b")
              .matcher(greeting);
      if (!line.find()) {
        throw new IOException(
            board.destination() + " forwards no port: set AllowTcpForwarding in its sshd_config");
      }
      remote.add(Integer.valueOf(line.group(1)));
    }
    return remote;
  }

  /** From the quickest of a few round trips, so it errs by at most half of that. */
  private static double clockLead(Shell shell) throws IOException, InterruptedException {
    long quickest = Long.MAX_VALUE;
    double lead = 0;
    for (int probe = 0; probe < CLOCK_PROBES; probe++) {
      long sent = System.currentTimeMillis();
      String nanos = shell.run("date +%s%N");
      long trip = System.currentTimeMillis() - sent;
      if (!nanos.matches("\\d{1,19}")) {
        throw new IOException("the board's date command gives no nanoseconds: " + nanos);
      }
      if (trip < quickest) {
        quickest = trip;
        lead = Double.parseDouble(nanos) / 1e6 - (sent + trip / 2.0);
      }
    }
    return lead;
  }

  @Override
  public boolean cyclePower() throws IOException, InterruptedException {
    if (board.powerCommand() == null) {
      return false;
    }
    try (Shell shell = new Shell("the power switch", List.of("sh"))) {
      shell.run("sh -c " + Shell.quote(board.powerCommand()) + " </dev/null");
    }
    booting = true;
    return true;
  }

  private List<String> ssh(List<String> more, String command) {
    List<String> words = new ArrayList<>(List.of("ssh"));
    words.addAll(board.sshOptions());
    words.addAll(OPTIONS);
    words.addAll(more);
    words.addAll(List.of("--", board.destination(), command));
    return words;
  }

  @Override
  public void close() throws IOException {
    if (folder.isEmpty()) {
      return;
    }
    try (Shell shell = new Shell(board.destination(), ssh(List.of(), "sh"))) {
      shell.run("rm -rf " + Shell.quote(folder));
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
