package dev.saccade.station.internal.recording;

import static dev.saccade.station.TestVideo.assertRecorded;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import dev.saccade.station.receive.RecordingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingTest extends RecordingFixture {
  private final TestVideo video = TestVideo.withBFrames();

  private void record(RecordingRules rules, List<VideoUnit> units) throws IOException {
    try (Recording recording = new Recording(output(), rules)) {
      write(recording, units);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void showsEachFrameAtItsCaptureTimeAcrossALoss(boolean bFrames) throws IOException {
    List<VideoUnit> units = (bFrames ? video : TestVideo.plain()).ranges(0, 25, 70, 90);
    record(RecordingRules.ONE_FILE, units);

    assertEquals(List.of(output()), videos());
    assertRecorded(units, output());
    assertTrue(Ffmpeg.probe("-show_format", output().toString()).contains("2026-12-20T00:00:00"));
  }

  @Test
  void aStepOfTheCamerasWallClockChangesNoFramesTime() throws IOException {
    List<VideoUnit> units = new ArrayList<>(video.units(0, 10));
    for (VideoUnit unit : video.units(10, 20)) {
      FrameInfo info = unit.info();
      var in1970 = new FrameInfo(info.kind(), info.captureNanos(), 0, true, false, info.gyro());
      units.add(new VideoUnit(1, unit.sequence(), in1970, unit.data()));
    }
    record(RecordingRules.ONE_FILE, units);
    assertRecorded(units, output());
  }

  @Test
  void writesWhatWaitsWhenTheCameraFallsSilent() throws IOException {
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.units(0, 19));
      recording.doWork(2 * SECOND);
      assertRecorded(video.units(0, 19), output());
      write(recording, video.units(19, 30));
    }
    assertRecorded(video.units(0, 30), output());
  }

  @Test
  void keepsTheGyroBesideTheVideoOnTheVideosClock() throws IOException {
    record(RecordingRules.ONE_FILE, video.units(0, 30));

    List<String> lines = Files.readAllLines(folder.resolve("gate.gcsv"));
    assertEquals(
        List.of("GYROFLOW IMU LOG", "version,1.3", "id,saccade", "orientation,XYZ"),
        lines.subList(0, 4));
    assertTrue(
        lines.containsAll(List.of("videofilename,gate.mp4", "tscale,0.000001", "gscale,0.00001")));
    List<String> rows = gyroRows(output());
    assertEquals(29 * TestVideo.GYRO_PER_FRAME + 1, rows.size());
    assertEquals(List.of("0,0,-50000,0", "25000,1000,-50000,300000"), rows.subList(0, 2));
    assertEquals("2900000,29000,-50000,0", rows.getLast());
  }

  @Test
  void aReplacedVideoDoesNotKeepTheOldGyroLog() throws IOException {
    record(RecordingRules.ONE_FILE, video.units(0, 10));
    VideoUnit key = video.unit(1, 0, false);
    var noGyro = new FrameInfo(FrameInfo.Kind.KEY, 0, 0, false, false, List.of());
    record(RecordingRules.ONE_FILE, List.of(new VideoUnit(1, 0, noGyro, key.data())));

    assertFalse(Files.exists(folder.resolve("gate.gcsv")));
  }

  @Test
  void aChangeOfSizeOrARestartBeginsANewFile() throws IOException {
    List<VideoUnit> larger = TestVideo.larger().units(20, 30);
    List<VideoUnit> restarted = video.units(2, 0, 10, _ -> false);
    try (Recording recording = new Recording(output(), RecordingRules.ONE_FILE)) {
      write(recording, video.units(0, 20));
      write(recording, larger);
      write(recording, restarted);
    }
    assertEquals(List.of(fileAt(0), fileAt(2), output()), videos());
    assertRecorded(video.units(0, 20), output());
    assertRecorded(larger, fileAt(2));
    assertRecorded(restarted, fileAt(0));
  }

  @Test
  void cutsSegmentsByTimeAndNeverOverwritesOne() throws IOException {
    Files.writeString(fileAt(2), "earlier");
    record(segments(seconds(2)), video.units(0, 50));

    Path second = folder.resolve("gate-20261220T000002.000Z_2.mp4");
    assertEquals(List.of(fileAt(0), fileAt(2), second, fileAt(4)), videos());
    assertEquals("earlier", Files.readString(fileAt(2)));
    assertRecorded(video.units(0, 20), fileAt(0));
    assertRecorded(video.units(20, 40), second);
    assertRecorded(video.units(40, 50), fileAt(4));
  }

  @Test
  void asksForAKeyFrameWhenASegmentIsFullAndCutsThere() throws IOException {
    long cap = TestVideo.annexB(video.units(0, 13)).length;
    try (Recording recording = new Recording(output(), segments(bytes(cap)))) {
      write(recording, video.units(0, 10));
      assertFalse(recording.wantsKeyFrame());
      write(recording, video.units(10, 20));
      assertTrue(recording.wantsKeyFrame());
      write(recording, video.units(20, 21));
      assertFalse(recording.wantsKeyFrame());
    }
    assertEquals(List.of(fileAt(0), fileAt(2)), videos());
  }

  @Test
  void deletesOnlyItsOwnOldestFilesPastTheSizeCap() throws IOException {
    Path foreign = Files.write(folder.resolve("gate-holiday.mp4"), new byte[1 << 20]);
    record(segments(seconds(3)), video.units(0, 30));
    long each = Files.size(fileAt(0)) + Files.size(GyroLog.pathBeside(fileAt(0)));

    record(
        new RecordingRules(seconds(3), bytes(each * 5 / 2), Optional.empty()),
        video.units(30, 150));

    assertEquals(List.of(fileAt(9), fileAt(12), foreign), videos());
    assertFalse(Files.exists(GyroLog.pathBeside(fileAt(0))));
  }

  @Test
  void deletesFilesPastTheAgeCapButNotBeforeVideoComes() throws IOException {
    record(segments(seconds(1)), video.units(0, 20));
    Files.setLastModifiedTime(fileAt(0), FileTime.from(Instant.now().minus(Duration.ofHours(2))));

    try (Recording recording =
        new Recording(output(), new RecordingRules(seconds(1), seconds(3600), Optional.empty()))) {
      recording.doWork(0);
      assertTrue(Files.exists(fileAt(0)));
      write(recording, video.units(20, 30));
      recording.doWork(1);
      assertEquals(List.of(fileAt(1), fileAt(2)), videos());
    }
  }

  @Test
  void recordsEachMotionWithItsMargins() throws IOException {
    List<VideoUnit> units = video.units(1, 0, 200, i -> (i >= 55 && i < 63) || i == 152);
    record(onMotion(2, 1), units);

    assertEquals(List.of(fileAt(3), fileAt(13)), videos());
    assertRecorded(units.subList(30, 80), fileAt(3));
    assertRecorded(units.subList(130, 170), fileAt(13));
  }

  @Test
  void aCameraThatStopsHasItsFileFinishedAndIsNotAskedForKeyFramesWhenBack() throws IOException {
    try (Recording recording = new Recording(output(), onMotion(1, 1))) {
      write(recording, video.units(1, 0, 10, _ -> true));
      recording.streamEnded();
      assertRecorded(video.units(0, 10), fileAt(0));
      write(recording, video.units(2, 0, 10, _ -> false));
      assertFalse(recording.wantsKeyFrame());
    }
  }

  @Test
  void aStillSceneLeavesNoFile() throws IOException {
    record(onMotion(2, 1), video.units(0, 100));
    assertEquals(List.of(), videos());
  }

  @Test
  void thePreRollIsBoundedWhenNoKeyFrameComes() {
    MotionGate gate = new MotionGate(onMotion(5, 5).onMotion().orElseThrow());
    gate.pass(video.unit(1, 0, false));
    byte[] megabyte = new byte[1 << 20];
    for (int i = 1; i < 100; i++) {
      gate.pass(new VideoUnit(1, i, video.unit(1, 1, false).info(), megabyte));
    }
    assertTrue(gate.wantsKeyFrame());
    assertEquals(List.of(), gate.pass(video.unit(1, 101, true)));
    assertEquals(1, gate.pass(video.unit(1, 110, true)).size());
  }
}
