package dev.saccade.station.internal.recording;

import static dev.saccade.station.TestVideo.assertRecorded;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Await;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class BacklogFilingTest extends RecordingFixture {
  private final TestVideo video = TestVideo.withBFrames();

  @Test
  void theBacklogIsPlayableAtOnceAndThenJoinsTheOpenFile() throws IOException {
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.ranges(0, 25, 60, 72));
      assertEquals(20, recording.store(video.units(40, 70)).size());
      assertRecorded(video.units(40, 60), fileAt(4));
      assertEquals(15, recording.store(video.units(20, 40)).size());
      assertEquals(0, recording.store(video.units(20, 40)).size());

      recording.doWork(10 * SECOND);
      assertEquals(List.of(output()), videos());
      write(recording, video.units(72, 90));
    }
    assertRecorded(video.units(0, 90), output());
    assertEquals(89 * TestVideo.GYRO_PER_FRAME + 1, gyroRows(output()).size());
  }

  @Test
  void anyOutagesAndAnyOrderOfBacklogGiveTheFileOfAnUnbrokenLink() throws IOException {
    Path unbroken = folder.resolve("unbroken.mp4");
    try (Recording recording = new Recording(unbroken, RecordingRules.ONE_FILE)) {
      write(recording, video.units(0, 120));
    }
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      List<List<VideoUnit>> backlog = new ArrayList<>();
      try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
        for (int start = 0; start < 120; start += TestVideo.GOP) {
          int live = start == 0 ? 3 : Math.clamp(random.nextInt(-8, 18), 0, TestVideo.GOP);
          write(recording, video.units(start, start + live));
          if (live < TestVideo.GOP || random.nextBoolean()) {
            backlog.add(
                video.units(
                    Math.max(0, start - random.nextInt(2) * TestVideo.GOP), start + TestVideo.GOP));
          }
          Collections.shuffle(backlog, random);
          if (!backlog.isEmpty() && random.nextInt(3) == 0) {
            recording.store(backlog.removeLast());
          }
          recording.doWork(start * SECOND / 10);
        }
        for (List<VideoUnit> part : backlog) {
          recording.store(part);
        }
      }
      assertEquals(List.of(output(), unbroken), videos(), "seed " + seed);
      assertArrayEquals(Files.readAllBytes(unbroken), Files.readAllBytes(output()), "seed " + seed);
      assertEquals(gyroRows(unbroken), gyroRows(output()), "seed " + seed);
    }
  }

  @Test
  void backlogAfterARestartJoinsTheEarlierRunsFileWithNoFrameTwice() throws IOException {
    try (Recording before = new Recording(output(), segments(seconds(60)))) {
      write(before, video.units(0, 25));
    }
    try (Recording after = new Recording(output(), segments(seconds(60)))) {
      write(after, video.units(60, 80));
      assertEquals(35, after.store(video.units(10, 70)).size());
    }
    assertEquals(List.of(fileAt(0), fileAt(6)), videos());
    assertRecorded(video.units(0, 60), fileAt(0));
    assertEquals(59 * TestVideo.GYRO_PER_FRAME + 1, gyroRows(fileAt(0)).size());
  }

  @Test
  void aLongOutageFillsSegmentsOfTheUsualLength() throws IOException {
    try (Recording recording = new Recording(output(), segments(seconds(3)))) {
      write(recording, video.ranges(0, 15, 90, 100));
      for (int start = 10; start < 90; start += 20) {
        recording.store(video.units(start, start + 20));
      }
    }
    assertEquals(List.of(fileAt(0), fileAt(3), fileAt(6), fileAt(9)), videos());
    for (int second = 0; second < 9; second += 3) {
      assertRecorded(video.units(second * 10, second * 10 + 30), fileAt(second));
    }
  }

  @Test
  void backlogFromBeforeARestartGetsAFileOfItsOwn() throws IOException {
    List<VideoUnit> earlier = video.units(7, 50, 70, _ -> false);
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.units(0, 60));
      recording.store(earlier.subList(0, 10));
      recording.store(earlier.subList(10, 20));
    }
    assertEquals(List.of(fileAt(5), output()), videos());
    assertRecorded(earlier, fileAt(5));
  }

  @Test
  void onMotionKeepsOnlyTheBacklogThatIsNearMotion() throws IOException {
    List<VideoUnit> units = video.units(1, 0, 200, i -> i == 104);
    try (Recording recording = new Recording(output(), onMotion(2, 2))) {
      recording.store(units.subList(100, 110));
      recording.store(units.subList(0, 100));
      recording.store(units.subList(110, 200));
    }
    assertEquals(List.of(fileAt(7), fileAt(10)), videos());
    assertRecorded(units.subList(70, 100), fileAt(7));
    assertRecorded(units.subList(100, 130), fileAt(10));
  }

  @Test
  void aFrameThatAlsoComesLiveIsNotCountedAsFilledInWhicheverComesFirst() {
    Tally tally = new Tally();
    video.ranges(0, 15, 40, 45).forEach(tally::cameLive);
    tally.filed(video.units(10, 50));
    video.units(45, 60).forEach(tally::cameLive);
    assertEquals(25, tally.onlyFromBacklog());
  }

  @Test
  void aJoinThatFailsLosesNothing() throws IOException {
    Path moved = folder.resolve("moved.mp4");
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.ranges(0, 10, 30, 40));
      recording.store(video.units(10, 30));
      Files.move(output(), moved);
      recording.doWork(10 * SECOND);
      write(recording, video.units(40, 50));
    }
    assertRecorded(video.units(10, 30), fileAt(1));
    assertRecorded(video.ranges(0, 10, 30, 50), moved);
  }

  @Test
  void theLinkMayAcknowledgeOnlyWhatIsOnTheDisk() throws Exception {
    BacklogInbox inbox = new BacklogInbox();
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      FutureTask<Boolean> stored = offer(inbox, video.units(0, 10));
      assertFalse(stored.isDone());
      assertEquals(10, inbox.fileInto(recording).size());
      assertTrue(stored.get());
    }

    try (Recording unwritable =
        new Recording(folder.resolve("gone/gate.mp4"), RecordingRules.ONE_FILE)) {
      FutureTask<Boolean> refused = offer(inbox, video.units(10, 20));
      assertThrows(IOException.class, () -> inbox.fileInto(unwritable));
      inbox.close();
      assertThrows(ExecutionException.class, refused::get);
    }
  }

  private FutureTask<Boolean> offer(BacklogInbox inbox, List<VideoUnit> units) {
    FutureTask<Boolean> task =
        new FutureTask<>(() -> {
          inbox.store(units);
          return Files.exists(fileAt(0));
        });
    Thread thread = Thread.ofPlatform().start(task);
    Await.until("the link waits", () -> thread.getState() == Thread.State.WAITING);
    return task;
  }
}
