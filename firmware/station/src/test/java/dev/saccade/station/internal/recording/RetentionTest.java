package dev.saccade.station.internal.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.saccade.station.TestVideo;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Which file goes when a clock is wrong, the camera is quiet or the disk is full. */
class RetentionTest extends RecordingFixture {
  private static final Duration YEAR = Duration.ofDays(365);

  private final TestVideo video = TestVideo.plain();
  private final Instant now = Instant.now();

  private Path plant(Instant named, Instant written) throws IOException {
    Path file = FileNames.beside(output()).next(named.toEpochMilli(), _ -> false);
    return Files.setLastModifiedTime(Files.write(file, new byte[1000]), FileTime.from(written));
  }

  private Retention retention(RecordingRules.Cap cap) {
    return new Retention(FileNames.beside(output()), cap, true);
  }

  @Test
  void filesFromBeforeTheClockFellBehindGoFirst() throws IOException {
    plant(now.plus(YEAR), now.plus(YEAR));
    Path later = plant(now.plus(YEAR).plusSeconds(60), now.plus(YEAR).plusSeconds(60));
    Path latest = plant(now.plus(YEAR).plusSeconds(120), now);
    retention(bytes(2000)).enforce();
    assertEquals(List.of(later, latest), videos());
  }

  @Test
  void filesWrittenWhileEitherClockWasUnsetAreNeitherOldestNorTooOld() throws IOException {
    plant(now.minusSeconds(300), now.minusSeconds(300));
    Path recorderUnset = plant(now.minusSeconds(200), Instant.EPOCH.plusSeconds(40));
    Path cameraUnset = plant(Instant.EPOCH.plusSeconds(40), now.minusSeconds(100));
    retention(new RecordingRules.Cap(Duration.ofHours(1), 2000)).enforce();
    assertEquals(List.of(cameraUnset, recorderUnset), videos());
  }

  @Test
  void theFilesOfThisRunGoInTheOrderOfTheirWritingThoughBothClocksStepBack() throws IOException {
    Retention retention = retention(bytes(1000));
    Path last = null;
    for (int hours = 0; hours < 3; hours++) {
      last = plant(now.minusSeconds(hours * 3600L), now.minusSeconds(hours * 3600L));
      retention.hold(last);
      retention.release(last);
    }
    retention.enforce();
    assertEquals(List.of(last), videos());
  }

  @Test
  void oldFilesGoThoughNothingMovesOrTheCameraIsAway() throws IOException {
    var rules =
        new RecordingRules(RecordingRules.Cap.NONE, seconds(3600), onMotion(1, 1).onMotion());
    for (boolean away : new boolean[] {false, true}) {
      plant(now.minus(YEAR), now.minus(YEAR));
      try (Recording recording = new Recording(output(), rules)) {
        write(recording, video.units(0, away ? 0 : 10));
        recording.doWork(away ? 10 * SECOND : 0);
        assertEquals(List.of(), videos());
      }
    }
  }

  @Test
  void theOpenFileOfACameraThatHasGoneDoesNotOutliveTheCap() throws IOException {
    var rules = new RecordingRules(seconds(60), seconds(3600), Optional.empty());
    try (Recording recording = new Recording(output(), rules)) {
      write(recording, video.units(0, 10));
      recording.doWork(3601 * SECOND);
      TestVideo.assertRecorded(video.units(0, 10), fileAt(0));
      write(recording, video.units(10, 20));
    }
    assertEquals(List.of(fileAt(0), fileAt(1)), videos());
  }

  @Test
  void aFullDiskCostsTheOldestFilesAndThenFails() throws IOException {
    plant(now.minusSeconds(30), now.minusSeconds(30));
    plant(now.minusSeconds(20), now.minusSeconds(20));
    Path open = plant(now.minusSeconds(10), now.minusSeconds(10));
    Path newest = plant(now, now);
    Retention retention = retention(bytes(1_000_000));
    retention.hold(open);

    retention.despiteFullDisk(() -> needRoom(2));
    assertEquals(List.of(open, newest), videos());
    assertThrows(IOException.class, () -> retention.despiteFullDisk(() -> needRoom(0)));
    assertEquals(List.of(open), videos());
  }

  private void needRoom(int mostFiles) throws IOException {
    if (videos().size() > mostFiles) {
      throw new IOException("No space left on device");
    }
  }
}
