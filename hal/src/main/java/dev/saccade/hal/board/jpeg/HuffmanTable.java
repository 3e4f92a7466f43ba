package dev.saccade.hal.board.jpeg;

import java.util.Arrays;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;

/** One reusable Huffman table (T.81 annex C), with a direct look-up for short codes. */
final class HuffmanTable {
  static final int MAX_BITS = 16;
  private static final int FAST_BITS = 9;
  private static final int MAX_SYMBOLS = 256;

  /** By the next bits: the code's length << 8 | its symbol, or 0 for a longer code. */
  private final short[] fast = new short[1 << FAST_BITS];

  /** By length: one past the last code, and what to add to a code to index {@link #symbols}. */
  private final int[] endCode = new int[MAX_BITS + 1];

  private final int[] offset = new int[MAX_BITS + 1];
  private final byte[] symbols = new byte[MAX_SYMBOLS];

  /** A table of annex K.3 as a DHT segment holds it: 16 counts, then the symbols. */
  static byte[] definition(JPEGHuffmanTable table) {
    short[] counts = table.getLengths();
    short[] values = table.getValues();
    byte[] bytes = new byte[MAX_BITS + values.length];
    for (int i = 0; i < counts.length; i++) {
      bytes[i] = (byte) counts[i];
    }
    for (int i = 0; i < values.length; i++) {
      bytes[MAX_BITS + i] = (byte) values[i];
    }
    return bytes;
  }

  /** Takes the definition that starts at {@code start}, and returns where it ends. */
  int load(byte[] data, int start, int end) throws BadJpegException {
    if (start + MAX_BITS > end) {
      throw new BadJpegException("a Huffman table is cut short");
    }
    Arrays.fill(fast, (short) 0);
    Arrays.fill(endCode, 0);
    int code = 0;
    int index = 0;
    for (int bits = 1; bits <= MAX_BITS; bits++, code <<= 1) {
      int count = data[start + bits - 1] & 0xff;
      if (index + count > Math.min(MAX_SYMBOLS, end - start - MAX_BITS)
          || code + count > 1 << bits) {
        throw new BadJpegException("a Huffman table is damaged");
      }
      offset[bits] = index - code;
      for (int i = 0; i < count; i++, code++, index++) {
        symbols[index] = data[start + MAX_BITS + index];
        if (bits <= FAST_BITS) {
          int spare = FAST_BITS - bits;
          Arrays.fill(
              fast,
              code << spare,
              (code + 1) << spare,
              (short) (bits << 8 | (symbols[index] & 0xff)));
        }
      }
      endCode[bits] = code;
    }
    return start + MAX_BITS + index;
  }

  int decode(ScanBits in) throws BadJpegException {
    int next = in.peek16();
    int entry = fast[next >>> (MAX_BITS - FAST_BITS)];
    if (entry != 0) {
      in.skip(entry >> 8);
      return entry & 0xff;
    }
    for (int bits = FAST_BITS + 1; bits <= MAX_BITS; bits++) {
      int code = next >>> (MAX_BITS - bits);
      if (code < endCode[bits]) {
        in.skip(bits);
        return symbols[code + offset[bits]] & 0xff;
      }
    }
    throw new BadJpegException("the picture data is damaged");
  }
}
