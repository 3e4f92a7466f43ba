package dev.saccade.hal.board.jpeg;

import dev.saccade.hal.internal.Words;

/** One of Y, Cb and Cr: its tables, and a plane of whole blocks that is kept between frames. */
final class Component {
  /** Blocks across and down in each minimum coded unit. */
  int blocksAcross;

  int blocksDown;
  int quantTable;
  int dcTable;
  int acTable;

  private final InverseDct transform = new InverseDct();
  final BlockReader reader = new BlockReader(transform.block);
  private byte[] plane = new byte[0];
  private int stride;

  void prepare(int unitsAcross, int unitsDown) {
    stride = unitsAcross * blocksAcross * 8;
    int size = stride * unitsDown * blocksDown * 8;
    if (plane.length < size) {
      plane = new byte[size];
    }
  }

  /** Decodes this component's blocks of the unit at ({@code unitX}, {@code unitY}). */
  void decodeUnit(ScanBits in, int unitX, int unitY) throws BadJpegException {
    for (int y = unitY * blocksDown; y < (unitY + 1) * blocksDown; y++) {
      for (int x = unitX * blocksAcross; x < (unitX + 1) * blocksAcross; x++) {
        transform.apply(reader.read(in), plane, 8 * (y * stride + x), stride);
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
      averageRow(top, bottom, across, out, offset, width);
    }
  }

  private void averageRow(int top, int bottom, int across, byte[] out, int offset, int width) {
    int x = 0;
    for (; across == 1 && x + Long.BYTES <= width; x += Long.BYTES) {
      Words.put(
          out, offset + x, Words.mean(Words.get(plane, top + x), Words.get(plane, bottom + x)));
    }
    for (; x < width; x++) {
      int left = x * across;
      int right = left + across - 1;
      int sum =
          sample(top + left) + sample(top + right) + sample(bottom + left) + sample(bottom + right);
      out[offset + x] = (byte) ((sum + 2) >> 2);
    }
  }

  private int sample(int index) {
    return plane[index] & 0xff;
  }
}
