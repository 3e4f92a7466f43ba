package dev.saccade.cli;

import dev.saccade.config.InputException;
import dev.saccade.runtime.system.StopSignal;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** For a command that runs until SIGTERM, Ctrl-C or its {@code --duration}. */
final class StopOption {
  private static final int GRACE_SECONDS = 15;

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
    long start = System.nanoTime();
    try (StopSignal signal = new StopSignal(GRACE_SECONDS)) {
      job.run(() -> signal.raised() || (System.nanoTime() - start) / 1e9 >= limit);
      signal.succeed();
    }
  }
}
