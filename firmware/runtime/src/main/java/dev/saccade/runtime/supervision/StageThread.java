package dev.saccade.runtime.supervision;

import java.io.IOException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/** The thread that opens, drives and closes one life of a stage. Its supervisor reads the rest. */
final class StageThread {
  private final String name;
  private final Stage.Opener opener;
  private final LongSupplier nanoClock;
  private final Thread thread;

  private volatile @Nullable Stage stage;
  private volatile @Nullable Throwable failure;
  private volatile long lastStepNanos;
  private volatile boolean worked;
  private volatile boolean ended;
  private volatile boolean stopping;

  StageThread(String name, Stage.Opener opener, LongSupplier nanoClock) {
    this.name = name;
    this.opener = opener;
    this.nanoClock = nanoClock;
    lastStepNanos = nanoClock.getAsLong();
    thread = Thread.ofPlatform().name("saccade-" + name).daemon().unstarted(this::run);
  }

  void start() {
    thread.start();
  }

  private void run() {
    try (Stage opened = opener.open()) {
      lastStepNanos = nanoClock.getAsLong();
      stage = opened;
      try {
        drive(opened);
      } finally {
        // The interrupt was for the step. Closing must be able to wait for threads and children.
        var _ = Thread.interrupted();
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      failure = e;
    } finally {
      stage = null;
    }
  }

  private void drive(Stage opened) throws IOException, InterruptedException {
    while (!stopping) {
      Stage.Step step = opened.doWork();
      lastStepNanos = nanoClock.getAsLong();
      if (step == Stage.Step.WORKED) {
        worked = true;
      } else if (step == Stage.Step.ENDED) {
        ended = true;
        return;
      }
    }
  }

  /** Asks the thread to end, without waiting: a driver that hangs may hang in its abort too. */
  void stop() {
    if (stopping) {
      return;
    }
    stopping = true;
    thread.interrupt();
    Stage running = stage;
    if (running != null) {
      Thread.ofPlatform().name("saccade-" + name + "-abort").daemon().start(() -> abort(running));
    }
  }

  private void abort(Stage running) {
    try {
      running.abort();
    } catch (IOException | RuntimeException e) {
      Logger.debug(e, "{}: could not be aborted", name);
    }
  }

  boolean join(Duration limit) throws InterruptedException {
    return thread.join(limit);
  }

  boolean isOpen() {
    return stage != null;
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  long lastStepNanos() {
    return lastStepNanos;
  }

  boolean hasWorked() {
    return worked;
  }

  boolean hasEnded() {
    return ended;
  }

  @Nullable Throwable failure() {
    return failure;
  }
}
