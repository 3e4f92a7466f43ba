package dev.saccade.encoder.internal.predict;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

import dev.saccade.encoder.internal.kernel.Bytes;

/**
 * Intra 4x4 (8.3.1.2) and Intra 8x8 (8.3.2.2) prediction. The block's border is laid out as one
 * line, from the bottom left up through the corner to the top right. Every row of every slanted
 * mode is then a run of that line's two-tap and three-tap means, read with one load.
 */
public final class DirectionalPredictor {
  public static final int VERTICAL = 0;
  public static final int HORIZONTAL = 1;
  public static final int DC = 2;
  public static final int MODES = 9;

  private static final int DOWN_LEFT = 3;
  private static final int DOWN_RIGHT = 4;
  private static final int VERTICAL_RIGHT = 5;
  private static final int HORIZONTAL_DOWN = 6;
  private static final int VERTICAL_LEFT = 7;

  /** The corner's place in the line. Left sample y is at CORNER - 1 - y. */
  private static final int CORNER = 10;

  /** The 4x4 blocks, as raster bits, whose above-right neighbour is an earlier block inside. */
  private static final int ABOVE_RIGHT_INSIDE = 0b0101_0111_0101_0000;

  /** In {@link #runs}, after the line: the mean of samples i and i + 1, and the 1-2-1 mean at i. */
  private static final int TWO_TAPS = 40;

  private static final int THREE_TAPS = 80;

  /** Where a mode whose rows are in none of those lays them out. */
  private static final int SPARE = 120;

  private final IntraBorder border;
  private final byte[] runs = new byte[SPARE + 40];
  private int size;
  private boolean hasLeft;
  private boolean hasAbove;

  public DirectionalPredictor(IntraBorder border) {
    this.border = border;
  }

  /** Gathers the border of a block of the tile, whose earlier blocks are reconstructed. */
  public void load(byte[] tile, int x, int y, int blockSize) {
    size = blockSize;
    hasLeft = x > 0 || border.at.hasLeft();
    hasAbove = y > 0 || border.at.hasAbove();
    for (int i = 0; i < size; i++) {
      runs[CORNER - 1 - i] = x > 0 ? tile[(y + i) * STRIDE + x - 1] : border.left[y + i];
    }
    runs[CORNER] = corner(tile, x, y);
    byte[] above = y > 0 ? tile : border.above;
    int from = y > 0 ? (y - 1) * STRIDE + x : IntraBorder.OWN + x;
    Bytes.put8(runs, CORNER + 1, Bytes.get8(above, from));
    long aboveRight =
        hasAboveRight(x, y)
            ? Bytes.get8(above, x + size < 16 ? from + size : 2 * IntraBorder.OWN)
            : (runs[CORNER + size] & 255) * Bytes.EIGHT_COPIES;
    Bytes.put8(runs, CORNER + 1 + size, aboveRight);
    if (size == 8) {
      smoothLine();
    }
    findMeans();
  }

  private byte corner(byte[] tile, int x, int y) {
    if (y == 0) {
      return (byte) border.above(0, 16, x - 1);
    }
    return x > 0 ? tile[(y - 1) * STRIDE + x - 1] : border.left[y - 1];
  }

  private boolean hasAboveRight(int x, int y) {
    if (y == 0) {
      return x + size < 16 ? border.at.hasAbove() : border.at.hasAboveRight();
    }
    return size == 8 ? x == 0 : (ABOVE_RIGHT_INSIDE >> (y + x / 4) & 1) != 0;
  }

  /** 8.3.2.2.1. With only one side present, that side's first sample stands in for the corner. */
  private void smoothLine() {
    if (!hasLeft || !hasAbove) {
      runs[CORNER] = runs[hasLeft ? CORNER - 1 : CORNER + 1];
    }
    findMeans();
    System.arraycopy(runs, THREE_TAPS, runs, 0, 32);
  }

  /** Eight means at a time: no step carries from one byte of a long into the next. */
  private void findMeans() {
    runs[CORNER - 1 - size] = runs[CORNER - size];
    runs[CORNER + 1 + 2 * size] = runs[CORNER + 2 * size];
    long sevenBits = 0x7F * Bytes.EIGHT_COPIES;
    for (int i = CORNER - size; i <= CORNER + 2 * size; i += 8) {
      long before = Bytes.get8(runs, i - 1);
      long own = Bytes.get8(runs, i);
      long after = Bytes.get8(runs, i + 1);
      long outer = (before & after) + ((before ^ after) >>> 1 & sevenBits);
      Bytes.put8(runs, TWO_TAPS + i, (own | after) - ((own ^ after) >>> 1 & sevenBits));
      Bytes.put8(runs, THREE_TAPS + i, (own | outer) - ((own ^ outer) >>> 1 & sevenBits));
    }
  }

