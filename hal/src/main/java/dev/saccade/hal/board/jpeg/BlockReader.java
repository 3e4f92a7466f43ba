package dev.saccade.hal.board.jpeg;

import dev.saccade.hal.internal.Words;
import java.util.Arrays;

/** Reads one component's blocks from the scan (T.81 F.2.2), scaled for {@link InverseDct}. */
final class BlockReader {
  private static final int SIZE = 64;

  /** Where each coefficient of the zigzag stands in the block. */
  private static final int[] ZIGZAG = zigzag();

  /** A code and the value after it take at most 16 + 15 bits, and a fetch gives at least 57. */
  private static final int SPARE_BITS = 57 - 31;

  /**
   * By place in the zigzag: the scaled step in the high half, the place in the block in the low.
   */
  private final long[] plan = new long[SIZE];

  private final int[] block;
  private HuffmanTable dc = HuffmanTable.EMPTY;
  private HuffmanTable ac = HuffmanTable.EMPTY;
  private int lastDc;

  BlockReader(int[] block) {
    this.block = block;
  }

  void prepare(HuffmanTable dcTable, HuffmanTable acTable, int[] steps) {
    dc = dcTable;
    ac = acTable;
    for (int k = 0; k < SIZE; k++) {
      plan[k] = Math.round(steps[k] * InverseDct.gain(ZIGZAG[k])) << Integer.SIZE | ZIGZAG[k];
    }
    Arrays.fill(block, 0);
    restart();
  }

  void restart() {
    lastDc = 0;
  }

  /** Fills the block, and returns the places that it wrote, a bit for each. */
  long read(ScanBits in) throws BadJpegException {
    byte[] bytes = in.plain;
    int used = in.used;
    long bits = fetch(bytes, used);
    int symbol = dc.decode(bits);
    lastDc += HuffmanTable.value(symbol);
    block[0] = lastDc * (int) (plan[0] >> Integer.SIZE);
    long places = 1;
    int fetched = used;
    for (int k = 0; ; ) {
      used += HuffmanTable.length(symbol);
      bits <<= HuffmanTable.length(symbol);
      if (used - fetched > SPARE_BITS) {
        bits = fetch(bytes, used);
        fetched = used;
      }
      symbol = ac.decode(bits);
      k += HuffmanTable.advance(symbol);
      if (k >= SIZE - 1) {
        in.used = used + HuffmanTable.length(symbol);
        return k >= HuffmanTable.END_OF_BLOCK ? places : places | last(k, symbol);
      }
      long step = plan[k];
      block[(int) step] = HuffmanTable.value(symbol) * (int) (step >> Integer.SIZE);
      places |= 1L << step;
    }
  }

  /** A block that reaches its last coefficient has no end mark. */
  private long last(int k, int symbol) throws BadJpegException {
    if (k >= SIZE) {
      throw new BadJpegException("the picture data is damaged");
    }
    block[k] = HuffmanTable.value(symbol) * (int) (plan[k] >> Integer.SIZE);
    return 1L << k;
  }

  private static long fetch(byte[] bytes, int used) {
    return Long.reverseBytes(Words.get(bytes, used >>> 3)) << (used & 7);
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
