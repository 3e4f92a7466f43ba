package dev.saccade.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each firmware here is the real one behind a launcher that spoils it. */
class MisbehavingFirmwareTest {
  private static final String ONE_PASS =
      """
      profile = "handheld"
      clip_s = 1
      settings.camera = { paced = false, width = 160, height = 96 }
      settings.encoder.kernels = "scalar"
      limits.psnr_min_db = { min = 28 }
      limits.delivered_percent = { min = 100 }
      """;

  @TempDir Path folder;

  @Test
  void aWrongPictureFailsAlthoughEveryFrameArrivesAndDecodes() throws IOException {
    RigRun run =
        run(
            ONE_PASS,
            """
            ffmpeg -v error -i recording/video.y4m -vf "hflip=enable='eq(n,17)'" spoilt.y4m
            exec "$real" "$@" --set camera.source=replay:spoilt.y4m
            """);

    assertMissed(run, "psnr_min_db");
  }

  @Test
  void lostFramesFailAlthoughTheRestAreRight() throws IOException {
    RigRun run = run(ONE_PASS, "exec \"$real\" \"$@\" --set 'camera.faults=camera_stall 0.49 0.1'");

    assertMissed(run, "delivered_percent");
    assertEquals(90.0, run.measured("delivered_percent"));
  }

  @Test
  void aFirmwareThatDoesNotComeBackFails() throws IOException {
    RigRun run =
        run(
            """
            profile = "still"
            duration_s = 1
            settings.camera = { width = 160, height = 96 }
            settings.encoder.kernels = "scalar"
            fault = [{ kind = "kill", at_s = 0.5 }]
            limits.recovery_s = { max = 1 }
            """,
            """
            mkdir stale-lock || exec sleep 600
            exec "$real" "$@"
            """);

    assertMissed(run, "recovery_s");
    assertEquals("never", run.measured("recovery_s"));
  }

  @Test
  void aFirmwareThatDiesFailsAndItsLastWordsAreKeptAsText() throws IOException {
    RigRun run = run(ONE_PASS, "echo '<b>oops</b>'; exit 3");

    assertEquals(1, run.status());
    assertTrue(run.errors().contains("crashes is 1 (it exited by itself, with status 3)"));
    assertTrue(run.errors().contains("psnr_min_db is not measured"), run.errors());
    assertTrue(Files.readString(run.out().resolve("report.html")).contains("&lt;b&gt;oops"));
  }

  private static void assertMissed(RigRun run, String measurement) throws IOException {
    assertEquals(1, run.status(), run.story());
    assertEquals(List.of(measurement), run.result().get("missed"), run.story());
    assertTrue(run.errors().contains(measurement + " is "), run.errors());
    assertTrue(Files.readString(run.out().resolve("junit.xml")).contains("failures=\"1\""));
  }

  private RigRun run(String scenario, String script) throws IOException {
    Path launcher = Files.createDirectories(folder.resolve("firmware/bin")).resolve("saccade");
    Files.writeString(launcher, "#!/bin/sh\nreal='" + RigRun.FIRMWARE + "/bin/saccade'\n" + script);
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
    Path file = Files.writeString(folder.resolve("scenario.toml"), scenario);
    return RigRun.of(file, folder.resolve("firmware"), folder.resolve("out"));
  }
}
