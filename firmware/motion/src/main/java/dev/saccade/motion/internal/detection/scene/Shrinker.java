package dev.saccade.motion.internal.detection.scene;

import dev.saccade.encoder.Picture;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Makes a thumbnail of a picture's luma, by adding eight samples at a time. */
public final class Shrinker {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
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
        addRows(luma.data(), top + x, step * luma.stride(), rows, scale - x);
      }
      for (int x = 0; x < lanes.length; x++) {
        thumbnail[y * lanes.length + x] = weight * (int) ((lanes[x] * EVERY_LANE) >>> 48);
      }
    }
  }

  /** Adds up to eight samples from each of a square's rows, which are read side by side. */
  private void addRows(byte[] data, int start, int stride, int rows, int samples) {
    long mask = samples >= Long.BYTES ? -1 : (1L << (samples * Byte.SIZE)) - 1;
    int scale = raster.scale();
    long[] sums = lanes;
    for (int x = 0, at = start; x < sums.length; x++, at += scale) {
      long sum = pairs(data, at, mask);
      sum += rows > 1 ? pairs(data, at + stride, mask) : 0;
      sum += rows > 2 ? pairs(data, at + 2 * stride, mask) : 0;
      sum += rows > 3 ? pairs(data, at + 3 * stride, mask) : 0;
      sums[x] += sum;
    }
  }

  /** The sums of neighbouring samples, in four lanes. The array may end inside the eight. */
  private static long pairs(byte[] data, int at, long mask) {
    int from = Math.min(at, data.length - Long.BYTES);
    long word = ((long) LONGS.get(data, from) >>> ((at - from) * Byte.SIZE)) & mask;
    return (word & EVEN_BYTES) + ((word >>> Byte.SIZE) & EVEN_BYTES);
  }
}
