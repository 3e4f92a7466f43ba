package dev.saccade.encoder.internal.entropy;

/**
 * CABAC's bins, queued as 2 x context + bin. The syntax only appends, with hardly a branch; one
 * tight loop then codes or prices them all, with its state in registers.
 */
final class Bins {
  /** Two contexts past the standard's, whose odds never change. */
  static final int TERMINATING = CabacTables.CONTEXTS;

  static final int BYPASS = TERMINATING + 1;
  static final int CONTEXTS = BYPASS + 1;

  /** More than a macroblock's mode takes, and than all of a macroblock. */
  static final int MOST_IN_MODE = 1 << 10;

  static final int MOST_IN_MACROBLOCK = 1 << 14;

  final char[] items;
  int count;

  Bins(int capacity) {
    items = new char[capacity];
  }

  void bin(int context, int bin) {
    items[count++] = (char) (2 * context + bin);
  }

  void flag(int context, boolean value) {
    bin(context, value ? 1 : 0);
  }

  /** The k-th order Exp-Golomb suffix of 9.3.2.3. */
  void expGolomb(int value, int order) {
    int shifted = value + (1 << order);
    int digits = 31 - Integer.numberOfLeadingZeros(shifted);
    for (int i = order; i <= digits; i++) {
      flag(BYPASS, i < digits);
    }
    for (int i = digits - 1; i >= 0; i--) {
      bin(BYPASS, (shifted >> i) & 1);
    }
  }
}
