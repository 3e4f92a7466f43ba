package dev.saccade.hal.board.jpeg;

import dev.saccade.hal.internal.Words;

/**
 * The bits of a scan, one restart interval at a time. The stuffed zeros are taken out first, so
 * that the bits can be fetched eight bytes at once, with no test for a marker or the end.
 */
final class ScanBits {
  private static final byte MARK = (byte) 0xff;
  private static final int RST0 = 0xd0;
  private static final int RESTART_MARKERS = 8;

  /** More than the longest unit, which is how far a damaged frame is read past its end. */
  private static final int SLACK_BYTES = 4096;

  private byte[] data = new byte[0];
  private int position;
  private int end;
  private int plainLength;

  /** The interval's bytes. */
  byte[] plain = new byte[0];

  /** How many bits of them are used up. */
  int used;

  void start(byte[] data, int position, int end) {
    this.data = data;
    this.position = position;
    this.end = end;
    if (plain.length < end + SLACK_BYTES) {
      plain = new byte[end + end / 2 + SLACK_BYTES];
    }
    unstuff();
  }

  /** Moves past the marker that ends interval {@code number}, and any stray bytes before it. */
  void restart(int number) throws BadJpegException {
    while (position + 1 < end
        && (data[position] != MARK || (data[position + 1] & 0xff & -RESTART_MARKERS) != RST0)) {
      position++;
    }
    if (position + 1 >= end || data[position + 1] != (byte) (RST0 + number % RESTART_MARKERS)) {
      throw new BadJpegException("part of the picture data is missing");
    }
    position += 2;
    unstuff();
  }

  void checkWhole() throws BadJpegException {
    if (used > plainLength * Byte.SIZE) {
      throw new BadJpegException("the picture data is cut short");
    }
  }

  /** Takes the bytes up to the next marker. */
  private void unstuff() {
    plainLength = 0;
    used = 0;
    while (true) {
      int mark = nextMark(position);
      boolean stuffed = mark + 1 < end && data[mark + 1] == 0;
      int length = mark - position + (stuffed ? 1 : 0);
      System.arraycopy(data, position, plain, plainLength, length);
      plainLength += length;
      position = stuffed ? mark + 2 : mark;
      if (!stuffed) {
        return;
      }
    }
  }

  private int nextMark(int from) {
    int at = from;
    while (at + Long.BYTES <= end && !Words.hasFullByte(Words.get(data, at))) {
      at += Long.BYTES;
    }
    while (at < end && data[at] != MARK) {
      at++;
    }
    return at;
  }
}
