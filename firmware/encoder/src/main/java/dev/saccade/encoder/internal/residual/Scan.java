package dev.saccade.encoder.internal.residual;

/** The zig-zag scans (8.5.6, 8.5.7), between a quadrant's raster order and a group of levels. */
final class Scan {
  /** The raster position in a 4x4 block of each scan position. */
  static final byte[] BLOCK = zigZag(4);

  static final byte[] TO_RASTER_8X8 = zigZag(8);
  static final byte[] TO_RASTER_4X4 = fourBlocks();

  /** By 256 x row + a row's raster bits: the same coefficients as bits by scan position. */
  private static final long[] ROWS_8X8 = byRows(TO_RASTER_8X8);

  private static final long[] ROWS_4X4 = byRows(TO_RASTER_4X4);

  /** The four DC coefficients of a quadrant of 4x4 blocks, as raster bits. */
  static final long DC_POSITIONS = 0x0000_0011_0000_0011L;

  private Scan() {}

  /** Where one of a quadrant's four 4x4 blocks starts among its coefficients. */
  static int blockStart(int block) {
    return (block >> 1) * 32 + (block & 1) * 4;
  }

  private static byte[] zigZag(int size) {
    byte[] order = new byte[size * size];
    int next = 0;
    for (int diagonal = 0; diagonal < 2 * size - 1; diagonal++) {
      for (int i = 0; i <= diagonal; i++) {
        int x = (diagonal & 1) == 0 ? i : diagonal - i;
        int y = diagonal - x;
        if (x < size && y < size) {
          order[next++] = (byte) (y * size + x);
        }
      }
    }
    return order;
  }

  private static byte[] fourBlocks() {
    byte[] order = new byte[64];
    for (int i = 0; i < 64; i++) {
      order[i] = (byte) (blockStart(i >> 4) + (BLOCK[i & 15] >> 2) * 8 + (BLOCK[i & 15] & 3));
    }
    return order;
  }

  /** Turns a set of coefficients from raster bits into bits by scan position. */
  static long reorder(long raster, boolean is8x8) {
    long[] rows = is8x8 ? ROWS_8X8 : ROWS_4X4;
    return reorderHalf(rows, 0, (int) raster) | reorderHalf(rows, 1024, (int) (raster >> 32));
  }

  private static long reorderHalf(long[] rows, int first, int raster) {
    return rows[first + (raster & 255)]
        | rows[first + 256 + ((raster >> 8) & 255)]
        | rows[first + 512 + ((raster >> 16) & 255)]
        | rows[first + 768 + (raster >>> 24)];
  }

  private static long[] byRows(byte[] order) {
    long[] rows = new long[8 * 256];
    for (int position = 0; position < 64; position++) {
      for (int bits = 0; bits < 256; bits++) {
        rows[(order[position] >> 3) * 256 + bits] |=
            ((bits >> (order[position] & 7)) & 1L) << position;
      }
    }
    return rows;
  }
}
