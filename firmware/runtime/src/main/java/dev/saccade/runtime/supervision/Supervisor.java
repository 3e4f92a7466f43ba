package dev.saccade.runtime.supervision;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one stage running. One thread calls {@link #poll}, which never blocks, and everything else.
 */
public final class Supervisor {
  /** Java cannot end a thread. Past this many that will not end, only a new process helps. */
  private static final int MAX_STUCK_THREADS = 3;

  /** The wait before a restart doubles until it is this many times the first. */
  private static final int LONGEST_DELAY_FACTOR = 64;

  /**
   * A stage's time limits.
   *
   * @param opening for opening it
   * @param timeout for each step
   * @param silence what a step that outlasts its limit is called
   */
  public record Policy(Duration opening, Duration timeout, Duration firstDelay, String silence) {}

  /** Hears of faults, on the polling thread. */
  public interface Listener {
    void failed(String stage, Throwable cause, long count);

    void recovered(String stage);
  }

  private final String name;
  private final LongSupplier nanoClock;
  private final Listener listener;
  private final List<StageThread> leaving = new ArrayList<>();

  private Stage.@Nullable Opener opener;
  private Policy policy = new Policy(Duration.ZERO, Duration.ZERO, Duration.ZERO, "");
  private @Nullable StageThread current;
  private long startedNanos;
  private long stoppedNanos;
  private long restartNanos;
  private int delayFactor = 1;
  private long faults;
  private @Nullable Throwable fault;
  private boolean ended;

  public Supervisor(String name, LongSupplier nanoClock, Listener listener) {
    this.name = name;
    this.nanoClock = nanoClock;
    this.listener = listener;
  }

  /** Runs a stage from {@code opener}, as soon as the one that runs now has closed. */
  public void start(Stage.Opener opener, Policy policy) {
    stop();
    this.opener = opener;
    this.policy = policy;
    restartNanos = nanoClock.getAsLong();
    delayFactor = 1;
    ended = false;
    poll();
  }

  public void setPolicy(Policy policy) {
    this.policy = policy;
  }

  /** Tells the stage to stop, and starts no other. */
  public void stop() {
    opener = null;
    retire();
  }

  /** Waits for what {@link #stop} began, though not for threads that were stuck before it. */
  public void awaitStopped(Duration limit) throws InterruptedException {
    if (!leaving.isEmpty()) {
      leaving.getLast().join(limit);
    }
  }

  public void poll() {
    long now = nanoClock.getAsLong();
    leaving.removeIf(thread -> !thread.isAlive());
    if (current != null) {
      watch(current, now);
    } else if (opener != null && !ended && mayStart(now)) {
      startedNanos = now;
      current = new StageThread(name, opener, nanoClock);
      current.start();
    }
  }

  private boolean mayStart(long now) {
    // A camera has one owner at a time, so the old stage gets its timeout to let go.
    boolean released = leaving.isEmpty() || now - stoppedNanos > policy.timeout().toNanos();
    return now - restartNanos >= 0 && released && leaving.size() < MAX_STUCK_THREADS;
  }

  private void watch(StageThread thread, long now) {
    Throwable failure = thread.failure();
    boolean open = thread.isOpen();
    Duration limit = open ? policy.timeout() : policy.opening();
    if (thread.hasEnded()) {
      ended = true;
      retire();
    } else if (failure != null) {
      fail(failure, now);
    } else if (now - thread.lastStepNanos() > limit.toNanos()) {
      String seconds = BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
      String what = open ? policy.silence() + " for " : "not open after ";
      fail(new TimeoutException(what + seconds + " s"), now);
    } else if (thread.hasWorked()) {
      // A stage that works for a moment and fails again keeps its long delay.
      if (now - startedNanos > policy.firstDelay().toNanos() * LONGEST_DELAY_FACTOR) {
        delayFactor = 1;
      }
      if (fault != null) {
        fault = null;
        listener.recovered(name);
      }
    }
  }

  private void fail(Throwable cause, long now) {
    retire();
    fault = cause;
    restartNanos = now + policy.firstDelay().toNanos() * delayFactor;
    delayFactor = Math.min(2 * delayFactor, LONGEST_DELAY_FACTOR);
    listener.failed(name, cause, ++faults);
  }

  private void retire() {
    if (current != null) {
      current.stop();
      leaving.add(current);
      current = null;
      stoppedNanos = nanoClock.getAsLong();
    }
  }

  public String name() {
    return name;
  }

  /** True once the stage has opened, or has failed to. */
  public boolean hasTried() {
    return fault != null || ended || (current != null && current.isOpen());
  }

  /** True while the present life of the stage has done work and has not failed. */
  public boolean isWorking() {
    return current != null && current.hasWorked();
  }

  public boolean hasEnded() {
    return ended;
  }

  /** The last failure, until the stage works again. */
  public @Nullable Throwable fault() {
    return fault;
  }

  public long faults() {
    return faults;
  }

  public boolean isBeyondRepair() {
    return leaving.size() >= MAX_STUCK_THREADS
        && nanoClock.getAsLong() - stoppedNanos > policy.timeout().toNanos();
  }
}
