package dev.saccade.runtime.supervision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Real threads under a clock that moves only when the test moves it. */
class SupervisorTest implements Supervisor.Listener {
  private static final Supervisor.Policy POLICY =
      new Supervisor.Policy(
          Duration.ofSeconds(20), Duration.ofSeconds(5), Duration.ofSeconds(1), "no frame");

  private final AtomicLong now = new AtomicLong();
  private final Supervisor supervisor = new Supervisor("camera", now::get, this);
  private final List<String> reports = new ArrayList<>();
  private final AtomicInteger opened = new AtomicInteger();
  private final AtomicInteger closed = new AtomicInteger();
  private final Semaphore steps = new Semaphore(0);

  private interface Work {
    Stage.Step step() throws IOException, InterruptedException;
  }

  @Override
  public void failed(String stage, Throwable cause, long count) {
    reports.add(stage + " " + count + ": " + QuietLog.describe(cause));
  }

  @Override
  public void recovered(String stage) {
    reports.add(stage + " recovered");
  }

  @AfterEach
  void stop() {
    supervisor.stop();
    steps.release(100);
  }

  private void start(Work work) {
    supervisor.start(
        () -> {
          opened.incrementAndGet();
          return new Stage() {
            @Override
            public Step doWork() throws IOException, InterruptedException {
              return work.step();
            }

            @Override
            public void close() {
              closed.incrementAndGet();
            }
          };
        },
        POLICY);
  }

  private Stage.Step awaitStep() throws InterruptedException {
    steps.acquire();
    return Stage.Step.WORKED;
  }

  private void pollUntil(BooleanSupplier condition) {
    Await.until(
        "the supervisor to act",
        () -> {
          supervisor.poll();
          return condition.getAsBoolean();
        });
  }

  private void pass(long millis) {
    now.addAndGet(Duration.ofMillis(millis).toNanos());
    supervisor.poll();
  }

  @Test
  void aStageThatDiesIsClosedRestartedAndReported() {
    start(() -> {
      if (opened.get() == 1) {
        throw new StackOverflowError();
      }
      return awaitStep();
    });
    pollUntil(() -> supervisor.fault() != null);
    assertEquals(1, closed.get());
    pass(1000);
    steps.release();
    pollUntil(() -> supervisor.fault() == null);
    assertEquals(List.of("camera 1: java.lang.StackOverflowError", "camera recovered"), reports);
  }

  @Test
  void aStageThatHangsIsInterruptedAndReplaced() {
    start(this::awaitStep);
    pollUntil(supervisor::hasTried);
    pass(5000);
    assertEquals(List.of(), reports);
    pass(1);
    assertEquals(List.of("camera 1: no frame for 5 s"), reports);
    pass(1000);
    pollUntil(() -> opened.get() == 2);
    assertEquals(1, closed.get());
  }

  @Test
  void openingHasALimitOfItsOwn() {
    supervisor.start(
        () -> {
          steps.acquire();
          return this::awaitStep;
        },
        POLICY);
    pass(20_000);
    assertEquals(List.of(), reports);
    pass(1);
    assertEquals(List.of("camera 1: not open after 20 s"), reports);
  }

  @Test
  void theWaitDoublesUpToItsLimit() throws InterruptedException {
    start(() -> {
      throw new IOException("unplugged");
    });
    for (int seconds : new int[] {1, 2, 4, 8, 16, 32, 64, 64}) {
      int faults = reports.size() + 1;
      pollUntil(() -> reports.size() == faults);
      supervisor.awaitStopped(Duration.ofSeconds(20));
      pass(seconds * 1000L - 1);
      Thread.sleep(5); // Time for a start that came too early to show.
      assertEquals(faults, opened.get());
      now.addAndGet(Duration.ofMillis(1).toNanos());
    }
  }

  @Test
  void aStageThatEndsIsNotRestarted() {
    start(() -> Stage.Step.ENDED);
    pollUntil(supervisor::hasEnded);
    pass(100_000);
    assertEquals(List.of(), reports);
    assertEquals(1, opened.get());
  }

  @Test
  void threadsThatWillNotEndDoNotPileUp() {
    start(() -> {
      steps.acquireUninterruptibly();
      return Stage.Step.IDLE;
    });
    assertFalse(supervisor.isBeyondRepair());
    for (int stuck = 1; stuck <= 3; stuck++) {
      int threads = stuck;
      pollUntil(() -> steps.getQueueLength() == threads);
      pass(60_000);
      pass(60_000);
    }
    pass(600_000);
    assertEquals(3, opened.get());
    assertTrue(supervisor.isBeyondRepair());
  }
}
