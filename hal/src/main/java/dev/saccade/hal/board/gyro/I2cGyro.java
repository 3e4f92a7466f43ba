package dev.saccade.hal.board.gyro;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.MonotonicClock;
import dev.saccade.hal.internal.SampleRing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** A gyro chip, polled by a thread of its own so that a slow bus never holds up a frame. */
public final class I2cGyro implements Gyro {
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(1);

  private final I2cBus bus;
  private final Chip chip;
  private final FifoReader reader;
  private final SampleRing samples = new SampleRing();
  private final Thread poller =
      Thread.ofPlatform().daemon().name("gyro-poller").unstarted(this::poll);
  private volatile boolean closed;
  private volatile @Nullable Exception failure;

  private I2cGyro(I2cBus bus, Chip chip, FifoReader reader) {
    this.bus = bus;
    this.chip = chip;
    this.reader = reader;
  }

  /** Starts the first gyro that answers. It takes over the bus, and closes it if there is none. */
  public static Optional<Gyro> open(I2cBus bus, int rangeDps) throws IOException {
    Chip chip = ChipFinder.find(bus).orElse(null);
    if (chip == null) {
      bus.close();
      return Optional.empty();
    }
    try {
      I2cGyro gyro = new I2cGyro(bus, chip, new FifoReader(chip, rangeDps, MonotonicClock.SYSTEM));
      gyro.poller.start();
      return Optional.of(gyro);
    } catch (IOException e) {
      bus.close();
      throw new IOException(
          "the gyro "
              + chip.name
              + " did not start ("
              + e.getMessage()
              + "): check its wires and power",
          e);
    }
  }

  /** When {@link #open} finds no gyro: what else holds or answers at its addresses, if anything. */
  public static Optional<String> obstacles(I2cBus bus, int busNumber) {
    List<String> found = ChipFinder.obstacles(bus, Path.of("/sys/bus/i2c/devices"), busNumber);
    return found.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", found));
  }

  @Override
  public int drain(Sink sink) throws IOException {
    int count = samples.drain(sink);
    Exception fault = failure;
    if (count == 0 && fault != null) {
      throw new IOException(fault.getMessage(), fault);
    }
    return count;
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(poller);
    try {
      if (!poller.join(CLOSE_WAIT)) {
        Logger.warn("The I2C bus hangs; the gyro {} will be let go when it answers", chip.name);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The chip and its address. */
  @Override
  public String toString() {
    return chip.name;
  }

  private void poll() {
    try (bus) {
      while (!closed) {
        reader.poll(samples);
        LockSupport.parkNanos(reader.nextPauseNanos());
      }
      chip.powerDown();
    } catch (IOException | RuntimeException e) {
      failure = e;
    }
  }
}
