package dev.saccade.encoder.internal.residual;

/** The zig-zag scans (8.5.6, 8.5.7), between a quadrant's raster order and a group of levels. */
final class Scan {
  /** The raster position in a 4x4 block of each scan position. */
  static final byte[] BLOCK = zigZag(4);

  static final byte[] TO_RASTER_8X8 = zigZag(8);
  static final byte[] TO_RASTER_4X4 = fourBlocks();

  /** By 256 x column + a column's bits: the same coefficients as bits by scan position. */
  private static final long[] COLUMNS_8X8 = byColumns(TO_RASTER_8X8);

  private static final long[] COLUMNS_4X4 = byColumns(TO_RASTER_4X4);

  /** The four DC coefficients of a quadrant of 4x4 blocks, as bits by column. */
  static final long DC_POSITIONS = 0x0000_0011_0000_0011L;

  private Scan() {}

  /** Where one of a quadrant's four 4x4 blocks starts among its coefficients. */
  static int blockStart(int block) {
    return (block >> 1) * 32 + (block & 1) * 4;
  }

  /** The coefficients of one of those blocks, as bits by column. */
  static long blockBits(int block) {
    return 0x0F0F0F0FL << ((block & 1) * 32 + (block >> 1) * 4);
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

  /** Turns a set of coefficients from bits by column into bits by scan position. */
  static long reorder(long set, boolean is8x8) {
    long[] columns = is8x8 ? COLUMNS_8X8 : COLUMNS_4X4;
    return reorderHalf(columns, 0, (int) set) | reorderHalf(columns, 1024, (int) (set >> 32));
  }

  private static long reorderHalf(long[] columns, int first, int set) {
    return columns[first + (set & 255)]
        | columns[first + 256 + ((set >> 8) & 255)]
        | columns[first + 512 + ((set >> 16) & 255)]
        | columns[first + 768 + (set >>> 24)];
  }

  private static long[] byColumns(byte[] order) {
    long[] columns = new long[8 * 256];
    for (int position = 0; position < 64; position++) {
      for (int bits = 0; bits < 256; bits++) {
        columns[(order[position] & 7) * 256 + bits] |=
            ((bits >> (order[position] >> 3)) & 1L) << position;
      }
    }
    return columns;
  }
}
