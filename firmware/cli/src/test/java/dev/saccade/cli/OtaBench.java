package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * An operator's desk and simulated cameras, on a Mosquitto of their own. {@code -Dbroker=URL} names
 * another broker, such as the one that hil-tests/rabbitmq/run starts.
 */
abstract class OtaBench {
  private static final String GIVEN_BROKER = System.getProperty("broker");

  @TempDir Path folder;
  SimulatedCameras cameras;
  Connection desk;
  String url;

  private final Set<String> usedTopics = ConcurrentHashMap.newKeySet();
  private Mosquitto broker;

  @BeforeEach
  void start() throws IOException {
    assertEquals(0, Invocation.of("ota", "keygen", folder.resolve("fleet")).exit());
    broker = GIVEN_BROKER == null ? Mosquitto.builder().line("set_tcp_nodelay true").start() : null;
    url = broker == null ? GIVEN_BROKER : broker.url();
    desk = Connection.open(Settings.of("mqtt.url=" + url).mqtt(), Connection.uniqueId("desk"));
    if (broker == null) {
      desk.subscribe("saccade/#", message -> usedTopics.add(message.topic()));
    }
    assertTrue(desk.awaitConnected(Duration.ofMinutes(1)));
    cameras = new SimulatedCameras(folder, url);
  }

  @AfterEach
  void stop() throws IOException {
    cameras.close();
    Set.copyOf(usedTopics)
        .forEach(topic -> desk.publish(topic, new byte[0], Delivery.RETAINED).join());
    desk.close();
    if (broker != null) {
      broker.close();
    }
  }

  Path sign(long version, String toml, String... options) throws IOException {
    Path overlay = Files.writeString(folder.resolve("overlay.toml"), toml);
    Path update = folder.resolve(version + ".jws");
    Stream<Object> usual =
        Stream.of(
            "ota",
            "sign",
            overlay,
            "--key",
            folder.resolve("fleet.key"),
            "--version",
            version,
            "-o",
            update);
    Invocation signed = Invocation.of(Stream.concat(usual, Stream.of(options)).toArray());
    assertEquals(0, signed.exit(), signed.err());
    return update;
  }

  /** Runs an {@code ota} command on the broker. */
  Invocation ota(Object... arguments) {
    return Invocation.of(
        Stream.of(Stream.of("ota"), Stream.of(arguments), Stream.of("--broker", url))
            .flatMap(part -> part)
            .toArray());
  }

  /** Asserts the exit code, and the table's rows with single spaces between their cells. */
  static void assertRows(Invocation run, int exit, String... patterns) {
    assertLinesMatch(
        Stream.of(patterns),
        run.out().lines().skip(1).map(line -> line.replaceAll(" +", " ")),
        run.err());
    assertEquals(exit, run.exit(), run.err());
  }
}
