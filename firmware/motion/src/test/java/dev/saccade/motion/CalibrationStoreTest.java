package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.motion.internal.calibration.CalibrationStore;
import dev.saccade.motion.internal.calibration.Estimate;
import dev.saccade.motion.internal.flow.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationStoreTest {
  private static final long MINUTE = 60_000_000_000L;

  @TempDir Path folder;

  private static Calibration calibration(double focal) {
    return new Calibration(
        Axes.parse("y,-x,z"), focal, 12.5, 0, List.of(0.01, 0.0, -0.02), 20, -0.1);
  }

  private static Estimate locked(double focal, long time) {
    return new Estimate(CalibrationState.LOCKED, calibration(focal), time, time);
  }

  private CalibrationStore store(int width) {
    return new CalibrationStore(folder, new Grid(width, width / 16 * 9));
  }

  private Path file() {
    return folder.resolve(CalibrationStore.FILE_NAME);
  }

  private static Shoot live(Path stateFolder, Shoot shoot, int frames) throws IOException {
    return shoot.run(
        frames,
        format ->
            MotionModel.live(
                format.width(),
                format.height(),
                shoot.settings.gyro(),
                shoot.settings.detection(),
                stateFolder));
  }

  private static Shoot untilTrusted() {
    Shoot shoot = Shoot.simulated(192, 144, 30, "sim.gyro_axes=z,x,y");
    shoot.stop = state -> state.trust() == Trust.TRUSTED;
    return shoot;
  }

  @Test
  void aRestartHasHintsFromItsFirstPredictedFrame() throws IOException {
    live(folder, untilTrusted(), 20_000);
    Shoot again = live(folder, Shoot.simulated(192, 144, 30, "sim.gyro_axes=z,x,y"), 5);
    assertEquals(CalibrationState.CONFIGURED, again.last().calibrationState());
    assertEquals("z,x,y", again.calibration().axes().toString());
    assertNotEquals(Trust.NONE, again.trust.get(1));
  }

  @Test
  void settingsWinOverStoredValuesKeyByKey() throws IOException {
    store(192).offer(locked(150, 0));
    Shoot shoot = live(folder, Shoot.simulated(192, 144, 30, "gyro.axes=x,y,z"), 2);
    assertEquals("x,y,z", shoot.calibration().axes().toString());
    assertEquals(150, shoot.calibration().focalLengthPx());
  }

  @Test
  void aCardThatCannotBeWrittenIsHarmless() throws IOException {
    // Permissions do not stop root, but a file in the folder's place stops anyone.
    Path blocked = Files.createFile(folder.resolve("blocked"));
    assertEquals(Trust.TRUSTED, live(blocked, untilTrusted(), 20_000).last().trust());
  }

  @Test
  void theFocalLengthFollowsAChangeOfSize() {
    store(1280).offer(locked(940, 0));
    assertEquals(calibration(940), store(1280).load());
    assertEquals(calibration(470), store(640).load());
  }

  @Test
  void smallChangesAreNeverWrittenAndLargeOnesRarely() throws IOException {
    CalibrationStore store = store(1280);
    store.offer(locked(940, 0));
    Files.delete(file());
    store.offer(locked(950, 1000 * MINUTE));
    assertFalse(Files.exists(file()));
    int writes = 0;
    for (int minute = 1001; minute < 1001 + 7 * 24 * 60; minute++) {
      store.offer(locked(500 + 50 * (minute % 11), minute * MINUTE));
      writes += Files.deleteIfExists(file()) ? 1 : 0;
    }
    assertTrue(writes >= 7 && writes <= 11, writes + " writes in a restless week");
  }

  @Test
  void aCutFileOrOneOfAnotherFormatIsIgnored() throws IOException {
    store(1280).offer(locked(940, 0));
    String whole = Files.readString(file());
    for (int length = 0; length < whole.indexOf("distortion"); length += 23) {
      Files.writeString(file(), whole.substring(0, length));
      assertNull(store(1280).load());
    }
    Files.writeString(file(), whole.replace("format = 1", "format = 2"));
    assertNull(store(1280).load());
  }
}
