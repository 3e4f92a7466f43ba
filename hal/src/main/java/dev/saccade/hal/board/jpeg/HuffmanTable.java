package dev.saccade.hal.board.jpeg;

import java.util.Arrays;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;

/**
 * One reusable Huffman table (T.81 annex C). It decodes a code together with the value that follows
 * it, to an int: the value in the top 16 bits, the places to advance in the next 8, and the bits
 * used in the lowest. Where both are short, that takes one look-up.
 */
final class HuffmanTable {
  static final int MAX_BITS = 16;
  static final HuffmanTable EMPTY = new HuffmanTable();

  /** The advance of the symbol that ends a block: further than any run can reach. */
  static final int END_OF_BLOCK = 128;

  private static final int FAST_BITS = 11;
  private static final int MAX_SYMBOLS = 256;

  /** By the next bits: what they decode to, or 0 where more are needed. */
  private final int[] fast = new int[1 << FAST_BITS];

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
    Arrays.fill(fast, 0);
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
        addShortcuts(code, bits, symbols[index] & 0xff);
      }
      endCode[bits] = code;
    }
    return start + MAX_BITS + index;
  }

  private void addShortcuts(int code, int codeBits, int symbol) {
    int valueBits = symbol & 15;
    int spare = FAST_BITS - codeBits - valueBits;
    for (int raw = 0; spare >= 0 && raw < 1 << valueBits; raw++) {
      int first = (code << valueBits | raw) << spare;
      Arrays.fill(fast, first, first + (1 << spare), decoded(codeBits, symbol, raw));
    }
  }

  /** Decodes what starts at the top of {@code bits}. */
  int decode(long bits) throws BadJpegException {
    int known = fast[(int) (bits >>> -FAST_BITS)];
    return known != 0 ? known : decodeLong(bits);
  }

  private int decodeLong(long bits) throws BadJpegException {
    for (int length = 1; length <= MAX_BITS; length++) {
      int code = (int) (bits >>> -length);
      if (code < endCode[length]) {
        int symbol = symbols[code + offset[length]] & 0xff;
        int valueBits = symbol & 15;
        return decoded(
            length, symbol, (int) (bits >>> -(length + valueBits)) & ((1 << valueBits) - 1));
      }
    }
    throw new BadJpegException("the picture data is damaged");
  }

  // F.2.2: a symbol is a run of zeros and the length of a value, which is negative if it starts
  // with 0.
  private static int decoded(int codeBits, int symbol, int raw) {
    int valueBits = symbol & 15;
    int mask = (1 << valueBits) - 1;
    int value = raw > mask >> 1 ? raw : raw - mask;
    int advance = symbol == 0 ? END_OF_BLOCK : (symbol >> 4) + 1;
    return value << 16 | advance << 8 | (codeBits + valueBits);
  }

  static int value(int decoded) {
    return decoded >> 16;
  }

  static int advance(int decoded) {
    return decoded >> 8 & 0xff;
  }

  static int length(int decoded) {
    return decoded & 0x3f;
  }
}
