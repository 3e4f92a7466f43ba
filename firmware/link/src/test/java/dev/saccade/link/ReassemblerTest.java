package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.link.internal.wire.UnitJoiner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReassemblerTest {
  private final Collector got = new Collector();
  private final Reassembler reassembler = new Reassembler(got);

  private static VideoUnit unit(int streamId, long sequence) {
    return Samples.unit(streamId, sequence, Samples.info(sequence, sequence % 5 == 0, false), 2500);
  }

  private void feed(int streamId, long... sequences) {
    for (long sequence : sequences) {
      unit(streamId, sequence).fragments(1024).forEach(reassembler::accept);
    }
  }

  @Test
  void joiningMidStreamWaitsForAKeyFrameAndCountsNoLoss() {
    feed(1, 3, 4);
    assertTrue(reassembler.wantsKeyFrame());
    reassembler.accept(unit(1, 5).fragments(1024).getFirst());
    assertFalse(reassembler.wantsKeyFrame(), "one is arriving");
    feed(1, 5, 6);
    assertEquals(List.of(5L, 6L), got.sequences());
    assertEquals(List.of(), got.losses);
  }

  @Test
  void aLostFragmentCostsTheFramesUpToTheNextKeyFrame() {
    feed(1, 0, 1);
    reassembler.accept(unit(1, 2).fragments(1024).getFirst());
    feed(1, 3, 4, 5);
    assertEquals(0, reassembler.stats().lostFrames(), "it may only be late");
    feed(1, 6);
    assertEquals(List.of(0L, 1L, 5L, 6L), got.sequences());
    assertEquals(List.of(new Loss(1, 2, 3)), got.losses);
    assertEquals(3, reassembler.stats().lostFrames());
  }

  @Test
  void aKeyFrameIsWantedOnceAMissingUnitIsTooFarBehind() {
    feed(1, 0, 2, 3, 4);
    assertFalse(reassembler.wantsKeyFrame());
    feed(1, 6);
    assertTrue(reassembler.wantsKeyFrame());
    assertEquals(6, reassembler.stats().lostFrames());
  }

  @Test
  void messagesThatHaveChangedPlacesCostNothing() {
    Random random = new Random(11);
    for (int round = 0; round < 300; round++) {
      // Either neighbours swap all the time, or now and then a message is further off.
      boolean often = round % 2 == 0;
      List<VideoUnit> sent = new ArrayList<>();
      List<byte[]> messages = new ArrayList<>();
      for (int n = 0; n < 30; n++) {
        // From one message to twenty, and often with a last one as long as the others.
        FrameInfo info = Samples.info(n, n % 5 == 0, false);
        int framing = Samples.unit(1, n, info, 2000).data().length - 2000;
        int parts = 1 + random.nextInt(n % 5 > 0 ? 3 : often ? 5 : 20);
        sent.add(
            Samples.unit(
                1,
                n,
                info,
                parts * 1024 - framing - (random.nextBoolean() ? 0 : random.nextInt(900))));
        messages.addAll(sent.getLast().fragments(1024));
      }
      int farthest = often ? 1 : UnitJoiner.WINDOW;
      int at = random.nextInt(4);
      for (; at + farthest < messages.size(); at += (often ? 2 : 24) + random.nextInt(3)) {
        int distance = 1 + random.nextInt(farthest);
        Collections.rotate(messages.subList(at, at + distance + 1), random.nextBoolean() ? 1 : -1);
      }
      Collector out = new Collector();
      Reassembler subject = new Reassembler(out);
      messages.forEach(subject::accept);
      assertArrayEquals(Samples.join(sent), Samples.join(out.units()), "round " + round);
    }
  }

  @Test
  void repeatsAndForeignMessagesBetweenUnitsCostNothing() {
    feed(1, 0, 1, 1, 0);
    reassembler.accept("hello".getBytes(UTF_8));
    reassembler.accept(new byte[0]);
    feed(1, 2);
    assertEquals(List.of(0L, 1L, 2L), got.sequences());
    assertEquals(8, reassembler.stats().discardedMessages());
  }

  @Test
  void aRestartedDeviceIsFollowedAndItsOldStreamIsNot() {
    feed(1, 10, 11);
    feed(2, 0, 1);
    feed(1, 10, 11);
    feed(2, 2);
    assertEquals(List.of(10L, 11L, 0L, 1L, 2L), got.sequences());
    assertEquals(List.of(), got.losses);
  }

  @Test
  void endlessBytesAfterAFirstFragmentAreNotHeld() {
    VideoUnit largest = Samples.unit(1, 0, Samples.info(0, true, false), VideoUnit.MAX_BYTES - 100);
    reassembler.accept(Arrays.copyOf(largest.data(), 1024));
    assertEquals(1024, reassembler.heldBytes(), "a claimed length reserves nothing");
    byte[] junk = new byte[1 << 20];
    for (int i = 0; i < 100; i++) {
      reassembler.accept(junk);
      assertTrue(reassembler.heldBytes() <= VideoUnit.MAX_BYTES);
    }
    feed(1, 5);
    assertEquals(List.of(5L), got.sequences());
    assertEquals(0, reassembler.heldBytes());
  }

  @Test
  void whateverHappensToTheMessagesOnlyWholeDecodableUnitsComeOut() {
    List<VideoUnit> sent = LongStream.range(0, 65).mapToObj(n -> unit(1, n)).toList();
    int losses = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      List<byte[]> messages = new ArrayList<>();
      sent.subList(1, 60)
          .forEach(unit -> messages.addAll(unit.fragments(1024 + random.nextInt(2000))));
      for (int faults = random.nextInt(25); faults > 0; faults--) {
        damage(messages, random);
      }
      messages.addFirst(sent.getFirst().data());
      sent.subList(60, sent.size()).forEach(unit -> messages.add(unit.data()));

      Collector out = new Collector();
      Reassembler subject = new Reassembler(out);
      for (byte[] message : messages) {
        subject.accept(message);
        assertTrue(subject.heldBytes() <= VideoUnit.MAX_BYTES);
      }
      assertSound(sent, out, "seed " + seed);
      assertEquals(sent.size(), subject.stats().frames() + subject.stats().lostFrames());
      losses += out.losses.size();
    }
    assertTrue(losses > 200, "the faults did harm");
  }

  private static void assertSound(List<VideoUnit> sent, Collector out, String seed) {
    List<Loss> gaps = new ArrayList<>();
    long expected = 0;
    for (VideoUnit unit : out.units()) {
      assertArrayEquals(sent.get((int) unit.sequence()).data(), unit.data(), seed);
      if (unit.sequence() != expected) {
        assertTrue(unit.sequence() > expected && unit.info().isKey(), seed);
        gaps.add(new Loss(1, expected, unit.sequence() - expected));
      }
      expected = unit.sequence() + 1;
    }
    assertEquals(sent.size(), expected, seed);
    assertEquals(gaps, out.losses, seed);
  }

  private static void damage(List<byte[]> messages, Random random) {
    int at = random.nextInt(messages.size());
    int other = random.nextInt(messages.size());
    byte[] message = messages.get(at).clone();
    switch (random.nextInt(6)) {
      case 0 -> messages.remove(at);
      case 1 -> messages.add(other, message);
      case 2 -> Collections.swap(messages, at, other);
      case 3 -> messages.set(at, Arrays.copyOf(message, random.nextInt(message.length + 1)));
      case 4 -> {
        random.nextBytes(message);
        messages.add(other, message);
      }
      default -> {
        // Near the start, where a header lies.
        if (message.length > 0) {
          message[random.nextInt(Math.min(60, message.length))] = (byte) random.nextInt();
        }
        messages.set(at, message);
      }
    }
  }
}
