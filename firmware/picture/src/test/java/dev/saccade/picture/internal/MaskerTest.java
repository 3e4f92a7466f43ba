package dev.saccade.picture.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.mask.Masker;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MaskerTest {
  private static final byte SCENE = 77;

  @Test
  void everySampleThatAMaskTouchesIsHiddenAndNoneFarFromIt() {
    Random random = new Random(13);
    for (int round = 0; round < 300; round++) {
      VideoFormat format =
          VideoFormat.of(2 + 2 * random.nextInt(40), 2 + 2 * random.nextInt(40), 30);
      double left = random.nextDouble();
      double top = random.nextDouble();
      double right = round % 5 == 0 ? 1 : random.nextDouble(left, 1);
      double bottom = round % 7 == 0 ? 1 : random.nextDouble(top, 1);
      Frame frame = new Frame(format);
      Arrays.fill(frame.data(), SCENE);

      Masker.of(format, List.of(List.of(left, top, right - left, bottom - top)))
          .orElseThrow()
          .apply(frame);

      for (Plane plane : Plane.of(format)) {
        int cell = plane.offset() == 0 ? 2 : 1;
        int hidden = plane.offset() == 0 ? 16 : -128;
        for (int i = 0; i < plane.width() * plane.height(); i++) {
          int x = i % plane.width() / cell * cell;
          int y = i / plane.width() / cell * cell;
          boolean touched =
              x + cell > left * plane.width()
                  && x < right * plane.width()
                  && y + cell > top * plane.height()
                  && y < bottom * plane.height();
          assertEquals(
              touched ? hidden : SCENE, frame.data()[plane.offset() + i], "round " + round);
        }
      }
    }
  }
}
