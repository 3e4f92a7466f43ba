package dev.saccade.picture.internal.stabilise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.picture.internal.Plane;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PlaneWarpTest {
  private static final int PIXEL = 1 << Mesh.BITS;
  private static final Plane SOURCE = new Plane(0, 130, 96);
  private static final Plane TARGET = new Plane(0, 70, 44);
  private static final int LEFT = 30;
  private static final int TOP = 26;

  private final Random random = new Random(1);
  private final PlaneWarp warp = new PlaneWarp(SOURCE, TARGET, 0);
  private final Mesh mesh = new Mesh(TARGET.width(), TARGET.height());
  private final byte[] source = new byte[SOURCE.width() * SOURCE.height()];

  @Test
  void noShiftIsTheExactCrop() {
    random.nextBytes(source);
    byte[] crop = new byte[TARGET.width() * TARGET.height()];
    warp.crop(source, crop);

    assertEquals(source[SOURCE.at(LEFT, TOP)], crop[0]);
    assertArrayEquals(crop, draw(new ScalarWarp()));
  }

  @Test
  void aTurnedAndStretchedPictureIsRightToAFractionOfAPixel() {
    for (int at = 0; at < source.length; at++) {
      source[at] = (byte) Math.round(waves(at % SOURCE.width(), Math.floorDiv(at, SOURCE.width())));
    }
    for (int trial = 0; trial < 20; trial++) {
      double[] strain = random.doubles(4, -0.12, 0.12).toArray();
      double[] shift = random.doubles(2, -5, 5).toArray();
      for (int row = 0; row < mesh.rows(); row++) {
        for (int column = 0; column < mesh.columns(); column++) {
          mesh.set(
              column,
              row,
              (int)
                  Math.round(
                      PIXEL * (shift[0] + Mesh.CELL * (strain[0] * column + strain[1] * row))),
              (int)
                  Math.round(
                      PIXEL * (shift[1] + Mesh.CELL * (strain[2] * column + strain[3] * row))));
        }
      }
      byte[] drawn = draw(new ScalarWarp());
      for (int y = 0; y < TARGET.height(); y++) {
        for (int x = 0; x < TARGET.width(); x++) {
          double fromX = LEFT + x + shift[0] + strain[0] * (x + 0.5) + strain[1] * (y + 0.5);
          double fromY = TOP + y + shift[1] + strain[2] * (x + 0.5) + strain[3] * (y + 0.5);
          // The waves rise by up to 30 levels a pixel each way.
          assertEquals(waves(fromX, fromY), drawn[TARGET.at(x, y)] & 255, 4);
        }
      }
    }
  }

  private static double waves(double x, double y) {
    return 128 + 50 * Math.sin(0.6 * x) + 50 * Math.sin(0.6 * y);
  }

  @Test
  void theTwinsGiveTheSameBytesForAnyMeshAndTheHarshestPictures() {
    for (int trial = 0; trial < 12; trial++) {
      random.nextBytes(source);
      for (int at = 0; trial % 2 == 0 && at < source.length; at++) {
        source[at] >>= 7;
      }
      scramble(1 << (trial % 6 * 2));
      assertArrayEquals(draw(new ScalarWarp()), draw(new VectorWarp()));
    }
    Thumbnail[] thumbnails = {new Thumbnail(new Grid(1560, 8)), new Thumbnail(new Grid(1560, 8))};
    thumbnails[0].take(new ScalarWarp(), source);
    thumbnails[1].take(new VectorWarp(), source);
    assertArrayEquals(thumbnails[0].samples, thumbnails[1].samples);
  }

  @Test
  void pastTheEdgesNothingIsBlack() {
    Arrays.fill(source, (byte) 200);
    scramble(300);
    for (byte level : draw(new ScalarWarp())) {
      assertEquals(200, level & 255);
    }
  }

  private void scramble(int pixels) {
    for (int row = 0; row < mesh.rows(); row++) {
      for (int column = 0; column < mesh.columns(); column++) {
        mesh.set(
            column,
            row,
            random.nextInt(-pixels * PIXEL, pixels * PIXEL),
            random.nextInt(-pixels * PIXEL, pixels * PIXEL));
      }
    }
  }

  private byte[] draw(WarpKernels kernels) {
    byte[] target = new byte[TARGET.width() * TARGET.height()];
    warp.draw(kernels, mesh, source, target);
    return target;
  }
}
