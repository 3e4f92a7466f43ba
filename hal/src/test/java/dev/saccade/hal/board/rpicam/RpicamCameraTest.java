package dev.saccade.hal.board.rpicam;

import static dev.saccade.hal.board.rpicam.StandInRpicamVid.EXPOSURE_NANOS;
import static dev.saccade.hal.board.rpicam.StandInRpicamVid.FRAME_NANOS;
import static dev.saccade.hal.board.rpicam.StandInRpicamVid.picture;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class RpicamCameraTest {
  /** The stand-in's best mode runs at up to 50 frames a second. */
  private static final long READOUT_NANOS = 20_000_000;

  @TempDir Path folder;
  private long start = System.nanoTime();
  private Turn turn = Turn.NONE;
  private int timeoutMillis = 60_000;

  @ParameterizedTest
  @CsvSource({"780,360,64", "780,360,128", "2028,1520,128", "1280,720,64"})
  void paddedRowsGiveTheSameBytesAsPackedOnes(int width, int height, int alignment)
      throws Exception {
    try (Camera camera = open(width, height, "--fake-alignment " + alignment)) {
      assertEquals(
          new VideoFormat(width, height, 30, 1, true, VideoFormat.Matrix.BT601), camera.format());
      assertArrayEquals(picture(width, height, 0), next(camera).data());
      assertArrayEquals(picture(width, height, 1), next(camera).data());
    }
  }

  @Test
  void theBoardsStrideStandsInWhenTheLoggedSizeIsGarbled() throws Exception {
    try (Camera camera = open(780, 360, "--fake-alignment 64 --fake-fault garbled")) {
      assertArrayEquals(picture(780, 360, 0), next(camera).data());
    }
  }

  @Test
  void aFrameIsDatedAtTheMiddleOfItsCentreRowsExposure() throws Exception {
    // Twice as wide as the sensor mode's 16:9, so half of the mode's rows are used.
    try (Camera camera = open(128, 36, "")) {
      for (int index = 0; index < 2; index++) {
        Frame frame = next(camera);
        assertEquals(
            start + index * FRAME_NANOS - EXPOSURE_NANOS / 2 + READOUT_NANOS / 2,
            frame.timestamp());
        assertEquals(READOUT_NANOS / 2, frame.readoutNanos());
      }
    }
  }

  @Test
  void timestampsOnAnotherClockGiveWayToArrivalTimes() throws Exception {
    long before = System.nanoTime() - EXPOSURE_NANOS - READOUT_NANOS;
    start += 3_600_000_000_000L;
    try (Camera camera = open(128, 72, "")) {
      long timestamp = next(camera).timestamp();
      assertTrue(before < timestamp && timestamp < System.nanoTime());
    }
  }

  @ParameterizedTest
  @CsvSource({"imx708,940", "imx708_wide,546", "imx477,0"})
  void theFocalLengthFollowsFromTheModuleAndTheCrop(String sensor, double pixels) throws Exception {
    try (Camera camera = open(1280, 16, "--fake-sensor " + sensor)) {
      next(camera);
      assertEquals(pixels, camera.focalLengthPx().orElse(0), 1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1280, 720, 30, 2304:1296:10",
    "0, 1280, 720, 10, 2304:1296:10",
    "0, 3840, 2160, 10, 4608:2592:10",
    "0, 1280, 720, 60, 1536:864:10",
    "0, 1280, 720, 240, 1536:864:10",
    "1, 640, 480, 30, 1640:1232:10",
    "1, 1920, 1080, 60, 1640:1232:8",
    "1, 1920, 1080, 15, 3280:2464:10"
  })
  void theModeIsTheWidestThatHoldsTheRate(int camera, int width, int height, int fps, String mode) {
    List<SensorMode> modes = SensorMode.parse(StandInRpicamVid.LISTING, camera);

    assertEquals(mode, SensorMode.widest(modes, width, height, fps).orElseThrow().argument());
  }

  @Test
  void theSensorIsAskedForTheModeAndTheFlipsAndTellsItsTrueRateAndLosses() throws Exception {
    turn = Turn.flips(true, true);
    try (Camera camera = open(128, 72, "--fake-period 80000000 --fake-missed 3")) {
      next(camera);
      next(camera);

      assertTrue(
          Files.readString(folder.resolve("report"))
              .contains("--mode 2304:1296:10 --hflip --vflip"));
      assertEquals(turn, ((Turn.BySensor) camera).turned());
      assertEquals(80_000_000, camera.format().frameNanos());
      assertEquals(3, camera.framesLost());
      assertEquals(
          "mode 2304x1296, crop 4608x2592 (100% of the sensor)",
          ((RpicamCamera) camera).view().orElseThrow());
    }
  }

  @Test
  void theUsersOwnModeAndFlipStandAlone() throws Exception {
    turn = Turn.flips(true, true);
    try (Camera camera = open(128, 72, "--mode 1536:864 --hflip")) {
      next(camera);

      assertEquals(Turn.NONE, ((Turn.BySensor) camera).turned());
    }
  }

  // The child writes far more than its three pipes hold, so it would block on any that was not
  // drained.
  @Test
  void aSlowReaderLosesWholeFramesAndNeverHoldsUpTheChild() throws Exception {
    try (Camera camera = open(128, 72, "--fake-frames 1000")) {
      Await.until("the child has written every frame", () -> camera.framesLost() == 998);
      Frame frame = next(camera);
      assertArrayEquals(picture(128, 72, 998), frame.data());
      assertEquals(
          start + 998 * FRAME_NANOS - EXPOSURE_NANOS / 2 + READOUT_NANOS / 2, frame.timestamp());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--fake-fault absent | status 255 (no cameras available): switch the board off and seat",
        "--fake-fault busy | imx708@1a): another program has it",
        "--fake-fault timeout | the camera's sensor does not answer (Device timeout detected",
        "--fake-fault crash | the camera program ended with status 139",
        "--fake-fault resized | which are not 128x72: set camera.width",
        "--hflop 1 | (unrecognised option '--hflop'): check camera.rpicam_args"
      })
  void eachFailureNamesItsCauseAndFix(String arguments, String words) throws Exception {
    try (Camera camera = open(128, 72, arguments)) {
      IOException failure =
          assertThrows(
              IOException.class,
              () -> {
                for (int index = 0; index < 3; index++) {
                  assertArrayEquals(picture(128, 72, index), next(camera).data());
                }
              });
      assertTrue(failure.getMessage().contains(words), failure.getMessage());
    }
  }

  @Test
  void aChildThatLivesButSendsNothingFailsTheRead() throws Exception {
    timeoutMillis = 100;
    try (Camera camera = open(128, 72, "--fake-frames 0")) {
      IOException failure = assertThrows(IOException.class, () -> next(camera));
      assertTrue(failure.getMessage().contains("no frame for 100 ms"), failure.getMessage());
    }
  }

  @Test
  void closingEndsAWaitingReadAndEvenAChildThatIgnoresSigterm() throws Exception {
    Camera camera = open(128, 72, "--fake-frames 1 --fake-fault deaf");
    Frame frame = next(camera);
    FutureTask<Boolean> read = new FutureTask<>(() -> camera.read(frame));
    Thread reader = Thread.ofPlatform().start(read);
    Await.until("the read waits", () -> reader.getState() == Thread.State.TIMED_WAITING);

    camera.close();

    assertFalse(read.get());
    List<String> report = Files.readAllLines(folder.resolve("report"));
    Await.until(
        "the child has gone", () -> ProcessHandle.of(Long.parseLong(report.get(0))).isEmpty());
    assertFalse(Files.exists(Path.of(report.get(1)).getParent()));
    Await.until(
        "the threads have ended",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(t -> t.getName().startsWith("rpicam-")));
  }

  @Test
  void aMissingProgramIsTheUsersToFix() {
    Settings settings = Settings.of("camera.rpicam_program=" + folder.resolve("absent"));
    InputException failure =
        assertThrows(InputException.class, () -> RpicamCamera.open(settings.camera(), 64));
    assertTrue(failure.getMessage().contains("apt install rpicam-apps"), failure.getMessage());
  }

  private static Frame next(Camera camera) throws IOException {
    Frame frame = new Frame(camera.format());
    assertTrue(camera.read(frame));
    return frame;
  }

  private Camera open(int width, int height, String arguments) throws Exception {
    Path program = folder.resolve("rpicam-vid");
    Files.writeString(
        program,
        "#!/bin/sh\nexec '%s/bin/java' -Xshare:auto -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '%s' %s \"$@\"\n"
            .formatted(
                System.getProperty("java.home"),
                Path.of(
                    StandInRpicamVid.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()),
                StandInRpicamVid.class.getName()));
    assertTrue(program.toFile().setExecutable(true));
    String all =
        "--fake-report %s --fake-start %d %s".formatted(folder.resolve("report"), start, arguments);
    Settings settings =
        Settings.of(
            "camera.width=" + width,
            "camera.height=" + height,
            "camera.timeout_ms=" + timeoutMillis,
            "camera.rpicam_program=" + program,
            "camera.rpicam_args=['" + all.strip().replace(" ", "','") + "']");
    return RpicamCamera.open(settings.camera(), 64, turn);
  }
}
