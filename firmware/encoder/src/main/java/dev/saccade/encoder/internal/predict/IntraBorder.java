package dev.saccade.encoder.internal.predict;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;

/**
 * The samples around a macroblock that intra prediction starts from. They must be those from before
 * deblocking, so each row saves its last line here for the row below.
 */
public final class IntraBorder {
  /** Bytes of a macroblock's border: 16 of luma, 8 of Cb, 8 of Cr. */
  private static final int SAVED = 32;

  /** A saved line has a macroblock to spare at each end. */
  private static final int MARGIN = 16;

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
    return new byte[2 * geometry.rows()][geometry.columns() * 16 + 2 * MARGIN];
  }

  /** Saves the last luma and chroma lines of so many macroblocks of the current row. */
  public void save(ReferencePicture picture, int column, int count) {
    int to = MARGIN + column * 16;
    int luma = picture.lumaAt(column * 16, at.row * 16 + 15);
    int chroma = picture.chromaAt(column * 8, at.row * 8 + 7);
    System.arraycopy(picture.luma, luma, lines[2 * at.row], to, count * 16);
    System.arraycopy(picture.chroma, chroma, lines[2 * at.row + 1], to, count * 16);
  }

  /** Gathers the current macroblock's border. Its own row is not deblocked yet. */
  public void load(ReferencePicture picture) {
    if (at.hasAbove()) {
      loadAbove(lines[2 * at.row - 2], lines[2 * at.row - 1], MARGIN + at.column * 16);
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

  private void loadAbove(byte[] luma, byte[] chroma, int from) {
    above[CB - 1] = luma[from - 1];
    above[CR - 1] = chroma[from - 2];
    above[OWN - 1] = chroma[from - 1];
    System.arraycopy(luma, from, above, OWN, 16);
    for (int x = 0; x < 8; x++) {
      above[OWN + CB + x] = chroma[from + 2 * x];
      above[OWN + CR + x] = chroma[from + 2 * x + 1];
    }
    Bytes.put8(above, 2 * OWN, Bytes.get8(luma, from + 16));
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
