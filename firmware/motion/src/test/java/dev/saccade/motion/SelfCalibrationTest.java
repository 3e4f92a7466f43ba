package dev.saccade.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.encoder.MotionHints.Trust;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SelfCalibrationTest {
  private static final int FPS = 30;

  private static Shoot handHeld(String... assignments) {
    return Shoot.simulated(256, 192, FPS, assignments).with("detection.enabled=false");
  }

  private static void assertFindsTheMountingInTenSeconds(Shoot shoot) throws IOException {
    shoot.stop = state -> state.calibrationState() == CalibrationState.LOCKED;
    shoot.run(10 * FPS);
    assertEquals(CalibrationState.LOCKED, shoot.last().calibrationState());
    assertEquals(shoot.simulator().trueAxes(), shoot.calibration().axes().toString());
  }

  static Stream<Axes> rotations() {
    List<Axes> rotations = Axes.all().stream().filter(Axes::isRotation).toList();
    assertEquals(24, rotations.size());
    return rotations.stream();
  }

  @ParameterizedTest
  @MethodSource("rotations")
  void findsEachOfThe24MountingsInTenSecondsOfHandHeldMotion(Axes axes) throws IOException {
    int seed = Axes.all().indexOf(axes);
    assertFindsTheMountingInTenSeconds(
        handHeld(
            "sim.gyro_axes=" + axes,
            "sim.seed=" + seed,
            "sim.gyro_offset_ms=" + (7 * seed - 150),
            "sim.gyro_bias=0.03,-0.02,0.05"));
  }

  @Test
  void findsTheAxesOfACameraThatIsUpsideDownOrMirrored() throws IOException {
    assertFindsTheMountingInTenSeconds(handHeld("sim.gyro_axes=-x,-y,z"));
    assertFindsTheMountingInTenSeconds(handHeld("sim.gyro_axes=y,-x,z", "sim.mirrored=true"));
  }

  @Test
  void findsALeftHandedSensor() throws IOException {
    Shoot shoot = handHeld("sim.gyro_axes=x,y,-z").run(8 * FPS);
    assertEquals("x,y,-z", shoot.calibration().axes().toString());
  }

  @Test
  void withNoSettingsItMeasuresEverythingAndThenGivesHints() throws IOException {
    Shoot shoot =
        handHeld("sim.gyro_offset_ms=-42", "sim.gyro_bias=0.03,-0.02,0.05", "sim.readout_ms=25")
            .run(8 * FPS);
    Calibration found = shoot.calibration();
    assertEquals(1, found.focalLengthPx() / shoot.simulator().focalLengthPx(), 0.03);
    assertEquals(-42, found.timeOffsetMs(), 1.5);
    assertEquals(25, found.readoutMs(), 6);
    assertEquals(0, found.distortion(), 0.05);
    assertEquals(0.03, found.bias().get(0), 0.003);
    assertEquals(-0.02, found.bias().get(1), 0.003);
    assertEquals(0.05, found.bias().get(2), 0.003);
    assertEquals(Trust.NONE, shoot.trust.get(10));
    assertTrue(shoot.share(Trust.TRUSTED, 4 * FPS) > 0.9, shoot.trust.toString());
  }

  @Test
  void fixesWrongSettings() throws IOException {
    Shoot shoot =
        handHeld()
            .with("gyro.axes=y,x,-z", "gyro.focal_length_px=900", "gyro.time_offset_ms=200")
            .run(5 * FPS);
    assertEquals(CalibrationState.CONFIGURED, shoot.states.get(1).calibrationState());
    assertEquals("x,y,z", shoot.calibration().axes().toString());
    assertEquals(0, shoot.calibration().timeOffsetMs(), 2);
    assertEquals(Trust.TRUSTED, shoot.last().trust());
  }

  @Test
  void tracksAClockThatDrifts25MsAMinute() throws IOException {
    Shoot shoot =
        Shoot.simulated(192, 144, 15, "sim.gyro_drift_ppm=417", "detection.enabled=false")
            .run(60 * 15);
    assertEquals(25, shoot.calibration().timeOffsetMs(), 1.5);
    assertEquals(417, shoot.calibration().clockDriftPpm(), 60);
    assertTrue(shoot.share(Trust.TRUSTED, 5 * 15) > 0.95);
  }

  @Test
  void doesNotGuessFromAStillCameraOrFromOneAxis() throws IOException {
    for (String profile : List.of("still", "pan")) {
      Shoot shoot = handHeld("sim.profile=" + profile).run(5 * FPS);
      assertEquals(CalibrationState.WAITING_FOR_MOTION, shoot.last().calibrationState(), profile);
      assertEquals(1, shoot.share(Trust.NONE, 0));
    }
  }

  @Test
  void locksWhenACameraThatStoodStillIsPickedUp() throws IOException {
    Shoot shoot = Shoot.spliced(handHeld("sim.profile=still"), 6 * FPS, handHeld()).run(10 * FPS);
    assertEquals(CalibrationState.WAITING_FOR_MOTION, shoot.states.get(6 * FPS).calibrationState());
    assertEquals("x,y,z", shoot.calibration().axes().toString());
  }

  @Test
  void followsAGyroThatIsMountedAnew() throws IOException {
    Shoot shoot = Shoot.spliced(handHeld(), 2 * FPS, handHeld("sim.gyro_axes=-y,x,z"));
    shoot.run(16 * FPS);
    assertEquals("x,y,z", shoot.states.get(2 * FPS).calibration().orElseThrow().axes().toString());
    assertEquals("-y,x,z", shoot.calibration().axes().toString());
    assertEquals(Trust.TRUSTED, shoot.last().trust());
  }

  @Test
  void saysWhenTheGyroDoesNotMatchTheVideo() throws IOException {
    Shoot shoot = handHeld();
    Random random = new Random(3);
    shoot.gyroFault =
        sink ->
            (time, x, y, z, flags) ->
                sink.sample(time, random.nextInt(1 << 20), random.nextInt(1 << 20), z, 0);
    shoot.run(5 * FPS);
    assertEquals(CalibrationState.MISMATCH, shoot.last().calibrationState());
    assertEquals(1, shoot.share(Trust.NONE, 0));
  }
}
