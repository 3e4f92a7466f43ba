package dev.saccade.encoder.internal.predict;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.kernel.Interpolation;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;

/** Motion-compensated prediction (8.4.2.2) of the current macroblock, and how far it may reach. */
public final class InterPredictor {
  /** Samples of the margin kept back for the six taps and for refinement around a vector. */
  private static final int SAFETY = 8;

  private static final int HORIZONTAL_RANGE = 2040;

  /** In quarter pixels: a power of two that lies inside the margins and every level's range. */
  private static final int ALWAYS_IN_REACH = 128;

  /**
   * Each quarter-pixel position, by 4 y + x, is the mean of two samples of the half-pixel grid.
   * These are the planes that hold them; at a half-pixel position the two are one.
   */
  private static final byte[] FIRST_PLANE = {0, 1, 1, 1, 0, 1, 1, 1, 2, 3, 3, 3, 0, 1, 1, 1};

  private static final byte[] SECOND_PLANE = {0, 0, 1, 0, 2, 2, 3, 2, 2, 2, 3, 2, 2, 2, 3, 2};

  private final Slice slice;
  private final Neighbours at;
  private final HalfPixels halfPixels;
  private final byte[] rightHalf = new byte[Tile.SIZE];
  private final byte[] backward = new byte[Tile.SIZE];

  public InterPredictor(Slice slice, Neighbours at) {
    this.slice = slice;
    this.at = at;
    halfPixels = new HalfPixels(slice);
  }

  public void startRow() {
    halfPixels.forget();
  }

  /** The bounds on a vector of the current macroblock, in whole pixels. */
  public int leftmost() {
    return Math.max(-HORIZONTAL_RANGE, SAFETY - ReferencePicture.MARGIN_X - at.column * 16);
  }

  public int rightmost() {
    int inside = (slice.geometry.columns() - 1 - at.column) * 16;
    return Math.min(HORIZONTAL_RANGE, inside + ReferencePicture.MARGIN_X - SAFETY);
  }

  public int topmost() {
    return Math.max(2 - slice.verticalRange, SAFETY - ReferencePicture.MARGIN_Y - at.row * 16);
  }

  public int bottommost() {
    int inside = (slice.geometry.rows() - 1 - at.row) * 16;
    return Math.min(slice.verticalRange - 2, inside + ReferencePicture.MARGIN_Y - SAFETY);
  }

  /** Whether an inherited vector is within the bounds, give or take a fraction of a pixel. */
  public boolean reaches(int vector) {
    int x = Mv.x(vector);
    int y = Mv.y(vector);
    return (Math.abs(x) | Math.abs(y)) < ALWAYS_IN_REACH || withinBounds(x, y);
  }

  private boolean withinBounds(int x, int y) {
    return x > 4 * leftmost() - 4
        && x < 4 * rightmost() + 4
        && y > 4 * topmost() - 4
        && y < 4 * bottommost() + 4;
  }

  /** The first of the two blocks whose mean lies at a vector from {@code origin}. */
  public static int firstBlock(ReferencePicture picture, int origin, int x, int y) {
    int plane = FIRST_PLANE[(y & 3) << 2 | (x & 3)];
    return origin + plane * picture.planeSize + ((y + 1) >> 2) * picture.stride + (x >> 2);
  }

  public static int secondBlock(ReferencePicture picture, int origin, int x, int y) {
    int plane = SECOND_PLANE[(y & 3) << 2 | (x & 3)];
    return origin + plane * picture.planeSize + (y >> 2) * picture.stride + ((x + 1) >> 2);
  }

  /** Makes half pixels ready for the whole macroblock, at vectors within a pixel of this one. */
  public void prepare(ReferencePicture picture, int vector) {
    int x = at.column * 16 + (Mv.x(vector) >> 2);
    int y = at.row * 16 + (Mv.y(vector) >> 2);
    halfPixels.need(picture, x - 1, y - 1, x + 17, y + 17);
  }

  /** Predicts all three planes of a macroblock from its motion. */
  public void predict(Macroblock mode, byte[] tile) {
    if (mode.isUniform()) {
      predictRows(mode, 0, 0, 16, tile);
      return;
    }
    int height = mode.rowsAlike() ? 16 : 8;
    for (int quadrant = 0, top = 0; top < 16; quadrant += 2, top += height) {
      predictRows(mode, quadrant, top, height, tile);
      if (!mode.sidesAlike(quadrant)) {
        // The kernels are 16 wide, so the right half is predicted whole and then cut out.
        predictRows(mode, quadrant + 1, top, height, rightHalf);
        takeRightHalf(top, height, tile);
      }
    }
  }

  private void takeRightHalf(int top, int height, byte[] tile) {
    for (int i = top * STRIDE + 8; i < (top + height) * STRIDE; i += STRIDE) {
      Bytes.put8(tile, i, Bytes.get8(rightHalf, i));
    }
    int start = Tile.CHROMA + top / 2 * STRIDE;
    for (int i = start + 4; i < start + height / 2 * STRIDE; i += 8) {
      Bytes.put4(tile, i, Bytes.get4(rightHalf, i));
    }
  }

  private void predictRows(Macroblock mode, int quadrant, int top, int height, byte[] tile) {
    int past = mode.reference(0, quadrant);
    int future = mode.reference(1, quadrant);
    if (past >= 0) {
      predictRows(slice.reference(0, past).picture, mode.vector(0, quadrant), top, height, tile);
    }
    if (future >= 0) {
      byte[] target = past >= 0 ? backward : tile;
      predictRows(
          slice.reference(1, future).picture, mode.vector(1, quadrant), top, height, target);
      if (past >= 0) {
        Interpolation kernels = slice.kernels.interpolation();
        int luma = top * STRIDE;
        int chroma = Tile.CHROMA + luma / 2;
        kernels.mean(tile, luma, backward, luma, STRIDE, tile, luma, height);
        kernels.mean(tile, chroma, backward, chroma, STRIDE, tile, chroma, height / 2);
      }
    }
  }

  private void predictRows(ReferencePicture picture, int vector, int top, int height, byte[] tile) {
    predictLuma(picture, vector, top, height, tile);
    int x = Mv.x(vector);
    int y = Mv.y(vector);
    int from = picture.chromaAt(at.column * 8 + (x >> 3), at.row * 8 + (top >> 1) + (y >> 3));
    int to = Tile.CHROMA + (top >> 1) * STRIDE;
    slice
        .kernels
        .interpolation()
        .chroma(picture.chroma, from, picture.stride, x & 7, y & 7, tile, to, height >> 1);
  }

  /** Predicts some rows of luma from one picture. */
  public void predictLuma(ReferencePicture picture, int vector, int top, int height, byte[] tile) {
    int x = Mv.x(vector);
    int y = Mv.y(vector);
    Interpolation kernels = slice.kernels.interpolation();
    if (((x | y) & 3) != 0) {
      int left = at.column * 16 + (x >> 2);
      int first = at.row * 16 + top + (y >> 2);
      halfPixels.need(picture, left, first, left + 16, first + height);
    }
    int origin = picture.lumaAt(at.column * 16, at.row * 16 + top);
    int first = firstBlock(picture, origin, x, y);
    if (((x | y) & 1) == 0) {
      kernels.copy(picture.luma, first, picture.stride, tile, top * STRIDE, height);
    } else {
      int second = secondBlock(picture, origin, x, y);
      kernels.mean(
          picture.luma, first, picture.luma, second, picture.stride, tile, top * STRIDE, height);
    }
  }
}
