package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Taps.PLACE_BITS;
import static dev.saccade.picture.internal.stabilise.Taps.RUN;
import static dev.saccade.picture.internal.stabilise.Taps.SLOPE_BITS;

import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.picture.internal.Plane;

/**
 * Draws one plane of the steadied picture, in tiles within which the mesh counts as straight. Past
 * the source's edges its last samples repeat, so nothing is ever black.
 */
final class PlaneWarp {
  private static final int TILE = 32;
  private static final int ONE = 1 << PLACE_BITS;
  private static final int TO_SLOPE = PLACE_BITS - SLOPE_BITS;

  /** Added to a place, so that the phase that is read from it is the nearest. */
  private static final int ROUNDING = ONE >> (Taps.PHASE_BITS + 1);

  /** No tile is stretched or sheared by more than this, which bounds a strip's window. */
  private static final int MAX_STRAIN = (ONE >> SLOPE_BITS) * Taps.MAX_SLOPE_ACROSS;

  private static final int WINDOW = 64;

  private final int shrinkBits;
  private final int sourceStart;
  private final int sourceWidth;
  private final int sourceHeight;
  private final int start;
  private final int width;
  private final int height;
  private final short[] strip = new short[WINDOW * RUN];
  private final byte[] window = new byte[WINDOW * WINDOW];

  // The tile at hand: what the source's x and y gain with the target's, and the slopes' taps.
  private int xByX;
  private int xByY;
  private int yByX;
  private int yByY;
  private int xByRow;
  private int slopeAcross;
  private int slopeDown;

  /** The planes are {@code shrinkBits} halvings smaller than the luma. */
  PlaneWarp(Plane source, Plane target, int shrinkBits) {
    this.shrinkBits = shrinkBits;
    sourceStart = source.offset();
    sourceWidth = source.width();
    sourceHeight = source.height();
    start = target.offset();
    width = target.width();
    height = target.height();
  }

  /** Copies the middle of the source. */
  void crop(byte[] source, byte[] target) {
    int from = sourceStart + (sourceHeight - height) / 2 * sourceWidth + (sourceWidth - width) / 2;
    for (int row = 0; row < height; row++) {
      System.arraycopy(source, from + row * sourceWidth, target, start + row * width, width);
    }
  }

  /** The plane must be a run wide at least. */
  void draw(WarpKernels kernels, Mesh mesh, byte[] source, byte[] target) {
    for (int top = 0; top < height; top += TILE) {
      for (int left = 0; left < width; left += TILE) {
        drawTile(kernels, mesh, source, target, left, top);
      }
    }
  }

  private void drawTile(
      WarpKernels kernels, Mesh mesh, byte[] source, byte[] target, int left, int top) {
    int toMesh = Mesh.BITS + shrinkBits;
    int toPlace = PLACE_BITS - toMesh;
    int x0 = left << toMesh;
    int y0 = top << toMesh;
    int half = (TILE / 2) << toMesh;
    int westX = mesh.shiftX(x0, y0 + half) << toPlace;
    int westY = mesh.shiftY(x0, y0 + half) << toPlace;
    xByX = ONE + strain((mesh.shiftX(x0 + 2 * half, y0 + half) << toPlace) - westX);
    yByX = strain((mesh.shiftY(x0 + 2 * half, y0 + half) << toPlace) - westY);
    xByY = strain((mesh.shiftX(x0 + half, y0 + 2 * half) - mesh.shiftX(x0 + half, y0)) << toPlace);
    yByY =
        ONE
            + strain(
                (mesh.shiftY(x0 + half, y0 + 2 * half) - mesh.shiftY(x0 + half, y0)) << toPlace);
    // The first pass runs along the source's rows, which the target's cross at a slant.
    xByRow = (int) (((long) xByY << PLACE_BITS) / yByY);
    slopeAcross = slope(xByX - ONE - scaled(xByRow, yByX), Taps.MAX_SLOPE_ACROSS);
    slopeDown = slope(yByX, Taps.MAX_SLOPE_DOWN);

    // From the middle of the tile's west side to the centre of its first sample.
    int x =
        ((left + (sourceWidth - width) / 2) << PLACE_BITS)
            + westX
            + (xByX - ONE - (TILE - 1) * xByY) / 2;
    int y =
        ((top + (sourceHeight - height) / 2) << PLACE_BITS)
            + westY
            + (yByX - (TILE - 1) * (yByY - ONE)) / 2;
    int rows = Math.min(TILE, height - top);
    for (int next = left; next < Math.min(left + TILE, width); next += RUN) {
      int column = Math.min(next, width - RUN);
      int along = column - left;
      drawStrip(
          kernels,
          source,
          x + along * xByX,
          y + along * yByX,
          target,
          start + top * width + column,
          rows);
    }
  }

  private static int strain(int acrossTile) {
    return Math.clamp(acrossTile / TILE, -MAX_STRAIN, MAX_STRAIN);
  }

  private static int slope(int gain, int most) {
    return Math.clamp((gain + (1 << (TO_SLOPE - 1))) >> TO_SLOPE, -most, most);
  }

  private static int scaled(int gain, int places) {
    return (int) (((long) gain * places) >> PLACE_BITS);
  }

  /** (x, y) is the source's place for the strip's first sample. */
  private void drawStrip(
      WarpKernels kernels, byte[] source, int x, int y, byte[] target, int to, int rows) {
    // The slopes are rounded, so a run is placed by its middle.
    int middleY = y + (RUN - 1) * yByX / 2;
    int highest = middleY - (RUN - 1) * (Math.abs(slopeDown) << TO_SLOPE) / 2 + ROUNDING - ONE;
    int firstRow = highest >> PLACE_BITS;
    int down = highest & (ONE - 1);
    int sourceRows = ((down + (rows - 1) * yByY) >> PLACE_BITS) + 5;
    int middleX = x + (RUN - 1) * xByX / 2 + scaled(xByRow, (firstRow << PLACE_BITS) - middleY);
    int across = middleX - (RUN - 1) * (ONE + (slopeAcross << TO_SLOPE)) / 2 + ROUNDING - ONE;
    int lastAcross = across + (sourceRows - 1) * xByRow;
    int first = Math.min(across, lastAcross) >> PLACE_BITS;
    int end = (Math.max(across, lastAcross) >> PLACE_BITS) + WarpKernels.REACH;
    int taps = Taps.across(slopeAcross);
    if (first >= 0
        && end <= sourceWidth
        && firstRow >= 0
        && firstRow + sourceRows <= sourceHeight) {
      kernels.across(
          source,
          sourceStart + firstRow * sourceWidth,
          sourceWidth,
          across,
          xByRow,
          taps,
          strip,
          sourceRows);
    } else {
      fillWindow(source, first, end, firstRow, sourceRows);
      kernels.across(
          window, 0, WINDOW, across - (first << PLACE_BITS), xByRow, taps, strip, sourceRows);
    }
    kernels.down(strip, down, yByY, Taps.down(slopeDown), target, to, width, rows);
  }

  private void fillWindow(byte[] source, int first, int end, int firstRow, int rows) {
    for (int row = 0; row < rows; row++) {
      int from = sourceStart + Math.clamp((long) firstRow + row, 0, sourceHeight - 1) * sourceWidth;
      for (int x = first; x < end; x++) {
        window[row * WINDOW + x - first] = source[from + Math.max(0, Math.min(x, sourceWidth - 1))];
      }
    }
  }
}
