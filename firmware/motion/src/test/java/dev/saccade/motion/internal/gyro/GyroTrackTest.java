package dev.saccade.motion.internal.gyro;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.hal.Gyro;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GyroTrackTest {
  private static final long MS = 1_000_000;

  private final GyroTrack track = new GyroTrack();
  private final long[] angles = new long[3];

  private void steady(long fromMs, long toMs) {
    for (long ms = fromMs; ms <= toMs; ms += 2) {
      track.add(ms * MS, 1_000_000, -500_000, 0, 0);
    }
  }

  private boolean covers(long fromMs, long toMs) {
    return track.integrate(fromMs * MS, toMs * MS, angles);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1000, 8000})
  void integratesAVibrationBetweenAnyTwoTimes(int hertz) {
    long since1970 = 1_700_000_000_000_000_000L;
    double omega = 2 * Math.PI * 9;
    for (long nanos = 0; nanos <= 12_000 * MS; nanos += 1000 * MS / hertz) {
      track.add(since1970 + nanos, (int) (2e6 * Math.cos(omega * nanos * 1e-9)), 0, 0, 0);
    }
    Random random = new Random(hertz);
    for (int i = 0; i < 500; i++) {
      long from = random.nextLong(12_000 * MS);
      long to = random.nextLong(12_000 * MS);
      assertTrue(track.integrate(since1970 + from, since1970 + to, angles));
      double exact = 2 / omega * (Math.sin(omega * to * 1e-9) - Math.sin(omega * from * 1e-9));
      // The trapezoid rule loses 0.7% of this wave at 200 Hz.
      assertEquals(exact, angles[0] * 1e-9, hertz == 200 ? 6e-4 : 3e-5);
    }
  }

  @Test
  void integratesNothingAcrossAMarkedGap() {
    steady(0, 100);
    track.add(102 * MS, 1_000_000, -500_000, 0, Gyro.GAP_BEFORE);
    steady(104, 200);
    assertFalse(covers(90, 110));
    assertFalse(covers(101, 110));
    assertTrue(covers(110, 150));
    assertArrayEquals(new long[] {40 * MS, -20 * MS, 0}, angles);
  }

  @Test
  void integratesNothingAcrossAnUnmarkedStallOf200Ms() {
    steady(0, 100);
    steady(300, 400);
    assertTrue(covers(10, 90));
    assertFalse(covers(90, 310));
    assertFalse(covers(150, 183));
    assertTrue(covers(310, 343));
  }

  @Test
  void integratesNothingAcrossSaturation() {
    steady(0, 100);
    track.add(102 * MS, 35_000_000, 0, 0, Gyro.SATURATED);
    assertFalse(covers(103, 105));
    steady(104, 200);
    assertFalse(covers(90, 101));
    assertFalse(covers(103, 120));
    assertTrue(covers(104, 120));
  }

  @Test
  void bridgesSamplesThatAreLateButNotThoseThatHaveStopped() {
    steady(0, 100);
    assertTrue(covers(80, 200));
    assertEquals(0.12, angles[0] * 1e-9, 1e-6);
    assertFalse(covers(100, 233));
  }

  @Test
  void aVibrationIsForecastFarBetterThanByItsNewestRate() {
    Random noise = new Random(1);
    for (int ms = 0; ms < 2000; ms += 2) {
      double rate =
          Math.cos(0.046 * ms) + 0.6 * Math.cos(0.075 * ms) + 0.002 * noise.nextGaussian();
      track.add(ms * MS, (int) (1e6 * rate), 0, 0, 0);
      if (ms >= 700) {
        int then = ms + 40;
        double turned =
            (Math.sin(0.046 * then) - Math.sin(0.046 * ms)) / 46
                + 0.6 * (Math.sin(0.075 * then) - Math.sin(0.075 * ms)) / 75;
        assertTrue(covers(ms, then));
        // Holding the rate would miss by up to 0.06 rad.
        assertEquals(turned, angles[0] * 1e-9, 0.003);
      }
    }
  }

  @Test
  void dropsRepeatedSamplesAndStartsAfreshOnAnotherClock() {
    steady(5000, 5100);
    track.add(5050 * MS, 9_000_000, 0, 0, 0);
    assertTrue(covers(5000, 5100));
    assertEquals(100 * MS, angles[0]);
    steady(0, 100);
    assertTrue(covers(0, 100));
    assertFalse(covers(5000, 5100));
  }

  @Test
  void staysExactAfterItsSumsHaveWrapped() {
    for (long ms = 0; ms <= 400_000; ms += 10) {
      track.add(ms * MS, 34_000_000, 0, 0, 0);
    }
    assertTrue(covers(270_000, 272_000));
    assertEquals(68_000 * MS, angles[0]);
    assertFalse(covers(0, 100));
  }
}
