package dev.saccade.encoder.internal;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The caller's thread and its helpers, which take the rows of a job in order. */
final class Crew implements AutoCloseable {
  /** Most waits within a frame are shorter than a sleep, so a thread spins this often first. */
  private static final int SPINS = 600;

  /** A counter is raised with no fence, so a wake-up can be missed. It then costs this much. */
  private static final long LONGEST_SLEEP_NANOS = 500_000;

  /** Work for one row, on the thread with the given number. */
  interface Job {
    void run(int thread, int row);
  }

  /** One thread: what it sleeps for, and for a helper the last job that it was given. */
  private static final class Member {
    volatile @Nullable Thread thread;
    volatile @Nullable AtomicIntegerArray counters;
    volatile int round;
    int index;
    int least;
  }

  private final Member[] members;
  private final AtomicInteger nextRow = new AtomicInteger();
  private final AtomicInteger sleepers = new AtomicInteger();

  /** Entry 0: how many helpers have finished the current job. */
  private final AtomicIntegerArray finished = new AtomicIntegerArray(1);

  private Job job = (thread, row) -> {};
  private int rows;
  private int round;
  private int employed;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Crew(int threads) {
    employed = threads;
    members = new Member[threads];
    Arrays.setAll(members, i -> new Member());
    for (int i = 1; i < threads; i++) {
      int number = i;
      members[i].thread =
          Thread.ofPlatform().name("encoder-" + i).daemon().start(() -> help(number));
    }
  }

  int size() {
    return members.length;
  }

  int employed() {
    return employed;
  }

  /** From the next job, uses only so many threads. The others sleep on. */
  void employ(int threads) {
    employed = threads;
  }

  /** Returns when every row is done. What a row throws on any thread is thrown here. */
  void run(Job newJob, int rowCount) {
    job = newJob;
    rows = rowCount;
    nextRow.set(0);
    finished.set(0, 0);
    round++;
    members[0].thread = Thread.currentThread();
    for (int i = 1; i < employed; i++) {
      members[i].round = round;
      LockSupport.unpark(members[i].thread);
    }
    work(0);
    for (int attempt = 0; finished.get(0) < employed - 1; attempt++) {
      pause(attempt, members[0], finished, 0, employed - 1);
    }
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw new IllegalStateException("the encoder failed: " + thrown, thrown);
    }
  }

  /**
   * Waits until another thread has raised a counter to some value, and returns what it holds. If it
   * has to sleep, it is woken at {@code ample}, so that it need not wait again at once.
   */
  int await(int thread, AtomicIntegerArray counters, int index, int least, int ample) {
    int value;
    for (int attempt = 0; (value = counters.getAcquire(index)) < least; attempt++) {
      if (failure != null) {
        throw new CancellationException();
      }
      pause(attempt, members[thread], counters, index, ample);
    }
    return value;
  }

  /** Sets a counter, and wakes those who sleep for that. */
  void raise(AtomicIntegerArray counters, int index, int value) {
    counters.setRelease(index, value);
    if (sleepers.get() > 0) {
      wake(counters, index, value);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void wake(AtomicIntegerArray counters, int index, int value) {
    for (Member member : members) {
      if (member.counters == counters && member.index == index && member.least <= value) {
        LockSupport.unpark(member.thread);
      }
    }
  }

  private void pause(
      int attempt, Member member, AtomicIntegerArray counters, int index, int least) {
    if (attempt < SPINS) {
      Thread.onSpinWait();
      return;
    }
    member.index = index;
    member.least = least;
    member.counters = counters;
    sleepers.incrementAndGet();
    if (counters.get(index) < least) {
      LockSupport.parkNanos(this, LONGEST_SLEEP_NANOS);
    }
    sleepers.decrementAndGet();
    member.counters = null;
  }

  private void help(int number) {
    for (int done = 0; !closed; ) {
      if (members[number].round == done) {
        LockSupport.park(this);
      } else {
        done = members[number].round;
        work(number);
        wake(finished, 0, finished.incrementAndGet(0));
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
    for (int i = 1; i < members.length; i++) {
      LockSupport.unpark(members[i].thread);
    }
  }
}
