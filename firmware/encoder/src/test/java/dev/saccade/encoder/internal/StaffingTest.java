package dev.saccade.encoder.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class StaffingTest {
  private static final long FRAME = 33_000_000;

  private final Staffing staffing = new Staffing(4);

  private int threadsAfterFramesOf(long work) {
    for (int n = 0; n < 200; n++) {
      long busy = work / staffing.threads();
      staffing.observe(Math.max(0, FRAME - busy), busy);
    }
    return staffing.threads();
  }

  @Test
  void theThreadsFollowTheLoadDownAndUp() {
    assertEquals(1, threadsAfterFramesOf(FRAME / 4));
    assertEquals(2, threadsAfterFramesOf(FRAME * 3 / 4));
    assertEquals(4, threadsAfterFramesOf(5 * FRAME));
    assertEquals(1, threadsAfterFramesOf(FRAME / 10));
  }
}
