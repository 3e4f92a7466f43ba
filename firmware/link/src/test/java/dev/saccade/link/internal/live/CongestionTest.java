package dev.saccade.link.internal.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.link.ReceiverStats;
import dev.saccade.link.SenderStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The live queue on a simulated path and clock, where times can be judged exactly. */
class CongestionTest {
  private static final int KBPS = 2000;

  @Test
  void halfTheBitrateIsFollowedWithoutBreakingTheChain() {
    for (int roundTripMillis : new int[] {1, 60, 300, 600}) {
      SimulatedPath path = new SimulatedPath(KBPS, roundTripMillis);
      path.run(5, KBPS * 5);
      assertEquals(KBPS, path.queue.targetKbps());
      path.run(10, KBPS / 2);

      SimulatedPath.Span settled = path.run(120, KBPS / 2);
      assertTrue(settled.oldestMillis() < 1000, roundTripMillis + " ms: " + settled);
      assertTrue(settled.kbps() > KBPS / 2 * 0.7, roundTripMillis + " ms: " + settled);
      assertTrue(settled.frames() > 120 * 28, roundTripMillis + " ms: " + settled);
      assertEquals(List.of(), path.received.losses);

      path.run(20, KBPS * 5);
      assertEquals(KBPS, path.queue.targetKbps());
      assertFalse(path.queue.stats().congested());
    }
  }

  @Test
  void aLinkThatJustFitsKeepsTheFullBitrate() {
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    SimulatedPath.Span span = path.run(60, KBPS * 13 / 10);
    assertTrue(span.kbps() > KBPS * 0.95, span.toString());
    assertTrue(span.frames() >= 60 * 30 - 5, span.toString());
  }

  @Test
  void aTwentiethOfTheBitrateIsFollowedToo() {
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    path.run(5, KBPS * 5);
    path.run(25, KBPS / 20);
    SimulatedPath.Span settled = path.run(60, KBPS / 20);
    assertTrue(settled.oldestMillis() < 1000 && settled.frames() > 60 * 25, settled.toString());
  }

  @Test
  void anEncoderThatKeepsItsBitrateLosesFramesButNotTheChain() {
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    path.obeysBitrate = false;
    path.run(10, KBPS / 2);
    SimulatedPath.Span settled = path.run(60, KBPS / 2);
    assertTrue(settled.oldestMillis() < 1500, settled.toString());
    assertTrue(settled.frames() > 60 * 12 && settled.frames() < 60 * 16, settled.toString());
    assertEquals(List.of(), path.received.losses);
  }

  @Test
  void codedFramesAreDroppedOnlyUpToAKeyFrame() {
    Random random = new Random(6);
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    path.skipsFrames = false;
    for (int step = 0; step < 100; step++) {
      path.run(1 + random.nextInt(4), random.nextBoolean() ? 20 + random.nextInt(300) : KBPS * 2);
    }
    path.run(10, KBPS * 5);
    SenderStats sent = path.queue.stats();
    ReceiverStats got = path.reassembler.stats();
    assertTrue(sent.droppedCongested() > 100, sent.toString());
    assertEquals(sent.droppedCongested(), got.lostFrames());
    assertEquals(sent.frames(), got.frames(), "everything that was sent could be decoded");
    assertEquals(0, got.discardedMessages());
  }

  @Test
  void aDeadPathHoldsABoundedAmountAndKeepsTheBitrateForTheSpool() {
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    path.skipsFrames = false;
    path.run(5, KBPS * 5);
    path.run(120, 0);
    SenderStats stats = path.queue.stats();
    assertTrue(path.offered - stats.frames() - stats.droppedCongested() < 20, stats.toString());
    assertEquals(KBPS, stats.targetKbps());
  }

  @Test
  void aNewCeilingAppliesAtOnceUnlessTheLinkIsThinner() {
    SimulatedPath path = new SimulatedPath(KBPS, 40);
    path.queue.setMaxBitrate(3000);
    assertEquals(3000, path.queue.targetKbps());
    path.run(10, 1000);
    path.queue.setMaxBitrate(4000);
    assertTrue(path.queue.targetKbps() < 1300);
    path.queue.setMaxBitrate(200);
    assertEquals(200, path.queue.targetKbps());
  }

  private static void assertAtMostEachSecond(int cap, List<Long> nanos) {
    for (int n = cap; n < nanos.size(); n++) {
      assertTrue(nanos.get(n) - nanos.get(n - cap) >= 1_000_000_000, "message " + n);
    }
  }

  @Test
  void aCapOnTheMessageRateCostsFramesButNotTheChain() {
    SimulatedPath path =
        new SimulatedPath(KBPS, 40, "mqtt.max_messages_per_s=100", "mqtt.max_payload_bytes=2000");
    SimulatedPath.Span span = path.run(30, KBPS * 5);
    assertAtMostEachSecond(100, path.writtenNanos);
    assertTrue(path.writtenNanos.size() > 30 * 80 && span.oldestMillis() < 1500, span.toString());
    assertEquals(List.of(), path.received.losses);
  }

  @Test
  void backlogKeepsToTheUsualCapAndNeverStarves() {
    for (int fps : new int[] {0, 30, 60, 200}) {
      MessageRate rate = new MessageRate(0, 0);
      List<Long> sent = new ArrayList<>();
      for (long millis = 0; millis < 10_000; millis++) {
        long now = millis * 1_000_000;
        boolean live = millis * fps % 1000 < fps;
        assertTrue(rate.allowsLive(now));
        if (live || rate.backlogWaitNanos(now) <= 0) {
          rate.sent(!live, now);
          sent.add(now);
        }
      }
      assertAtMostEachSecond(Math.max(100, fps + 11), sent);
      assertTrue(sent.size() >= 10 * Math.max(80, fps + 9), fps + " fps: " + sent.size());
    }
  }
}
