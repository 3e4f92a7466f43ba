package dev.saccade.rig;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ShakeTest {
  private static final int SIDE = 96;

  @Test
  void aSteadyPanIsNoShake() {
    assertEquals(0, shakeOf(frame -> 1.3 * frame), 0.1);
  }

  @Test
  void toAndFroCountsTwiceToAFractionOfAPixel() {
    assertEquals(6, shakeOf(frame -> 3 * (frame % 2)), 0.1);
    assertEquals(0.5, shakeOf(frame -> 0.25 * (frame % 2)), 0.1);
  }

  private static double shakeOf(IntToDoubleFunction place) {
    Shake shake = new Shake(SIDE, SIDE);
    byte[] picture = new byte[SIDE * SIDE];
    for (int frame = 0; frame < 30; frame++) {
      for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
          double across = 50 * Math.sin(0.31 * (x + place.applyAsDouble(frame)));
          picture[y * SIDE + x] = (byte) Math.round(128 + across + 50 * Math.sin(0.29 * y));
        }
      }
      shake.add(picture);
    }
    return shake.pixels();
  }
}
