package dev.saccade.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RateCurveTest {
  @Test
  void pointsOnAShiftedLineGiveThatShiftWhereverTheyLie() {
    RateCurve base = line(1, 30, 33, 36, 39);
    assertEquals(-20, line(0.8, 41, 31.5, 32, 38).bdRate(base), 1e-3);
    assertEquals(25, base.bdRate(line(0.8, 29, 37)), 1e-3);
  }

  @Test
  void curvesThatShareNoQualityHaveNoFigure() {
    assertTrue(Double.isNaN(line(1, 30, 33).bdRate(line(1, 34, 39))));
  }

  private static RateCurve line(double scale, double... psnrs) {
    return new RateCurve(
        Arrays.stream(psnrs)
            .mapToObj(
                psnr -> new RateCurve.Point(Math.round(scale * 1e6 * Math.pow(2, psnr / 3)), psnr))
            .toList());
  }
}
