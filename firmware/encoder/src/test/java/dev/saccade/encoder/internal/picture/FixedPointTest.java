package dev.saccade.encoder.internal.picture;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FixedPointTest {
  @Test
  void logarithmsAreWithinOneUnit() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      long value = 1 + (random.nextLong() >>> (2 + random.nextInt(62)));
      assertEquals(256 * Math.log((double) value) / Math.log(2), FixedPoint.log2(value), 1.0);
    }
  }

  @Test
  void powersAreWithinATenthOfAPercent() {
    for (int log = 12 * 256; log < 46 * 256; log += 7) {
      assertEquals(1.0, FixedPoint.exp2(log) / Math.pow(2, log / 256.0), 0.001);
    }
  }
}
