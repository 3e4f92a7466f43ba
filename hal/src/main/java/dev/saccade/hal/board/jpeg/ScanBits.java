package dev.saccade.hal.board.jpeg;

/** The bits of a scan, less the stuffed zeros. At a marker or the end it supplies zeros. */
final class ScanBits {
  private static final int RST0 = 0xd0;

  private byte[] data = new byte[0];
  private int position;
  private int end;
  private long bits;
  private int count;
  private int suppliedBits;

  void start(byte[] data, int position, int end) {
    this.data = data;
    this.position = position;
    this.end = end;
    count = 0;
    suppliedBits = 0;
  }

  /** The next 16 bits. It leaves enough behind them for one {@link #signed} after the code. */
  int peek16() {
    if (count < Integer.SIZE) {
      refill();
    }
    return (int) (bits >>> (count - 16)) & 0xffff;
  }

  void skip(int length) {
    count -= length;
  }

  /** F.2.2.1: a value of {@code length} bits, which is negative when it starts with 0. */
  int signed(int length) {
    count -= length;
    int mask = (1 << length) - 1;
    int value = (int) (bits >>> count) & mask;
    return value > mask >> 1 ? value : value - mask;
  }

  /** Steps over the marker that ends restart interval {@code number}. */
  void restart(int number) throws BadJpegException {
    checkWhole();
    while (position + 1 < end && data[position] == -1 && data[position + 1] == -1) {
      position++;
    }
    if (position + 1 >= end
        || data[position] != -1
        || data[position + 1] != (byte) (RST0 + number % 8)) {
      throw new BadJpegException("part of the picture data is missing");
    }
    start(data, position + 2, end);
  }

  void checkWhole() throws BadJpegException {
    if (suppliedBits > count) {
      throw new BadJpegException("the picture data is cut short");
    }
  }

  private void refill() {
    for (; count <= Long.SIZE - 2 * Byte.SIZE; count += Byte.SIZE) {
      bits <<= Byte.SIZE;
      if (position < end && data[position] != -1) {
        bits |= data[position++] & 0xff;
      } else if (position + 1 < end && data[position + 1] == 0) {
        bits |= 0xff;
        position += 2;
      } else {
        suppliedBits += Byte.SIZE;
      }
    }
  }
}
