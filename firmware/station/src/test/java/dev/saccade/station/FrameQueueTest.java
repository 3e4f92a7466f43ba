package dev.saccade.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class FrameQueueTest {
  @Test
  void startsAtAKeyFrame() throws Exception {
    FrameQueue<String> queue = new FrameQueue<>(8, 1000);
    assertFalse(queue.offer("P", false, 1));
    assertTrue(queue.offer("key", true, 1));
    assertEquals("key", queue.poll(Duration.ZERO));
    assertNull(queue.poll(Duration.ZERO));
  }

  @Test
  void afterAnOverflowResumesOnlyAtAKeyFrame() throws Exception {
    FrameQueue<Integer> queue = new FrameQueue<>(2, 1000);
    assertTrue(queue.offer(0, true, 1));
    assertTrue(queue.offer(1, false, 1));
    assertFalse(queue.offer(2, false, 1));
    assertEquals(0, queue.poll(Duration.ZERO));
    assertFalse(queue.offer(3, false, 1), "there is room, but its reference is gone");
    assertTrue(queue.offer(4, true, 1));
    assertFalse(queue.awaitsKeyFrame());
  }

  @Test
  void isBoundedInBytesYetTakesOneFrameOfAnySize() throws Exception {
    FrameQueue<Integer> queue = new FrameQueue<>(100, 1000);
    assertTrue(queue.offer(0, true, 5000));
    assertFalse(queue.offer(1, true, 1));
    assertEquals(0, queue.poll(Duration.ZERO));
    assertTrue(queue.offer(2, true, 1));
  }
}
