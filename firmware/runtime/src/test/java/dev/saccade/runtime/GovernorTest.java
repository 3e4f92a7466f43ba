package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class GovernorTest {
  private static final int FPS = 25;
  private static final long PERIOD = 1_000_000_000L / FPS;

  private final Governor governor = new Governor(0);
  private long now;
  private double worstDelayInFrames;

  /** Plays an encoder whose load depends on the effort, and counts the changes of effort. */
  private int play(int seconds, double... loadByEffort) {
    int changes = 0;
    double delay = 0;
    for (int frame = 0; frame < seconds * FPS; frame++) {
      int effort = governor.effort();
      now += PERIOD;
      governor.onFrame(now, (long) (loadByEffort[effort] * PERIOD), PERIOD);
      changes += governor.effort() == effort ? 0 : 1;
      delay = Math.max(0, delay + loadByEffort[effort] - 1);
      worstDelayInFrames = Math.max(worstDelayInFrames, delay);
    }
    return changes;
  }

  private void heat(int seconds, double degreesOver, boolean throttled) {
    for (int second = 0; second < seconds; second++) {
      governor.onHeat(now, degreesOver, throttled);
      play(1, 0.3, 0.3, 0.3, 0.3);
    }
  }

  @Test
  void startsAtTheLowestEffortAndIsAtTheFullOneSoonAfterTheFramesKeepUp() {
    assertEquals(0, governor.effort());
    assertTrue(governor.isClimbing());
    assertEquals(0, play(3, 20, 30, 40, 50));
    assertFalse(governor.isClimbing());
    play(2, 0.2, 0.3, 0.4, 0.5);
    assertEquals(3, governor.effort());
  }

  @Test
  void theClimbAtTheStartEndsAtAnEffortThatDoesNotHold() {
    assertEquals(2, play(2, 0.4, 1.5, 2, 3));
    assertEquals(0, governor.effort());
  }

  @Test
  void lowersTheEffortBeforeTheQueueWouldDropAFrame() {
    play(5, 0.3, 0.4, 0.5, 0.6);
    play(5, 0.5, 0.7, 0.95, 1.15);
    assertEquals(1, governor.effort());
    assertTrue(worstDelayInFrames < 1, "ran " + worstDelayInFrames + " frames late");
    assertFalse(governor.isHot());
  }

  @Test
  void raisesItAgainWhenTheLoadHasGone() {
    play(2, 0.2, 0.3, 0.4, 0.5);
    play(5, 3, 3, 3, 3);
    assertEquals(0, governor.effort());
    play(10, 0.2, 0.3, 0.4, 0.5);
    assertEquals(3, governor.effort());
  }

  @Test
  void oneSlowFrameChangesNothing() {
    play(2, 0.5, 0.5, 0.5, 0.5);
    governor.onFrame(now, 30 * PERIOD, PERIOD);
    assertEquals(3, governor.effort());
  }

  @Test
  void anEffortThatNeverHoldsIsTriedMoreAndMoreRarely() {
    play(300, 0.3, 0.4, 0.5, 1.0);
    int changes = play(600, 0.3, 0.4, 0.5, 1.0);
    assertTrue(changes >= 2 && changes <= 12, changes + " changes in ten minutes");
  }

  @Test
  void heatLowersTheEffortStepByStepUntilTheBoardHasCooled() {
    heat(5, 2, false);
    assertEquals(2, governor.effort());
    assertTrue(governor.isHot());
    heat(30, 2, false);
    assertEquals(0, governor.effort());
    heat(60, -2, false);
    assertEquals(0, governor.effort(), "just under the limit is not yet cool");
    heat(30, -10, false);
    assertEquals(3, governor.effort());
    assertFalse(governor.isHot());
  }

  @Test
  void throttlingCountsAsHeatOnABoardWithNoThermometer() {
    heat(5, Double.NaN, true);
    assertEquals(2, governor.effort());
    heat(15, Double.NaN, false);
    assertEquals(3, governor.effort());
  }
}
