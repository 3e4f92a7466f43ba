package dev.saccade.encoder.internal.picture;

import static dev.saccade.encoder.internal.kernel.Interpolation.PATCH_HEIGHT;
import static dev.saccade.encoder.internal.kernel.Interpolation.PATCH_WIDTH;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.kernel.Interpolation;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A reconstructed picture and its macroblocks. The samples have a margin of repeated edges, so that
 * a vector may point outside. Half-pixel samples are made a patch at a time when first asked for,
 * so a still part of the scene never pays for them.
 */
public final class ReferencePicture {
  public static final int MARGIN_X = PATCH_WIDTH;
  public static final int MARGIN_Y = 3 * PATCH_HEIGHT;

  /** Rows around the margin for the filters' taps to reach into. */
  private static final int GUARD_ROWS = 4;

  public final Geometry geometry;
  public final Macroblock[] macroblocks;

  /** Four planes of {@link #planeSize}: full pixels, then half right, half down, and both. */
  public final byte[] luma;

  /** Interleaved CbCr, at the same stride. */
  public final byte[] chroma;

  public final int stride;
  public final int planeSize;

  /** The display index of each picture in its lists when it was coded, two a list. */
  public final long[] referenceIndexes = new long[4];

  /** Its source's {@link SourcePicture#travel}. */
  public final int[] travel;

  public long displayIndex;
  public long timestamp;
  public int frameNum;

  /** The mean of its vectors that matched well, and its mean SAD. */
  public int globalVector;

  public int meanSad;

  /** Frames back to its nearest older reference; 0 for a key frame. */
  public int referenceDistance;

  private final int lumaOrigin;
  private final int chromaOrigin;
  private final int patchColumns;

  /** For each patch, the {@link #generation} that it was filled for. */
  private final AtomicIntegerArray patches;

  private int generation;

  public ReferencePicture(Geometry geometry) {
    this.geometry = geometry;
    // An odd number of cache lines, so that the rows of a block fall into different cache sets.
    patchColumns = Math.ceilDiv(geometry.columns() * 16 + 2 * MARGIN_X, PATCH_WIDTH) | 1;
    stride = patchColumns * PATCH_WIDTH;
    int height = geometry.rows() * 16 + 2 * MARGIN_Y;
    planeSize = stride * (height + 2 * GUARD_ROWS);
    luma = new byte[4 * planeSize];
    chroma = new byte[stride * (height / 2 + 2 * GUARD_ROWS)];
    lumaOrigin = (GUARD_ROWS + MARGIN_Y) * stride + MARGIN_X;
    chromaOrigin = (GUARD_ROWS + MARGIN_Y / 2) * stride + MARGIN_X;
    patches = new AtomicIntegerArray(patchColumns * (height / PATCH_HEIGHT));
    travel = new int[geometry.macroblocks()];
    macroblocks = new Macroblock[geometry.macroblocks()];
    Arrays.setAll(macroblocks, i -> new Macroblock());
  }

  /** Makes it ready to hold another picture. */
  public void reuseFor(SourcePicture source) {
    displayIndex = source.displayIndex;
    timestamp = source.timestamp;
    System.arraycopy(source.travel, 0, travel, 0, travel.length);
    generation++;
  }

  public int lumaAt(int x, int y) {
    return lumaOrigin + y * stride + x;
  }

  /** Where the Cb sample at a chroma position is. */
  public int chromaAt(int x, int y) {
    return chromaOrigin + y * stride + 2 * x;
  }

  /**
   * Makes the half-pixel samples of a rectangle valid, both corners included. Two threads may fill
   * one patch at once: they write the same values.
   */
  public void needHalfPixels(
      int left, int top, int right, int bottom, Interpolation filter, short[] scratch) {
    int firstColumn = (left + MARGIN_X) >> Interpolation.PATCH_SHIFT;
    int lastColumn = (right + MARGIN_X) >> Interpolation.PATCH_SHIFT;
    int lastRow = (bottom + MARGIN_Y) / PATCH_HEIGHT;
    for (int row = (top + MARGIN_Y) / PATCH_HEIGHT; row <= lastRow; row++) {
      needPatch(firstColumn, row, filter, scratch);
      if (lastColumn != firstColumn) {
        needPatch(lastColumn, row, filter, scratch);
      }
    }
  }

  private void needPatch(int column, int row, Interpolation filter, short[] scratch) {
    int patch = row * patchColumns + column;
    if (patches.getAcquire(patch) != generation) {
      int at = lumaAt(column * PATCH_WIDTH - MARGIN_X, row * PATCH_HEIGHT - MARGIN_Y);
      filter.halfPixels(luma, at, stride, planeSize, scratch);
      patches.setRelease(patch, generation);
    }
  }

  /**
   * Starts a row of macroblocks as a copy of another picture's. A block that stands still is then
   * done, and both rows came into the cache in one stream instead of line by line.
   */
  public void copyRow(ReferencePicture other, int row) {
    int lumaAt = lumaAt(-MARGIN_X, row * 16);
    int chromaAt = chromaAt(-MARGIN_X / 2, row * 8);
    System.arraycopy(other.luma, lumaAt, luma, lumaAt, 16 * stride);
    System.arraycopy(other.chroma, chromaAt, chroma, chromaAt, 8 * stride);
  }

  /** Repeats the edges of a finished row of macroblocks into the margin. */
  public void extendRow(int row) {
    for (int y = 0; y < 16; y++) {
      extendLine(luma, lumaAt(0, row * 16 + y), 1);
    }
    for (int y = 0; y < 8; y++) {
      extendLine(chroma, chromaAt(0, row * 8 + y), 2);
    }
    if (row == 0) {
      repeatLine(luma, lumaAt(0, 0), -stride, MARGIN_Y);
      repeatLine(chroma, chromaAt(0, 0), -stride, MARGIN_Y / 2);
    }
    if (row == geometry.rows() - 1) {
      repeatLine(luma, lumaAt(0, row * 16 + 15), stride, MARGIN_Y);
      repeatLine(chroma, chromaAt(0, row * 8 + 7), stride, MARGIN_Y / 2);
    }
  }

  private void extendLine(byte[] plane, int start, int sampleBytes) {
    int end = start + geometry.columns() * 16;
    long first = repeated(plane, start, sampleBytes);
    long last = repeated(plane, end - sampleBytes, sampleBytes);
    for (int x = 0; x < MARGIN_X; x += 8) {
      Bytes.put8(plane, start - MARGIN_X + x, first);
      Bytes.put8(plane, end + x, last);
    }
  }

  private static long repeated(byte[] plane, int at, int sampleBytes) {
    return ((plane[at] & 255) | (plane[at + sampleBytes - 1] & 255) << 8) * 0x0001000100010001L;
  }

  private void repeatLine(byte[] plane, int start, int step, int count) {
    for (int i = 1; i <= count; i++) {
      System.arraycopy(plane, start - MARGIN_X, plane, start - MARGIN_X + i * step, stride);
    }
  }

  /** Writes the visible picture as packed I420. */
  public void copyTo(byte[] i420) {
    int width = geometry.width();
    int lumaSize = width * geometry.height();
    for (int y = 0; y < geometry.height(); y++) {
      System.arraycopy(luma, lumaAt(0, y), i420, y * width, width);
    }
    for (int y = 0, to = lumaSize; y < geometry.height() / 2; y++) {
      for (int x = 0, from = chromaAt(0, y); x < width / 2; x++, to++, from += 2) {
        i420[to] = chroma[from];
        i420[to + lumaSize / 4] = chroma[from + 1];
      }
    }
  }
}
