package dev.saccade.motion.internal.detection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.encoder.Picture;
import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Shrinker;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OddInputTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8, 12, 25, 40})
  void aThumbnailIsTheMeanOfEachSquareUpToThePlanesLastByte(int scale) {
    Raster raster = new Raster(9, 2, scale);
    int stride = 9 * scale + 5;
    byte[] luma = new byte[3 + (2 * scale - 1) * stride + 9 * scale];
    for (int at = 3; at < luma.length; at++) {
      luma[at] = (byte) (255 - (at - 3) % stride % 97 - (at - 3) / stride / scale);
    }
    float[] thumbnail = new float[raster.pixels()];
    new Shrinker(raster).shrink(new Picture.Plane(luma, 3, stride), thumbnail);
    for (int at = 0; at < thumbnail.length; at++) {
      double sum = 0;
      for (int x = at % 9 * scale; x < (at % 9 + 1) * scale; x++) {
        sum += 255 - x % 97 - at / 9;
      }
      assertEquals(sum / scale, thumbnail[at], 1e-3);
    }
  }

  /** Blocks that slide, a view that jumps, cuts to black and white, and gaps in time. */
  @ParameterizedTest
  @CsvSource({"2,2", "16,16", "18,200", "2048,16", "4096,32", "130,98", "322,182"})
  void boxesStayInsideAnyPictureWhateverItShows(int width, int height) {
    Random random = new Random(width);
    Detector detector =
        new Detector(width, height, Settings.of("detection.sensitivity=10").detection(), _ -> {});
    byte[] data = new byte[width * height * 3 / 2];
    long time = Long.MIN_VALUE / 2;
    for (int frame = 0, pan = 1000; frame < 90; frame++, pan += random.nextInt(-6, 14)) {
      for (int at = 0; at < width * height; at++) {
        int x = at % width;
        int y = at / width;
        boolean block = Math.floorMod(x - 5 * frame, 90) < 30 && y % 70 < 30;
        double level = block ? 30 : 140 + 2 * Stage.texture(x + pan, y + pan / 3.0);
        data[at] = (byte) (frame % 40 > 36 ? 255 * (frame % 2) : (int) level);
      }
      time += frame % 31 == 30 ? 60_000_000_000L : 70_000_000;
      detector.see(Picture.ofI420(data, width, height), time);
      detector.judge(time);
      for (Box box : detector.boxes()) {
        assertTrue(box.x() >= 0 && box.width() > 0 && box.x() + box.width() <= width, "" + box);
        assertTrue(box.y() >= 0 && box.height() > 0 && box.y() + box.height() <= height, "" + box);
      }
    }
  }
}
