package dev.saccade.hal.sim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.saccade.hal.VideoFormat;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreetSceneTest {
  @ParameterizedTest
  @CsvSource({"160, 96", "98, 174", "322, 182"})
  void moversLeaveNoTrail(int width, int height) {
    VideoFormat format = VideoFormat.of(width, height, 30);
    StreetScene scene = new StreetScene(format, 8, 1);
    byte[] first = scene.advanceTo(0).clone();
    for (int second = 1; second < 10; second++) {
      assertFalse(Arrays.equals(first, scene.advanceTo(second)));
    }

    assertArrayEquals(first, scene.advanceTo(0));
  }
}
