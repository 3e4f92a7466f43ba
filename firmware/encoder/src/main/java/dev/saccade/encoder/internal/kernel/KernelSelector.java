package dev.saccade.encoder.internal.kernel;

import dev.saccade.encoder.KernelChoice;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets the vector kernels compiled, and keeps each family only once it has timed faster than its
 * scalar twin. Until C2 has compiled it, vector code is a hundred times slower than scalar code,
 * and on some machines it never is. The twins give the same bytes, so a stream may change over
 * midway.
 */
public final class KernelSelector {
  private static final Kernels SCALAR = Kernels.scalar();
  private static final boolean HAS_VECTORS = Kernels.vectorsPresent();
  private static final String NO_VECTORS =
      "the JVM was started without --add-modules jdk.incubator.vector";

  private static volatile Kernels chosen = SCALAR;

  private KernelSelector() {}

  /** The kernels to use now. */
  public static Kernels current(KernelChoice choice) {
    if (choice == KernelChoice.VECTOR && !HAS_VECTORS) {
      throw new IllegalArgumentException("vector kernels cannot run: " + NO_VECTORS);
    }
    if (choice == KernelChoice.SCALAR || !HAS_VECTORS) {
      return SCALAR;
    }
    return choice == KernelChoice.VECTOR ? Trial.VECTOR : chosen;
  }

  /** Starts the trial, unless it has begun or has nothing to choose. */
  public static void start(KernelChoice choice) {
    if (choice != KernelChoice.SCALAR && HAS_VECTORS) {
      Trial.await(0);
    }
  }

  /** Waits for the trial to end, and describes the choice. */
  public static String await(KernelChoice choice) {
    if (choice != KernelChoice.SCALAR && HAS_VECTORS) {
      Trial.await(2 * Trial.LIMIT_NANOS);
    }
    return describe(choice);
  }

  /** The choice as it stands. */
  private static String describe(KernelChoice choice) {
    Kernels kernels = current(choice);
    String families =
        "metrics "
            + name(kernels.metrics(), SCALAR.metrics())
            + ", interpolation "
            + name(kernels.interpolation(), SCALAR.interpolation())
            + ", transforms "
            + name(kernels.transforms(), SCALAR.transforms())
            + ", deblocking "
            + name(kernels.edgeFilters(), SCALAR.edgeFilters());
    return HAS_VECTORS ? families : families + " (" + NO_VECTORS + ")";
  }

  @SuppressWarnings("ReferenceEquality")
  private static String name(Object family, Object scalar) {
    return family == scalar ? "scalar" : "vector";
  }

  /** Runs once for the process, from when it is first touched. */
  private static final class Trial {
    static final long STARTED = System.nanoTime();

    /** Rounds with no rest, after which each kernel has run often enough to be compiled. */
    static final int EAGER_ROUNDS = 12;

    /** Then the rest is so many times a round; and past the limit, on a busy board, longer. */
    static final int REST = 2;

    static final int LATE_REST = 30;

    /** Nobody waits for the trial past the limit, but it goes on until the last. */
    static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(60);

    static final long LAST_NANOS = TimeUnit.MINUTES.toNanos(10);
    static final Kernels VECTOR = Kernels.vector();
    static final CountDownLatch DONE = new CountDownLatch(1);

    static {
      Thread.ofPlatform().name("kernel-trial").daemon().start(Trial::run);
    }

    static void await(long nanos) {
      try {
        DONE.await(nanos, TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
    private static void run() {
      Drill drill = new Drill();
      Race metrics = new Race(drill.of(SCALAR.metrics()), drill.of(VECTOR.metrics()));
      Race interpolation =
          new Race(drill.of(SCALAR.interpolation()), drill.of(VECTOR.interpolation()));
      Race transforms = new Race(drill.of(SCALAR.transforms()), drill.of(VECTOR.transforms()));
      Race edges = new Race(drill.of(SCALAR.edgeFilters()), drill.of(VECTOR.edgeFilters()));
      for (int round = 0;
          !chosen.equals(VECTOR) && System.nanoTime() - STARTED < LAST_NANOS;
          round++) {
        long roundStart = System.nanoTime();
        chosen =
            new Kernels(
                (metrics.vectorWins() ? VECTOR : SCALAR).metrics(),
                (interpolation.vectorWins() ? VECTOR : SCALAR).interpolation(),
                (transforms.vectorWins() ? VECTOR : SCALAR).transforms(),
                (edges.vectorWins() ? VECTOR : SCALAR).edgeFilters());
        long now = System.nanoTime();
        if (now - STARTED > LIMIT_NANOS) {
          DONE.countDown();
          LockSupport.parkNanos(LATE_REST * (now - roundStart));
        } else if (round >= EAGER_ROUNDS) {
          // Slow calls only queue a kernel for the compiler, so most of the time is left to that.
          LockSupport.parkNanos(REST * (now - roundStart));
        }
      }
      DONE.countDown();
    }
  }

  /** One family against its twin, kernel by kernel. */
  private static final class Race {
    private static final int CALLS = 16;

    private final List<Runnable> scalar;
    private final List<Runnable> vector;
    private final long[] scalarNanos;
    private final long[] vectorNanos;

    Race(List<Runnable> scalar, List<Runnable> vector) {
      this.scalar = scalar;
      this.vector = vector;
      scalarNanos = new long[scalar.size()];
      vectorNanos = new long[scalar.size()];
      Arrays.fill(scalarNanos, Integer.MAX_VALUE);
      Arrays.fill(vectorNanos, 4L * Integer.MAX_VALUE);
    }

    /** Runs the kernels that are still behind. A copy can be no faster, so level is enough. */
    boolean vectorWins() {
      boolean allLevel = true;
      long lead = 0;
      for (int i = 0; i < scalarNanos.length; i++) {
        if (vectorNanos[i] > scalarNanos[i]) {
          scalarNanos[i] = Math.min(scalarNanos[i], time(scalar.get(i)));
          vectorNanos[i] = Math.min(vectorNanos[i], time(vector.get(i)));
        }
        allLevel &= vectorNanos[i] <= 2 * scalarNanos[i];
        lead += scalarNanos[i] - vectorNanos[i];
      }
      return allLevel && lead > 0;
    }

    private static long time(Runnable kernel) {
      long start = System.nanoTime();
      for (int i = 0; i < CALLS; i++) {
        kernel.run();
      }
      return System.nanoTime() - start;
    }
  }
}
