package dev.saccade.network.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The installed Mosquitto on a free loopback port. It keeps no state across a restart. */
public class LoopbackBroker implements AutoCloseable {
  // Below the ephemeral range, so that no outgoing connection takes the port during a restart.
  private static final int FIRST_PORT = 20_000;
  private static final int LAST_PORT = 32_000;
  private static final int PORT_ATTEMPTS = 20;
  private static final Duration START_LIMIT = Duration.ofMinutes(1);
  private static final Duration POLL = Duration.ofMillis(10);

  private final Path folder;
  private final int port;
  private @Nullable Thread reaper;
  private @Nullable Process process;

  protected LoopbackBroker() throws IOException {
    port = freePort();
    folder = Files.createTempDirectory("mosquitto");
  }

  /** Starts a broker that lets anyone in. */
  public static LoopbackBroker start() throws IOException {
    LoopbackBroker broker = new LoopbackBroker();
    broker.open(List.of("allow_anonymous true"));
    return broker;
  }

  /** Where files that the settings name may go. It goes when the broker closes. */
  protected final Path folder() {
    return folder;
  }

  /** Starts with these lines of mosquitto.conf, and returns once it listens. */
  protected final void open(List<String> lines) throws IOException {
    reaper = new Thread(this::stop, "mosquitto-reaper");
    Runtime.getRuntime().addShutdownHook(reaper);
    List<String> conf = new ArrayList<>();
    // Started by root, it would otherwise become a user who cannot read these files.
    conf.add("user " + System.getProperty("user.name"));
    conf.add("listener " + port + " 127.0.0.1");
    conf.addAll(lines);
    try {
      Files.write(folder.resolve("conf"), conf);
      restart();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  public int port() {
    return port;
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  /** What the broker has logged since it last started. */
  public String log() {
    try {
      return new String(Files.readAllBytes(folder.resolve("log")), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills the broker, as a crash would: it sends no last wills. */
  public synchronized void stop() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  /** Stops the broker if it runs, and starts it on the same port. */
  public synchronized void restart() throws IOException {
    stop();
    String program = Files.exists(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/" : "";
    Process started =
        new ProcessBuilder(program + "mosquitto", "-c", folder.resolve("conf").toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    process = started;
    long start = System.nanoTime();
    while (!log().contains(" running")) {
      if (!started.isAlive() || System.nanoTime() - start > START_LIMIT.toNanos()) {
        throw new IOException("Mosquitto did not start: " + log().strip());
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  @Override
  public void close() throws IOException {
    stop();
    if (reaper != null) {
      Runtime.getRuntime().removeShutdownHook(reaper);
    }
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static int freePort() throws IOException {
    for (int attempt = 1; ; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, LAST_PORT);
      try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return free.getLocalPort();
      } catch (IOException taken) {
        if (attempt == PORT_ATTEMPTS) {
          throw taken;
        }
      }
    }
  }
}
