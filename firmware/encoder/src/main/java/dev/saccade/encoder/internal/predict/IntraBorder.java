package dev.saccade.encoder.internal.predict;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;

/**
 * The samples around a macroblock that intra prediction starts from. They must be those from before
 * deblocking, so each row saves its last line here for the row below.
 */
public final class IntraBorder {
  /** Bytes saved for a macroblock: 16 of luma, 8 of Cb, 8 of Cr. */
  private static final int SAVED = 32;

  /** Where each plane starts in {@link #above} and {@link #left}. */
  static final int CB = 16;

  static final int CR = 24;

  /** The saved lines of the macroblocks above left, above and above right. */
  static final int OWN = SAVED;

  final byte[] above = new byte[3 * SAVED];
  final byte[] left = new byte[SAVED];
  final Neighbours at;
  private final byte[][] lines;

  /** The lines come from {@link #newLines} and are shared by all threads. */
  public IntraBorder(byte[][] lines, Neighbours at) {
    this.lines = lines;
    this.at = at;
  }

  public static byte[][] newLines(Geometry geometry) {
    return new byte[geometry.rows()][(geometry.columns() + 2) * SAVED];
  }

  /** Saves the last lines of the current macroblock's reconstruction. */
  public void save(byte[] tile) {
    byte[] line = lines[at.row];
    int to = (at.column + 1) * SAVED;
    Bytes.put8(line, to, Bytes.get8(tile, Tile.CHROMA - 16));
    Bytes.put8(line, to + 8, Bytes.get8(tile, Tile.CHROMA - 8));
    Bytes.put8(line, to + CB, Bytes.get8(tile, Tile.SIZE - 16));
    Bytes.put8(line, to + CR, Bytes.get8(tile, Tile.SIZE - 8));
  }

  /** Gathers the current macroblock's border. Its own row is not deblocked yet. */
  public void load(ReferencePicture picture) {
    if (at.hasAbove()) {
      System.arraycopy(lines[at.row - 1], at.column * SAVED, above, 0, 3 * SAVED);
    }
    if (at.hasLeft()) {
      int luma = picture.lumaAt(at.column * 16 - 1, at.row * 16);
      for (int y = 0; y < 16; y++) {
        left[y] = picture.luma[luma + y * picture.stride];
      }
      int chroma = picture.chromaAt(at.column * 8 - 1, at.row * 8);
      for (int y = 0; y < 8; y++) {
        left[CB + y] = picture.chroma[chroma + y * picture.stride];
        left[CR + y] = picture.chroma[chroma + y * picture.stride + 1];
      }
    }
  }

  /** A plane's sample above the macroblock, where -1 is the corner. */
  int above(int plane, int size, int x) {
    return above[x < 0 ? plane + size - 1 : OWN + plane + x] & 255;
  }

  /** A plane's sample left of the macroblock, where -1 is the corner. */
  int left(int plane, int size, int y) {
    return y < 0 ? above(plane, size, -1) : left[plane + y] & 255;
  }
}
