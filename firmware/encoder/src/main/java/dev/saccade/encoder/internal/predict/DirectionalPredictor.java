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

  private final IntraBorder border;
  private final byte[] line = new byte[40];

  /** Entry i: the mean of samples i and i + 1, and the 1-2-1 mean around sample i. */
  private final byte[] twoTaps = new byte[40];

  private final byte[] threeTaps = new byte[40];

  /** Up the left side, two-tap and three-tap means in turn; then three-tap means along the top. */
  private final byte[] upward = new byte[32];

  private final byte[] downward = new byte[32];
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
      line[CORNER - 1 - i] = x > 0 ? tile[(y + i) * STRIDE + x - 1] : border.left[y + i];
    }
    line[CORNER] = corner(tile, x, y);
    byte[] above = y > 0 ? tile : border.above;
    int from = y > 0 ? (y - 1) * STRIDE + x : IntraBorder.OWN + x;
    Bytes.put8(line, CORNER + 1, Bytes.get8(above, from));
    long aboveRight =
        hasAboveRight(x, y)
            ? Bytes.get8(above, x + size < 16 ? from + size : 2 * IntraBorder.OWN)
            : (line[CORNER + size] & 255) * Bytes.EIGHT_COPIES;
    Bytes.put8(line, CORNER + 1 + size, aboveRight);
    if (size == 8) {
      smoothLine();
    }
    findMeans();
    interleaveLeftMeans();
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
      line[CORNER] = line[hasLeft ? CORNER - 1 : CORNER + 1];
    }
    findMeans();
    System.arraycopy(threeTaps, 0, line, 0, 32);
  }

  /** Eight means at a time: no step carries from one byte of a long into the next. */
  private void findMeans() {
    line[CORNER - 1 - size] = line[CORNER - size];
    line[CORNER + 1 + 2 * size] = line[CORNER + 2 * size];
    long sevenBits = 0x7F * Bytes.EIGHT_COPIES;
    for (int i = CORNER - size; i <= CORNER + 2 * size; i += 8) {
      long before = Bytes.get8(line, i - 1);
      long own = Bytes.get8(line, i);
      long after = Bytes.get8(line, i + 1);
      long outer = (before & after) + ((before ^ after) >>> 1 & sevenBits);
      Bytes.put8(twoTaps, i, (own | after) - ((own ^ after) >>> 1 & sevenBits));
      Bytes.put8(threeTaps, i, (own | outer) - ((own ^ outer) >>> 1 & sevenBits));
    }
  }

  private void interleaveLeftMeans() {
    for (int i = 0; i < size; i++) {
      upward[2 * i] = twoTaps[CORNER - size + i];
      upward[2 * i + 1] = threeTaps[CORNER - size + i + 1];
      downward[2 * i] = twoTaps[CORNER - 2 - i];
      downward[2 * i + 1] = threeTaps[CORNER - 2 - i];
    }
    Bytes.put8(upward, 2 * size, Bytes.get8(threeTaps, CORNER + 1));
    Bytes.put8(downward, 2 * size - 2, (line[CORNER - size] & 255) * Bytes.EIGHT_COPIES);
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
    long mean = mode == DC ? mean() * Bytes.EIGHT_COPIES : 0;
    for (int y = 0; y < size; y++, to += STRIDE) {
      long samples = mode == DC ? mean : row(mode, y);
      if (size == 8) {
        Bytes.put8(tile, to, samples);
      } else {
        Bytes.put4(tile, to, (int) samples);
      }
    }
  }

  private long row(int mode, int y) {
    return switch (mode) {
      case VERTICAL -> Bytes.get8(line, CORNER + 1);
      case HORIZONTAL -> (line[CORNER - 1 - y] & 255) * Bytes.EIGHT_COPIES;
      case DOWN_LEFT -> Bytes.get8(threeTaps, CORNER + 2 + y);
      case DOWN_RIGHT -> Bytes.get8(threeTaps, CORNER - y);
      case VERTICAL_RIGHT -> verticalRightRow(y);
      case HORIZONTAL_DOWN -> Bytes.get8(upward, 2 * (size - 1 - y));
      case VERTICAL_LEFT ->
          Bytes.get8((y & 1) == 0 ? twoTaps : threeTaps, CORNER + 1 + (y + 1) / 2);
      default -> Bytes.get8(downward, 2 * y);
    };
  }

  /** Each row is the one two above it, moved right to let in a sample from the left side. */
  private long verticalRightRow(int y) {
    long samples = Bytes.get8((y & 1) == 0 ? twoTaps : threeTaps, CORNER);
    for (int row = 2 + (y & 1); row <= y; row += 2) {
      samples = samples << 8 | (threeTaps[CORNER + 1 - row] & 255);
    }
    return samples;
  }

  private int mean() {
    int sum = 0;
    for (int i = 1; i <= size; i++) {
      sum += (hasAbove ? line[CORNER + i] & 255 : 0) + (hasLeft ? line[CORNER - i] & 255 : 0);
    }
    int count = (hasAbove ? size : 0) + (hasLeft ? size : 0);
    return count == 0 ? 128 : (sum + count / 2) >> Integer.numberOfTrailingZeros(count);
  }
}
