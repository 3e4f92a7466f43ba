package dev.saccade.encoder.internal;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The caller's thread and its helpers, which take the rows of a job in order. */
final class Crew implements AutoCloseable {
  /** Waits within a frame are short: spin first, then give way, and only then sleep. */
  private static final int SPINS = 200;

  private static final int YIELDS = SPINS + 200;
  private static final long NAP_NANOS = 50_000;

  /** Work for one row, on the thread with the given number. */
  interface Job {
    void run(int thread, int row);
  }

  private final Thread[] helpers;
  private final AtomicInteger nextRow = new AtomicInteger();

  /** Entry 0: how many helpers have finished the current job. */
  private final AtomicIntegerArray finished = new AtomicIntegerArray(1);

  private Job job = (thread, row) -> {};
  private int rows;
  private volatile int round;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Crew(int threads) {
    helpers = new Thread[threads - 1];
    for (int i = 0; i < helpers.length; i++) {
      int number = i + 1;
      helpers[i] = Thread.ofPlatform().name("encoder-" + number).daemon().start(() -> help(number));
    }
  }

  int size() {
    return helpers.length + 1;
  }

  /** Returns when every row is done. What a row throws on any thread is thrown here. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the caller's thread writes it.
  void run(Job newJob, int rowCount) {
    job = newJob;
    rows = rowCount;
    nextRow.set(0);
    finished.set(0, 0);
    round++;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
    work(0);
    for (int attempt = 0; finished.get(0) < helpers.length; attempt++) {
      pause(attempt);
    }
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw new IllegalStateException("the encoder failed: " + thrown, thrown);
    }
  }

  /** Waits until another thread has raised a counter to some value, and returns what it holds. */
  int await(AtomicIntegerArray counters, int index, int least) {
    int value;
    for (int attempt = 0; (value = counters.getAcquire(index)) < least; attempt++) {
      if (failure != null) {
        throw new CancellationException();
      }
      pause(attempt);
    }
    return value;
  }

  @SuppressWarnings(
      "ThreadPriorityCheck") // With more threads than cores, the awaited one must run.
  private static void pause(int attempt) {
    if (attempt < SPINS) {
      Thread.onSpinWait();
    } else if (attempt < YIELDS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(NAP_NANOS);
    }
  }

  private void help(int number) {
    for (int done = 0; !closed; ) {
      if (round == done) {
        LockSupport.park(this);
      } else {
        done = round;
        work(number);
        finished.incrementAndGet(0);
      }
    }
  }

  private void work(int thread) {
    try {
      for (int row = nextRow.getAndIncrement();
          row < rows && failure == null;
          row = nextRow.getAndIncrement()) {
        job.run(thread, row);
      }
    } catch (RuntimeException | Error e) {
      if (failure == null) {
        failure = e;
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }
}
