package dev.saccade.motion.internal.detection.scene;

import dev.saccade.encoder.Picture;
import dev.saccade.hal.internal.Words;
import java.util.Arrays;

/** Makes a thumbnail of a picture's luma, by adding eight samples at a time. */
public final class Shrinker {
  private static final long EVEN_BYTES = 0x00FF_00FF_00FF_00FFL;

  /** Multiplying by this adds four lanes of 16 bits up in the highest. */
  private static final long EVERY_LANE = 0x0001_0001_0001_0001L;

  /** More rows of each square would cost time, and take out little more noise. */
  private static final int MAX_ROWS = 4;

  private final Raster raster;
  private final long[] lanes;

  public Shrinker(Raster raster) {
    this.raster = raster;
    lanes = new long[raster.width()];
  }

  /** Fills {@code thumbnail} with the mean of each square of the plane. */
  public void shrink(Picture.Plane luma, float[] thumbnail) {
    int scale = raster.scale();
    int step = Math.ceilDiv(scale, MAX_ROWS);
    float weight = 1f / (scale * Math.ceilDiv(scale, step));
    for (int y = 0; y < raster.height(); y++) {
      Arrays.fill(lanes, 0);
      int top = luma.offset() + y * scale * luma.stride();
      int rows = Math.ceilDiv(scale, step);
      for (int x = 0; x < scale; x += Long.BYTES) {
        addRows(luma.data(), top + x, step * luma.stride(), rows, Math.min(scale - x, Long.BYTES));
      }
      for (int x = 0; x < lanes.length; x++) {
        thumbnail[y * lanes.length + x] = weight * (int) ((lanes[x] * EVERY_LANE) >>> 48);
      }
    }
  }

  /** Adds up to eight samples from each of a square's rows, which are read side by side. */
  private void addRows(byte[] data, int start, int stride, int rows, int samples) {
    long mask = -1L >>> (Long.SIZE - samples * Byte.SIZE);
    int scale = raster.scale();
    long[] sums = lanes;
    // Only at the very end of the array can eight samples reach past it.
    int room = data.length - Long.BYTES - start - (rows - 1) * stride;
    int safe = Math.min(sums.length, Math.floorDiv(room, scale) + 1);
    int x = 0;
    for (int at = start; x < safe; x++, at += scale) {
      long sum = pairs(Words.get(data, at) & mask);
      sum += rows > 1 ? pairs(Words.get(data, at + stride) & mask) : 0;
      sum += rows > 2 ? pairs(Words.get(data, at + 2 * stride) & mask) : 0;
      sum += rows > 3 ? pairs(Words.get(data, at + 3 * stride) & mask) : 0;
      sums[x] += sum;
    }
    for (; x < sums.length; x++) {
      for (int i = 0; i < rows * samples; i++) {
        sums[x] += data[start + x * scale + i / samples * stride + i % samples] & 0xff;
      }
    }
  }

  /** The sums of neighbouring samples, in four lanes. */
  private static long pairs(long word) {
    return (word & EVEN_BYTES) + ((word >>> Byte.SIZE) & EVEN_BYTES);
  }
}
