package dev.saccade.hal.board.jpeg;

import java.util.Arrays;

/** One of Y, Cb and Cr: its tables, and a plane of whole blocks that is kept between frames. */
final class Component {
  /** Where each coefficient of the zigzag stands in the block. */
  private static final int[] ZIGZAG = zigzag();

  /** Blocks across and down in each minimum coded unit. */
  int blocksAcross;

  int blocksDown;
  int quantTable;
  int dcTable;
  int acTable;

  private final int[] block = new int[64];
  private byte[] plane = new byte[0];
  private int stride;
  private int lastDc;

  void prepare(int unitsAcross, int unitsDown) {
    stride = unitsAcross * blocksAcross * 8;
    int size = stride * unitsDown * blocksDown * 8;
    if (plane.length < size) {
      plane = new byte[size];
    }
    Arrays.fill(block, 0);
    restart();
  }

  void restart() {
    lastDc = 0;
  }

  /** Decodes this component's blocks of the unit at ({@code unitX}, {@code unitY}). */
  void decodeUnit(ScanBits in, HuffmanTable dc, HuffmanTable ac, int[] steps, int unitX, int unitY)
      throws BadJpegException {
    for (int y = unitY * blocksDown; y < (unitY + 1) * blocksDown; y++) {
      for (int x = unitX * blocksAcross; x < (unitX + 1) * blocksAcross; x++) {
        readBlock(in, dc, ac, steps);
        InverseDct.apply(block, plane, 8 * (y * stride + x), stride);
      }
    }
  }

  /** Copies the plane out, averaging {@code across} by {@code down} samples, each 1 or 2. */
  void copyTo(byte[] out, int offset, int width, int height, int across, int down) {
    for (int y = 0; y < height; y++, offset += width) {
      int top = y * down * stride;
      int bottom = top + (down - 1) * stride;
      if (across == 1 && down == 1) {
        System.arraycopy(plane, top, out, offset, width);
        continue;
      }
      for (int x = 0; x < width; x++) {
        int left = x * across;
        int right = left + across - 1;
        int sum =
            sample(top + left)
                + sample(top + right)
                + sample(bottom + left)
                + sample(bottom + right);
        out[offset + x] = (byte) ((sum + 2) >> 2);
      }
    }
  }

  private int sample(int index) {
    return plane[index] & 0xff;
  }

  // F.2.2: each symbol is a run of zeros and the bit length of the value after them.
  private void readBlock(ScanBits in, HuffmanTable dc, HuffmanTable ac, int[] steps)
      throws BadJpegException {
    lastDc += in.signed(dc.decode(in) & 15);
    block[0] = lastDc * steps[0];
    for (int k = 1; k < 64; k++) {
      int symbol = ac.decode(in);
      if (symbol == 0) {
        return;
      }
      k += symbol >> 4;
      if (k >= 64) {
        throw new BadJpegException("the picture data is damaged");
      }
      block[ZIGZAG[k]] = in.signed(symbol & 15) * steps[k];
    }
  }

  private static int[] zigzag() {
    int[] order = new int[64];
    int k = 0;
    for (int diagonal = 0; diagonal < 15; diagonal++) {
      for (int i = Math.max(0, diagonal - 7); i <= Math.min(7, diagonal); i++) {
        int row = diagonal % 2 == 1 ? i : diagonal - i;
        order[k++] = 8 * row + diagonal - row;
      }
    }
    return order;
  }
}
