package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.internal.path.Rehearsal;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpTest {
  @Test
  void onlyACameraThatColdCodeCannotFollowWaits() {
    assertFalse(WarmUp.isNeededFor(VideoFormat.of(320, 240, 30)));
    assertFalse(WarmUp.isNeededFor(VideoFormat.of(1280, 720, 1)));
    assertTrue(WarmUp.isNeededFor(VideoFormat.of(1280, 720, 30)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fast", "quality"})
  void theRehearsalRunsWithEveryStepUntilItIsNoLongerWanted(String preset) {
    Settings settings =
        Settings.of(
            "encoder.preset=" + preset,
            "encoder.rate_control=qp",
            "picture.rotation=90",
            "picture.stabilise=lock",
            "picture.denoise=auto",
            "picture.masks=[[0.1, 0.1, 0.5, 0.5]]");
    AtomicInteger asked = new AtomicInteger();
    Rehearsal.play(settings, () -> asked.incrementAndGet() < 20);
    assertEquals(20, asked.get());
  }

  @Test
  void moreFramesMayWaitAtTheStartAndNoLonger() {
    Counters counters = new Counters();
    FrameQueue queue = new FrameQueue(counters);
    Feed feed = new Feed(VideoFormat.of(16, 16, 30), Turn.NONE, OptionalDouble.empty());
    queue.setFeed(feed);
    queue.countStreams(1);
    queue.allowForColdCode();
    for (int offered = 1; offered <= 200; offered++) {
      queue.offer(queue.borrow(feed));
      long waiting = offered - counters.totals().dropped(Drop.ENCODER);
      assertEquals(offered < 150 ? Math.min(offered, 6) : FrameQueue.DEPTH, waiting);
    }
  }
}
