package dev.saccade.link;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.fixtures.Await;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** Keeps what a receiver hands on, with each unit's age on arrival. */
public final class Collector implements VideoListener {
  /** A unit, and when it came. */
  record Arrival(VideoUnit unit, long nanos) {
    Duration age() {
      return Duration.ofNanos(nanos - unit.info().captureNanos());
    }
  }

  private final List<Arrival> arrivals = new ArrayList<>();
  public final List<Loss> losses = new CopyOnWriteArrayList<>();

  @Override
  public synchronized void onUnit(VideoUnit unit) {
    arrivals.add(new Arrival(unit, System.nanoTime()));
  }

  @Override
  public void onLoss(Loss loss) {
    losses.add(loss);
  }

  synchronized List<Arrival> arrivals() {
    return List.copyOf(arrivals);
  }

  public List<VideoUnit> units() {
    return arrivals().stream().map(Arrival::unit).toList();
  }

  List<Long> sequences() {
    return units().stream().map(VideoUnit::sequence).toList();
  }

  /** Waits for that many units captured from now on, and returns the wait for the first. */
  Duration awaitFresh(int count) {
    long start = System.nanoTime();
    Supplier<List<Arrival>> fresh =
        () -> arrivals().stream().filter(a -> a.unit().info().captureNanos() > start).toList();
    Await.until(count + " fresh frames arrive", () -> fresh.get().size() >= count);
    return Duration.ofNanos(fresh.get().getFirst().nanos() - start);
  }

  void assertAllDecode() throws IOException {
    List<VideoUnit> units = units();
    assertEquals(units.size(), Film.decodedFrames(Samples.join(units)));
  }
}
