package dev.saccade.runtime.internal.path;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.hal.Frame;
import dev.saccade.motion.Calibration;
import dev.saccade.motion.CalibrationState;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stabiliser, the hints and calibration together, on an empty street. */
class SteeringTest {
  private static final String LOCK = "picture.stabilise=lock";

  /** Resampling alone leaves about 2 grey levels here, and a shift of half a pixel 4. */
  private static final double STILL = 3;

  private static String late(int ms) {
    return "camera.faults=[\"gyro_late 0 99 " + ms + "\"]";
  }

  private static void assertState(String state, String telemetry) {
    assertTrue(telemetry.contains("\"state\":\"" + state + "\""), telemetry);
    assertEquals(!state.equals("steadying"), telemetry.contains("\"reason\""), telemetry);
  }

  @ParameterizedTest
  @CsvSource({"vibration, 0", "vibration, 25", "vibration, 60", "handheld, 25"})
  void lockHoldsTheViewThoughTheBiasIsUnknownAndSamplesAreLate(String profile, int ms)
      throws IOException {
    Filming film =
        new Filming(LOCK, "sim.profile=" + profile, late(ms))
            .calibrated("gyro.bias=[0,0,0]")
            .run(45);

    assertState("steadying", film.telemetry.getLast());
    assertTrue(film.unrest(8) < STILL, "unrest " + film.unrest(8));
    assertTrue(film.trustedShare(10) > 0.8, "trusted " + film.trustedShare(10));
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 45})
  void hintsAreTrustedThoughSamplesAreLate(int ms) throws IOException {
    Filming film = new Filming(late(ms)).calibrated().run(40);

    assertTrue(film.unrest(8) > 5 * STILL, "unrest " + film.unrest(8));
    assertTrue(film.trustedShare(10) > 0.8, "trusted " + film.trustedShare(10));
  }

  @ParameterizedTest
  @CsvSource({
    "0, false, lock",
    "90, false, lock",
    "270, true, lock",
    "270, false, off",
    "0, true, off"
  })
  void calibrationIsInTheSensorsTermsHoweverThePictureIsTurnedOrSteadied(
      int rotation, boolean mirror, String mode) throws IOException {
    Filming film =
        new Filming(
                "picture.rotation=" + rotation,
                "picture.mirror=" + mirror,
                "picture.stabilise=" + mode,
                "sim.gyro_axes=y,-x,z",
                "sim.strength=0.6")
            .run(130);

    assertEquals(CalibrationState.LOCKED, film.states.getLast().calibrationState());
    Calibration found = film.states.getLast().calibration().orElseThrow();
    assertEquals("y,-x,z", found.axes().toString());
    assertEquals(235, found.focalLengthPx(), 10);
    assertEquals(20, found.readoutMs(), 3);
    assertTrue(film.trustedShare(100) > 0.8, "trusted " + film.trustedShare(100));
    assertEquals(mode.equals("lock"), film.unrest(100) < STILL, "unrest " + film.unrest(100));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"gyro.axes=y,x,-z", "gyro.axes=-x,-y,z", "gyro.time_offset_ms=70"})
  void withAWrongGyroThePictureIsThePlainCropAndTelemetrySaysWhy(String wrong) throws IOException {
    Filming plain = new Filming(LOCK, "gyro.enabled=false").run(20);
    Filming misled = new Filming(LOCK).calibrated(wrong, "gyro.self_calibrate=false").run(20);

    assertState("no_gyro", plain.telemetry.getLast());
    assertState("gyro_wrong", misled.telemetry.getLast());
    assertEquals(256 * 192, plain.pictures.getLast().length);
    for (int i = 0; i < plain.pictures.size(); i++) {
      assertArrayEquals(plain.pictures.get(i), misled.pictures.get(i), "frame " + i);
    }
    assertTrue(misled.notices.getLast().contains("not steadied; the gyro does not match"));
  }

  @Test
  void whenTheGyroDiesTheViewEasesToThePlainCrop() throws IOException {
    String slow = "sim.profile=pan";
    Filming plain = new Filming(LOCK, slow, "gyro.enabled=false").run(130);
    Filming film =
        new Filming(LOCK, slow, "camera.faults=[\"gyro_gap 0.4 99\"]").calibrated().run(130);

    assertState("steadying", film.telemetry.get(10));
    assertState("gyro_silent", film.telemetry.get(25));
    assertArrayEquals(plain.pictures.getLast(), film.pictures.getLast());
    double ownStep = Filming.difference(plain.pictures.get(1), plain.pictures.get(2));
    for (int i = 1; i < 90; i++) {
      double step = Filming.difference(film.pictures.get(i - 1), film.pictures.get(i));
      assertTrue(step < 2 * ownStep, "frame " + i + ": " + step + " against " + ownStep);
    }
  }

  @Test
  void aShortGapOrAChangeOfLightDoesNotMoveTheView() throws IOException {
    Filming film =
        new Filming(LOCK, "sim.profile=handheld", "camera.faults=[\"gyro_gap 0.5 0.05\"]")
            .calibrated();
    film.lens =
        (frame, index) -> {
          for (int at = 0; index >= 25 && index < 32 && at < frame.data().length; at++) {
            frame.data()[at] = (byte) ((frame.data()[at] & 255) / 2);
          }
        };
    film.run(40);

    film.telemetry.subList(5, 40).forEach(line -> assertState("steadying", line));
    assertTrue(Filming.difference(film.pictures.get(8), film.pictures.getLast()) < STILL);
  }

  @Test
  void whatLiesUnderAMaskHasNoSayInTheView() throws IOException {
    String[] masked = {LOCK, "sim.strength=0.1", "picture.masks=[[0,0,0.5,1]]"};
    Filming one = new Filming(masked).calibrated().run(12);
    Filming other = new Filming(masked).calibrated();
    other.lens =
        (frame, index) -> {
          for (int row = 30; row < 210; row++) {
            Arrays.fill(frame.data(), row * 320 + 40, row * 320 + 150, (byte) (row * index));
          }
        };
    other.run(12);

    assertState("steadying", other.telemetry.getLast());
    assertArrayEquals(one.pictures.getLast(), other.pictures.getLast());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"16; 16; 0.25", "34; 18; 0.02", "20; 200; 0.1"})
  void tinyPicturesPassToo(int width, int height, double margin) throws IOException {
    Filming film =
        new Filming(
                LOCK,
                "camera.width=" + width,
                "camera.height=" + height,
                "picture.stabilise_margin=" + margin)
            .calibrated()
            .run(5);

    assertEquals(5, film.pictures.size());
  }

  @Test
  void aLogThatSteersNoFrameGetsAWarningThatSaysWhy() throws IOException {
    assertWarns("too little motion", new Filming("sim.profile=still").run(40));
    assertWarns("covers too little", new Filming().calibrated("gyro.time_offset_ms=4000").run(5));
    assertWarns("self_calibrate is off", new Filming("gyro.self_calibrate=false").run(5));
    assertEquals(List.of(), new Filming().calibrated().run(5).notices);
  }

  private static void assertWarns(String cause, Filming film) {
    String warning = String.join("\n", film.notices);
    assertTrue(
        warning.startsWith("the gyro log steered no frame") && warning.contains(cause), warning);
  }

  @Test
  void aCoveredLensIsReportedUntilItIsClearThoughAMaskHasEdges() throws IOException {
    Filming film =
        new Filming(
            "camera.fps=5",
            "gyro.enabled=false",
            "sim.noise=2",
            "picture.masks=[[0.2,0.2,0.5,0.5]]",
            "sim.light_step_s=9",
            "sim.light_gain=0.3");
    film.lens = SteeringTest::coverForThreeSeconds;

    assertEquals(
        List.of(
            "tamper{\"kind\":\"covered\"}",
            "alarm true",
            "tamper{\"kind\":\"uncovered\"}",
            "alarm false"),
        film.run(65).notices);
  }

  /** A hand close to the lens: a smooth slope of light. */
  private static void coverForThreeSeconds(Frame frame, int index) {
    for (int at = 0; index >= 10 && index < 25 && at < 320 * 240; at++) {
      frame.data()[at] = (byte) (40 + at % 320 / 4 + frame.data()[at] % 4);
    }
  }
}
