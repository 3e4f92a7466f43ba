package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.encoder.MotionHints.Trust;
import dev.saccade.encoder.Preset;
import dev.saccade.hal.Gyro;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hints, with the simulator and the real encoder. */
class HintsTest {
  private static final long MS = 1_000_000;

  private static Shoot shaking() {
    return Shoot.simulated(320, 240, 30, "sim.profile=vibration", "sim.readout_ms=15")
        .calibrated()
        .with("detection.enabled=false");
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void aTrueGyroIsTrustedAndSavesSearchPoints(Preset preset) throws IOException {
    Shoot on = shaking();
    Shoot off = shaking().with("gyro.enabled=false");
    on.preset = preset;
    off.preset = preset;
    on.run(40);
    off.run(40);
    assertTrue(on.share(Trust.TRUSTED, 12) > 0.9, on.trust.toString());
    assertTrue(
        on.searchPoints < 0.92 * off.searchPoints, on.searchPoints + " of " + off.searchPoints);
    assertEquals(MotionState.Source.GYRO, on.last().source());
    assertEquals(MotionState.Source.IMAGE, off.last().source());
    assertEquals(CalibrationState.NO_GYRO, off.last().calibrationState());
  }

  @Test
  void theReportedHintFollowsTheMeasuredMotion() throws IOException {
    double motion = 0;
    double miss = 0;
    for (MotionState state : shaking().run(30).states) {
      motion += Math.hypot(state.measuredX(), state.measuredY());
      miss += Math.hypot(state.measuredX() - state.hintX(), state.measuredY() - state.hintY());
    }
    assertTrue(motion > 30 * 5 && miss < 0.2 * motion, miss + " of " + motion);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gyro.axes=y,x,z", "gyro.time_offset_ms=200", "noise"})
  void aWrongGyroIsIgnored(String fault) throws IOException {
    Shoot shoot = shaking().with("gyro.self_calibrate=false");
    Random random = new Random(2);
    if (fault.equals("noise")) {
      shoot.gyroFault =
          sink ->
              (time, x, y, z, flags) ->
                  sink.sample(time, noise(random), noise(random), noise(random), 0);
    } else {
      shoot.with(fault);
    }
    shoot.run(60);
    assertEquals(0, shoot.share(Trust.TRUSTED, 0), shoot.trust.toString());
    assertTrue(shoot.share(Trust.NONE, 8) > 0.9, shoot.trust.toString());
  }

  private static int noise(Random random) {
    return (int) (4e6 * random.nextGaussian());
  }

  @ParameterizedTest
  @ValueSource(strings = {"marked gap", "unmarked gap", "saturation"})
  void framesInAGapGoWithoutHintsAndThoseAfterItHaveThemAgain(String fault) throws IOException {
    Shoot shoot = shaking();
    shoot.gyroFault =
        sink ->
            (time, x, y, z, flags) -> {
              if (time < 500 * MS || time >= 700 * MS) {
                boolean marked = time == 700 * MS && fault.equals("marked gap");
                sink.sample(time, x, y, z, marked ? Gyro.GAP_BEFORE : 0);
              } else if (fault.equals("saturation")) {
                sink.sample(time, 35_000_000, y, z, Gyro.SATURATED);
              }
            };
    List<Trust> trust = shoot.run(30).trust;
    assertEquals(30, trust.size());
    assertEquals(Trust.TRUSTED, trust.get(14));
    assertEquals(List.of(Trust.NONE), trust.subList(15, 23).stream().distinct().toList());
    assertEquals(1, shoot.share(Trust.TRUSTED, 23));
  }

  @Test
  void aFileGivesTheSameStreamEveryTimeThroughSelfCalibration() throws IOException {
    Shoot first = Shoot.simulated(192, 144, 30).run(80);
    Shoot second = Shoot.simulated(192, 144, 30).run(80);
    assertNotEquals(Trust.NONE, first.trust.getLast());
    assertEquals(first.stream.getValue(), second.stream.getValue());
    assertEquals(first.calibration(), second.calibration());
  }

  @ParameterizedTest
  @CsvSource({"2,2", "16,16", "18,34", "34,18", "200,16", "50,70"})
  void theSmallestPicturesPass(int width, int height) throws IOException {
    assertEquals(40, Shoot.simulated(width, height, 30).calibrated().run(40).states.size());
  }
}
