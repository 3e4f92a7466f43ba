package dev.saccade.picture.internal;

import static dev.saccade.encoder.internal.kernel.Kernels.vectorsPresent;

import dev.saccade.config.EncoderSettings.Kernels;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A step's scalar kernels and their vector twin, which give the same bytes. Vector code is a
 * hundred times slower until C2 has compiled it, so it is drilled in the background from its first
 * use, and takes over once it has timed faster. One instance serves the process.
 */
public final class Twins<K> {
  private static final Duration LIMIT = Duration.ofMinutes(10);

  /** Slow calls only queue a kernel for the compiler, so most of the time is left to that. */
  private static final int REST = 4;

  private static final int LATE_REST = 30;
  private static final Duration LATE = Duration.ofMinutes(1);

  private final K scalar;
  private final Supplier<K> vector;
  private final Consumer<K> drill;
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile K chosen;

  /**
   * Makes nothing yet.
   *
   * @param vector not called in a JVM without the Vector API
   * @param drill calls every kernel some dozens of times, on arrays of its own
   */
  public Twins(K scalar, Supplier<K> vector, Consumer<K> drill) {
    this.scalar = scalar;
    this.vector = vector;
    this.drill = drill;
    chosen = scalar;
  }

  /** Gives the kernels to use for each frame, as {@code encoder.kernels} asks. */
  public Supplier<K> by(Kernels choice) {
    if (choice == Kernels.SCALAR || !vectorsPresent()) {
      return () -> scalar;
    }
    if (choice == Kernels.VECTOR) {
      K forced = vector.get();
      return () -> forced;
    }
    return this::fastest;
  }

  private K fastest() {
    if (!started.getAndSet(true)) {
      Thread.ofPlatform().name("saccade-step-trial").daemon().start(this::race);
    }
    return chosen;
  }

  private void race() {
    K twin = vector.get();
    long start = System.nanoTime();
    long scalarNanos = Long.MAX_VALUE;
    for (long age = 0; age < LIMIT.toNanos(); age = System.nanoTime() - start) {
      scalarNanos = Math.min(scalarNanos, time(scalar));
      long vectorNanos = time(twin);
      if (vectorNanos < scalarNanos) {
        chosen = twin;
        return;
      }
      LockSupport.parkNanos((age < LATE.toNanos() ? REST : LATE_REST) * vectorNanos);
    }
  }

  private long time(K kernels) {
    long start = System.nanoTime();
    drill.accept(kernels);
    return System.nanoTime() - start;
  }
}
