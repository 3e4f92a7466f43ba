package dev.saccade.encoder.internal.picture;

import dev.saccade.encoder.Picture;
import dev.saccade.encoder.internal.kernel.Interpolation;
import dev.saccade.encoder.internal.kernel.Tile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An input picture, stored as one {@link Tile} after another so that each is read in one run. */
public final class SourcePicture {
  public final byte[] tiles;

  /**
   * For each macroblock, the sum of the pre-pass's vectors over all pictures so far, wrapping. The
   * difference between two pictures' sums is a guess at the vector from one to the other.
   */
  public final int[] travel;

  public long timestamp;
  public long displayIndex;

  /** The pre-pass's mean cost of a cell with a reference and without; 0 when it is off. */
  public int interComplexity;

  public int intraComplexity;

  private final Geometry geometry;
  private final int rowMask;

  /** The row that each place holds, or -1. */
  private final int[] loaded;

  private @Nullable Picture input;

  /** It keeps at least so many rows in a row. A few, reused, never leave the cache. */
  public SourcePicture(Geometry geometry, int rowsKept) {
    this.geometry = geometry;
    rowMask = Integer.highestOneBit(2 * rowsKept - 1) - 1;
    loaded = new int[Math.min(rowMask + 1, geometry.rows())];
    tiles = new byte[loaded.length * geometry.columns() * Tile.SIZE];
    travel = new int[geometry.macroblocks()];
  }

  /** Where a macroblock's tile starts, once its row is loaded. */
  public int tileAt(int column, int row) {
    return ((row & rowMask) * geometry.columns() + column) * Tile.SIZE;
  }

  /** Names the input. Whoever first needs a row then loads it, and finds it in the cache. */
  public void attach(Picture picture) {
    input = picture;
    Arrays.fill(loaded, -1);
  }

  /** Lets go of the caller's picture. */
  public void detach() {
    input = null;
  }

  /** Copies one row of macroblocks from the input, unless that is done. */
  public void load(int row, Interpolation mover) {
    Picture picture = input;
    if (picture == null || loaded[row & rowMask] == row) {
      return;
    }
    loaded[row & rowMask] = row;
    int whole = row * 16 + 16 <= geometry.height() ? geometry.width() / 16 : 0;
    int first = tileAt(0, row);
    Picture.Plane luma = picture.y();
    Picture.Plane cb = picture.u();
    Picture.Plane cr = picture.v();
    int lumaAt = luma.offset() + row * 16 * luma.stride();
    int cbAt = cb.offset() + row * 8 * cb.stride();
    int crAt = cr.offset() + row * 8 * cr.stride();
    // Along the lines, which the cache fetches ahead.
    for (int y = 0; y < 16; y += 4) {
      mover.spread(
          luma.data(),
          lumaAt + y * luma.stride(),
          luma.stride(),
          tiles,
          first + y * Tile.STRIDE,
          whole);
    }
    for (int y = 0, to = first + Tile.CHROMA; y < 8; y += 4, to += 4 * Tile.STRIDE) {
      mover.spreadChroma(cb.data(), cbAt + y * cb.stride(), cb.stride(), tiles, to, whole);
      mover.spreadChroma(cr.data(), crAt + y * cr.stride(), cr.stride(), tiles, to + 8, whole);
    }
    for (int column = whole; column < geometry.columns(); column++) {
      int to = first + column * Tile.SIZE;
      loadEdge(luma, 0, column, row, to);
      loadEdge(cb, 1, column, row, to + Tile.CHROMA);
      loadEdge(cr, 1, column, row, to + Tile.CHROMA + 8);
    }
  }

  /** A macroblock that hangs over the picture's edge repeats the last samples: that costs least. */
  private void loadEdge(Picture.Plane plane, int subsampling, int column, int row, int to) {
    int size = 16 >> subsampling;
    int inside = Math.min(size, (geometry.width() >> subsampling) - column * size);
    for (int y = 0; y < size; y++, to += Tile.STRIDE) {
      int line = Math.min(row * size + y, (geometry.height() >> subsampling) - 1);
      System.arraycopy(
          plane.data(), plane.offset() + line * plane.stride() + column * size, tiles, to, inside);
      Arrays.fill(tiles, to + inside, to + size, tiles[to + inside - 1]);
    }
  }
}
