package dev.saccade.link.internal.mqtt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.link.Delivery;
import java.util.HexFormat;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class OutboxTest {
  private final Unsettled unsettled = new Unsettled();
  private final Outbox outbox = new Outbox(unsettled);
  private final BlockingQueue<String> written = new LinkedBlockingQueue<>();

  @BeforeEach
  void start() {
    outbox.start(
        (packet, length) -> written.add(HexFormat.of().formatHex(packet, 0, length)),
        failure -> written.add(failure.toString()));
  }

  @AfterEach
  void close() {
    outbox.close();
  }

  private CompletableFuture<Boolean> publish() {
    return outbox.publish("t", new byte[] {7}, Delivery.AT_LEAST_ONCE);
  }

  private int nextId() throws InterruptedException {
    return HexFormat.fromHexDigits(written.take(), 10, 14);
  }

  @Test
  void eachDeliveryHasItsPacketAndATopicsLengthCountsBytes() throws InterruptedException {
    assertTrue(outbox.publish("é", new byte[] {7}, Delivery.AT_MOST_ONCE).join());
    assertEquals("30050002c3a907", written.take());
    var retained = outbox.publish("t", new byte[128], Delivery.RETAINED);
    assertEquals("338501000174" + "8001" + "00".repeat(128), written.take());
    assertFalse(retained.isDone());
    outbox.acknowledged(0x8001);
    assertTrue(retained.join());
  }

  @Test
  void aMessageWaitsForTheSubscriptionBeforeIt() throws InterruptedException {
    outbox.subscriptionQueued();
    var _ = publish();
    assertNull(written.poll(200, TimeUnit.MILLISECONDS));
    outbox.subscriptionWritten();
    assertEquals(0x8001, nextId());
  }

  @Test
  void idsGoRoundPastOneThatIsStillOpenAndStayClearOfPahos() throws InterruptedException {
    var open = publish();
    int held = nextId();
    for (int i = 0; i < 0x8000 + 10; i++) {
      var result = publish();
      int id = nextId();
      assertNotEquals(held, id);
      assertTrue(id >= 0x8000);
      outbox.acknowledged(id);
      assertTrue(result.join());
    }
    assertFalse(open.isDone());
    outbox.close();
    assertFalse(open.join());
    assertFalse(publish().join());
  }

  @Test
  void aLateAnswerToAMessageThatWasGivenUpSettlesNoOther() throws InterruptedException {
    var discarded = publish();
    int late = nextId();
    outbox.giveUp(unsettled.all().getFirst());
    var next = publish();
    outbox.acknowledged(late);
    assertFalse(discarded.join());
    assertFalse(next.isDone());
  }
}
