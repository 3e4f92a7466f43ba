package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.SettingsLayers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
  @TempDir Path folder;

  private Path record(String... assignments) {
    Path recording = folder.resolve("take");
    List<String> arguments = new ArrayList<>(List.of("record", "" + recording, "--frames=90"));
    arguments.addAll(
        List.of("--set=camera.width=256", "--set=camera.height=192", "--set=camera.paced=false"));
    for (String assignment : assignments) {
      arguments.add("--set=" + assignment);
    }
    Invocation recorded = Invocation.of(arguments.toArray());
    assertEquals(0, recorded.exit(), recorded.err());
    return recording;
  }

  private static Invocation calibrate(Path recording) {
    return Invocation.of("calibrate", recording, "--set=encoder.kernels=scalar");
  }

  @Test
  void printsATableThatTheSettingsAcceptWhateverCameraTomlSays() throws IOException {
    Path recording = record("sim.gyro_axes=-z,x,-y", "sim.gyro_offset_ms=60");
    Path toml = Files.writeString(recording.resolve("camera.toml"), "not even TOML");
    Invocation run = calibrate(recording);
    assertEquals(0, run.exit(), run.err());
    Files.writeString(toml, run.out());
    GyroSettings found = SettingsLayers.DEFAULTS.withFile(toml).resolve().gyro();
    assertEquals("-z,x,-y", found.axes().orElseThrow());
    assertEquals(60, found.timeOffsetMs().orElseThrow(), 2);
  }

  @Test
  void saysWhenTheMotionWasTooLittleAndPrintsNoTable() {
    Invocation run = calibrate(record("sim.profile=still"));
    assertEquals(1, run.exit());
    assertEquals("", run.out());
    assertTrue(run.err().contains("too little motion"), run.err());
  }

  @Test
  void refusesARecordingWithoutAGyro() throws IOException {
    Path recording = record();
    Files.delete(recording.resolve("gyro.csv"));
    calibrate(recording).assertRefused("has no gyro.csv");
  }
}
