package dev.saccade.link;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.FaultProxy;
import dev.saccade.fixtures.Heap;
import dev.saccade.fixtures.Mosquitto;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** It counts the whole process's threads, descriptors and heap, so nothing runs beside it. */
@Isolated
class LeakTest {
  private static final int ROUNDS = 40;

  @Test
  void aBrokerThatAcceptsAndDropsAgainAndAgainLeaksNothing() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        FaultProxy link = FaultProxy.to(broker.port());
        Connection connection =
            Connection.open(Samples.mqtt(link.url()), "flapping", null, Duration.ofMillis(2))) {
      connection.subscribe("a", _ -> {});
      connection.keep("b", new byte[100_000]);
      flap(link, connection, 5);
      long threads = threads();
      long descriptors = descriptors();
      long heap = Heap.live();

      flap(link, connection, ROUNDS);
      Await.until("no thread is left over", () -> threads() <= threads);
      Await.until("no descriptor is left over", () -> descriptors() <= descriptors);
      // A session that leaked would hold 16 KB of buffers, and most also the kept message.
      Await.until("the heap is as it was", () -> Heap.live() - heap < ROUNDS * 8000L);
    }
  }

  /** Drops connections before the login, and then after it. */
  private static void flap(FaultProxy link, Connection connection, int rounds) {
    int goal = link.accepted() + rounds;
    link.acceptAndDrop();
    Await.until(
        "it has tried often", () -> link.accepted() >= goal && !connection.state().connected());
    link.heal();
    for (int round = 0; round < rounds / 2; round++) {
      assertTrue(connection.awaitConnected(Samples.PATIENCE));
      int connects = connection.state().connects();
      link.dropConnections();
      Await.until("it is back", () -> connection.state().connects() > connects);
    }
  }

  private static long threads() {
    return Thread.getAllStackTraces().keySet().size();
  }

  private static long descriptors() {
    return Path.of("/proc/self/fd").toFile().list().length;
  }
}
