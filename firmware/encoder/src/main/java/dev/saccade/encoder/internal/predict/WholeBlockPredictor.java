package dev.saccade.encoder.internal.predict;

import static dev.saccade.encoder.internal.kernel.Bytes.EIGHT_COPIES;
import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.kernel.Interpolation;
import dev.saccade.encoder.internal.kernel.Tile;

/** Intra 16x16 (8.3.3) and intra chroma (8.3.4) prediction. Modes are numbered as for luma. */
public final class WholeBlockPredictor {
  public static final int VERTICAL = 0;
  public static final int HORIZONTAL = 1;
  public static final int DC = 2;
  public static final int PLANE = 3;

  private final IntraBorder border;
  private final byte[] line = new byte[16];

  public WholeBlockPredictor(IntraBorder border) {
    this.border = border;
  }

  /** intra_chroma_pred_mode, which has DC and vertical the other way round. */
  public static int chromaSyntax(int mode) {
    return (mode & 1) == 0 ? 2 - mode : mode;
  }

  public boolean allows(int mode) {
    return switch (mode) {
      case VERTICAL -> border.at.hasAbove();
      case HORIZONTAL -> border.at.hasLeft();
      case DC -> true;
      default -> border.at.hasAbove() && border.at.hasLeft();
    };
  }

  public void luma(int mode, byte[] tile, Interpolation mover) {
    if (mode == DC) {
      long mean = mean(0, 0, 16, border.at.hasAbove(), border.at.hasLeft()) * EIGHT_COPIES;
      Bytes.put8(line, 0, mean);
      Bytes.put8(line, 8, mean);
      mover.copy(line, 0, 0, tile, 0, 16);
    } else if (mode == VERTICAL) {
      mover.copy(border.above, IntraBorder.OWN, 0, tile, 0, 16);
    } else if (mode == PLANE) {
      slope(0, 16, tile, 0, mover);
    } else {
      extend(mode, 0, 16, tile, 0);
    }
  }

  public void chroma(int mode, byte[] tile, Interpolation mover) {
    for (int plane = IntraBorder.CB, to = Tile.CHROMA;
        plane <= IntraBorder.CR;
        plane += 8, to += 8) {
      if (mode == DC) {
        chromaMeans(plane, tile, to);
      } else if (mode == PLANE) {
        slope(plane, 8, tile, to, mover);
      } else {
        extend(mode, plane, 8, tile, to);
      }
    }
  }

  /** Each 4x4 block has its own mean; one that touches a single border uses only that. */
  private void chromaMeans(int plane, byte[] tile, int to) {
    boolean above = border.at.hasAbove();
    boolean left = border.at.hasLeft();
    for (int block = 0; block < 4; block++) {
      int x = (block & 1) * 4;
      int y = (block >> 1) * 4;
      int mean =
          mean(plane + x, plane + y, 4, above && !(y > x && left), left && !(x > y && above));
      for (int row = y; row < y + 4; row++) {
        Bytes.put4(tile, to + row * STRIDE + x, mean * 0x01010101);
      }
    }
  }

  private int mean(int aboveAt, int leftAt, int size, boolean useAbove, boolean useLeft) {
    int sum =
        (useAbove ? sum(border.above, IntraBorder.OWN + aboveAt, size) : 0)
            + (useLeft ? sum(border.left, leftAt, size) : 0);
    int count = (useAbove ? size : 0) + (useLeft ? size : 0);
    return count == 0 ? 128 : (sum + count / 2) >> Integer.numberOfTrailingZeros(count);
  }

  private static int sum(byte[] samples, int at, int count) {
    return count == 4
        ? Bytes.sum(Integer.toUnsignedLong(Bytes.get4(samples, at)))
        : Bytes.sum(Bytes.get8(samples, at)) + Bytes.sum(Bytes.get8(samples, at + 8));
  }

  private void extend(int mode, int plane, int size, byte[] tile, int to) {
    for (int x = 0; x < size; x += 8) {
      long above = Bytes.get8(border.above, IntraBorder.OWN + plane + x);
      for (int y = 0; y < size; y++) {
        long samples = mode == VERTICAL ? above : (border.left[plane + y] & 255) * EIGHT_COPIES;
        Bytes.put8(tile, to + y * STRIDE + x, samples);
      }
    }
  }

  private void slope(int plane, int size, byte[] tile, int to, Interpolation mover) {
    int centre = size / 2 - 1;
    int across = 0;
    int down = 0;
    for (int i = 1; i <= size / 2; i++) {
      across += i * (border.above(plane, size, centre + i) - border.above(plane, size, centre - i));
      down += i * (border.left(plane, size, centre + i) - border.left(plane, size, centre - i));
    }
    int gain = size == 16 ? 5 : 34;
    int b = (gain * across + 32) >> 6;
    int c = (gain * down + 32) >> 6;
    int a = 16 * (border.left(plane, size, size - 1) + border.above(plane, size, size - 1));
    for (int x = 0; x < size; x += 8) {
      mover.ramp(a + b * (x - centre) - c * centre + 16, b, c, tile, to + x, size);
    }
  }
}
