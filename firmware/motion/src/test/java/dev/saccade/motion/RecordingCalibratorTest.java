package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.GyroSettings;
import dev.saccade.config.Settings;
import dev.saccade.config.SettingsLayers;
import dev.saccade.fixtures.TestData;
import dev.saccade.hal.replay.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/** Calibrates the real recordings from nothing: their camera.toml is not read. */
@EnabledIf(TestData.WANTED)
class RecordingCalibratorTest {
  private static Calibration calibrate(String name) throws IOException {
    Recording recording =
        Recording.open(TestData.path(name.contains("/") ? name : "recordings/" + name));
    return RecordingCalibrator.calibrate(
        recording.sensors(), Settings.of("encoder.kernels=scalar"), name);
  }

  @Test
  void findsPhoneCarsAxesFocalLengthAndOffsetAsAValidTable(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("camera.toml"), calibrate("phone-car").toToml());
    GyroSettings found = SettingsLayers.DEFAULTS.withRecordingFile(file).resolve().gyro();
    assertEquals("-y,-x,-z", found.axes().orElseThrow());
    assertEquals(574, found.focalLengthPx().orElseThrow(), 57.4);
    assertEquals(13, found.timeOffsetMs().orElseThrow(), 5);
  }

  @Test
  void findsMachineHallsAxesThoughTheCameraTravels() throws IOException {
    assertEquals("y,-x,z", calibrate("machine-hall").axes().toString());
  }

  @Test
  void saysThatAQuickPanLacksASecondAxisAndNotMotion() {
    String message =
        assertThrows(RecordingCalibrator.NoFitException.class, () -> calibrate("shaky/tum-pan"))
            .getMessage();
    assertTrue(message.contains("about one axis only"), message);
  }

  @Test
  void saysThatAStabilisedVideoDoesNotMatchItsGyro() {
    String message =
        assertThrows(RecordingCalibrator.NoFitException.class, () -> calibrate("stabilised-walk"))
            .getMessage();
    assertTrue(message.contains("does not match"), message);
  }
}