  public boolean allows(int mode) {
    return switch (mode) {
      case DC -> true;
      case VERTICAL, DOWN_LEFT, VERTICAL_LEFT -> hasAbove;
      case DOWN_RIGHT, VERTICAL_RIGHT, HORIZONTAL_DOWN -> hasAbove && hasLeft;
      default -> hasLeft;
    };
  }

  public void predict(int mode, byte[] tile, int to) {
    switch (mode) {
      case VERTICAL -> copyRows(CORNER + 1, 0, 0, tile, to);
      case HORIZONTAL -> {
        for (int y = 0; y < size; y++) {
          put(tile, to + y * STRIDE, (runs[CORNER - 1 - y] & 255) * Bytes.EIGHT_COPIES);
        }
      }
      case DC -> copyRows(layOutMean(), 0, 0, tile, to);
      case DOWN_LEFT -> copyRows(THREE_TAPS + CORNER + 2, 1, 2, tile, to);
      case DOWN_RIGHT -> copyRows(THREE_TAPS + CORNER, -1, -2, tile, to);
      case VERTICAL_RIGHT -> copyRows(layOutVerticalRight(), 16, -1, tile, to);
      case HORIZONTAL_DOWN -> copyRows(layOutHorizontalDown(), -2, -4, tile, to);
      case VERTICAL_LEFT -> copyRows(TWO_TAPS + CORNER + 1, THREE_TAPS - TWO_TAPS + 1, 1, tile, to);
      default -> copyRows(layOutHorizontalUp(), 2, 4, tile, to);
    }
  }

  private void copyRows(int from, int toOddRow, int toNextPair, byte[] tile, int to) {
    for (int end = to + size * STRIDE; to < end; to += 2 * STRIDE, from += toNextPair) {
      put(tile, to, Bytes.get8(runs, from));
      put(tile, to + STRIDE, Bytes.get8(runs, from + toOddRow));
    }
  }

  private void put(byte[] tile, int to, long samples) {
    if (size == 8) {
      Bytes.put8(tile, to, samples);
    } else {
      Bytes.put4(tile, to, (int) samples);
    }
  }

  /** Each of these returns where the first row starts. */
  private int layOutMean() {
    long block = -1L >>> (64 - 8 * size);
    int sum =
        (hasAbove ? Bytes.sum(Bytes.get8(runs, CORNER + 1) & block) : 0)
            + (hasLeft ? Bytes.sum(Bytes.get8(runs, CORNER - size) & block) : 0);
    int count = (hasAbove ? size : 0) + (hasLeft ? size : 0);
    int mean = count == 0 ? 128 : (sum + count / 2) >> Integer.numberOfTrailingZeros(count);
    Bytes.put8(runs, SPARE, mean * Bytes.EIGHT_COPIES);
    return SPARE;
  }

  /** Each row is the one two above it, moved right to let in a sample from the left side. */
  private int layOutVerticalRight() {
    int even = SPARE + 4;
    Bytes.put8(runs, even, Bytes.get8(runs, TWO_TAPS + CORNER));
    Bytes.put8(runs, even + 16, Bytes.get8(runs, THREE_TAPS + CORNER));
    for (int i = 1; i < size / 2; i++) {
      runs[even - i] = runs[THREE_TAPS + CORNER + 1 - 2 * i];
      runs[even + 16 - i] = runs[THREE_TAPS + CORNER - 2 * i];
    }
    return even;
  }

  /** Up the left side, two-tap and three-tap means in turn; then three-tap means along the top. */
  private int layOutHorizontalDown() {
    for (int i = 0; i < size; i++) {
      runs[SPARE + 2 * i] = runs[TWO_TAPS + CORNER - size + i];
      runs[SPARE + 2 * i + 1] = runs[THREE_TAPS + CORNER - size + i + 1];
    }
    Bytes.put8(runs, SPARE + 2 * size, Bytes.get8(runs, THREE_TAPS + CORNER + 1));
    return SPARE + 2 * (size - 1);
  }

  /** The same down the left side, and then its last sample. */
  private int layOutHorizontalUp() {
    for (int i = 0; i < size; i++) {
      runs[SPARE + 2 * i] = runs[TWO_TAPS + CORNER - 2 - i];
      runs[SPARE + 2 * i + 1] = runs[THREE_TAPS + CORNER - 2 - i];
    }
    Bytes.put8(runs, SPARE + 2 * size - 2, (runs[CORNER - size] & 255) * Bytes.EIGHT_COPIES);
    return SPARE;
  }
}
