package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BLOCK;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.CELL;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.EIGHTHS;

import dev.saccade.picture.internal.Plane;
import java.util.Arrays;
import java.util.List;

/**
 * Measures each plane's noise between two unfiltered frames, at a grid of places. Motion that the
 * search misses only adds to a difference, so the calmest quarter of the places tells the noise.
 * Where everything moves, the roughness of the picture itself bounds it.
 */
final class NoiseMeter {
  private static final int GRID = 10;

  /** In pure noise, the lower quartile of a cell's energy is seven eighths of the mean. */
  private static final int QUARTILE_SIXTEENTHS = 14;

  /** A camera's own filters smooth its noise, which then has less roughness than energy. */
  private static final int SMOOTHED = 4;

  /** A reading moves the estimate by this part of the way. */
  private static final int SETTLING = 4;

  private final List<Plane> planes;
  private final BlockSearch search;
  private final int[][] readings;
  private final int[] noise;
  private boolean measured;

  NoiseMeter(List<Plane> planes) {
    this.planes = planes;
    search = new BlockSearch(planes.getFirst());
    readings = new int[planes.size()][GRID * GRID];
    noise = new int[planes.size()];
  }

  /** The sum of the noise's squares over one cell. */
  int energy(int plane) {
    return noise[plane];
  }

  void measure(DenoiseKernels kernels, byte[] now, byte[] before) {
    Plane luma = planes.getFirst();
    search.beginFrame(kernels, now, before, 0);
    int count = 0;
    for (int place = 0; place < GRID * GRID; place++) {
      int x = (luma.width() - BLOCK) * (2 * (place % GRID) + 1) / (2 * GRID) & ~1;
      int y = (luma.height() - BLOCK) * (2 * (place / GRID) + 1) / (2 * GRID) & ~1;
      // A mask, a black bar or a burnt-out sky has no noise, and says nothing of the rest.
      if (roughness(now, luma, x, y) > 0) {
        read(now, before, x, y, count++);
      }
    }
    for (int plane = 0; plane < noise.length; plane++) {
      Arrays.sort(readings[plane], 0, count);
      int reading = count == 0 ? 0 : readings[plane][count / 4] * 16 / QUARTILE_SIXTEENTHS;
      noise[plane] += (reading - noise[plane]) / (measured ? SETTLING : 1);
    }
    measured = true;
  }

  private void read(byte[] now, byte[] before, int x, int y, int index) {
    int lastX = search.vectorX;
    int lastY = search.vectorY;
    search.begin(x, y);
    search.guess(lastX, lastY);
    search.finish();
    for (int plane = 0; plane < noise.length; plane++) {
      int scale = plane == 0 ? 1 : 2;
      // Whole samples, since a mean of several would have less noise.
      Plane where = planes.get(plane);
      int at = where.at(x / scale, y / scale);
      int from =
          at
              + search.vectorY / (scale * EIGHTHS) * where.width()
              + search.vectorX / (scale * EIGHTHS);
      int ofBoth = energyOfChange(now, at, before, from, where.width());
      readings[plane][index] =
          Math.min(ofBoth / 2, SMOOTHED * roughness(now, where, x / scale, y / scale));
    }
  }

  /** Less the mean, which is a change of light. */
  private static int energyOfChange(byte[] now, int at, byte[] before, int from, int stride) {
    int sum = 0;
    int squares = 0;
    for (int row = 0; row < CELL * stride; row += stride) {
      for (int x = 0; x < CELL; x++) {
        int change = (now[at + row + x] & 0xff) - (before[from + row + x] & 0xff);
        sum += change;
        squares += change * change;
      }
    }
    return squares - sum * sum / (CELL * CELL);
  }

  /** The energy that a cell's finest pattern, a chequer, would have if it were all white noise. */
  private static int roughness(byte[] picture, Plane plane, int left, int top) {
    int energy = 0;
    for (int y = 0; y < CELL; y += 2) {
      for (int x = 0; x < CELL; x += 2) {
        int at = plane.at(left + x, top + y);
        int below = at + plane.width();
        int chequer =
            (picture[at] & 0xff)
                - (picture[at + 1] & 0xff)
                - (picture[below] & 0xff)
                + (picture[below + 1] & 0xff);
        energy += chequer * chequer;
      }
    }
    return energy;
  }

  /** The luma noise's standard deviation, rounded down. */
  int deviation() {
    int square = noise[0] / (CELL * CELL);
    int root = 0;
    for (int bit = 1 << 7; bit > 0; bit >>= 1) {
      root |= (root | bit) * (root | bit) <= square ? bit : 0;
    }
    return root;
  }
}
