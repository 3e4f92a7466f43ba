package dev.saccade.cli;

import dev.saccade.config.InputException;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** For a command that runs until SIGTERM, Ctrl-C or its {@code --duration}. */
final class StopOption {
  private static final long GRACE_SECONDS = 15;

  /** Work that looks at {@code stop} often, and returns when it is true. */
  interface Job {
    void run(BooleanSupplier stop) throws IOException, InterruptedException;
  }

  @Option(names = "--duration", paramLabel = "SECONDS", description = "Stops after this long.")
  @Nullable Double seconds;

  /** Runs the job. A signal that it obeys is a clean stop, so the exit code is then 0. */
  void run(Job job) throws IOException, InterruptedException {
    double limit = seconds == null ? Double.POSITIVE_INFINITY : seconds;
    if (!(limit > 0)) {
      throw new InputException("--duration must be a number of seconds above zero");
    }
    var signalled = new AtomicBoolean();
    var clean = new AtomicBoolean();
    var finished = new CountDownLatch(1);
    Runnable onSignal =
        () -> {
          signalled.set(true);
          Runtime.getRuntime().halt(await(finished) && clean.get() ? 0 : 1);
        };
    Thread hook = Thread.ofPlatform().name("saccade-stop").unstarted(onSignal);
    Runtime.getRuntime().addShutdownHook(hook);
    long start = System.nanoTime();
    try {
      job.run(() -> signalled.get() || (System.nanoTime() - start) / 1e9 >= limit);
      clean.set(true);
    } finally {
      finished.countDown();
      remove(hook);
    }
  }

  private static boolean await(CountDownLatch finished) {
    try {
      return finished.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException _) {
      return false;
    }
  }

  private static void remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException _) {
      // A signal has come, and the hook ends the process.
    }
  }
}
