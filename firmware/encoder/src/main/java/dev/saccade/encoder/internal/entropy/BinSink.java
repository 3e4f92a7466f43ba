package dev.saccade.encoder.internal.entropy;

/** Where CABAC's bins go: into the stream, or into a count of what they would cost. */
abstract sealed class BinSink permits ArithmeticCoder, BinCounter {
  abstract void bin(int context, int bin);

  /** Up to 16 bins of even odds, the highest first. */
  abstract void bypass(int count, int bins);

  /** A terminating bin of 0: the slice goes on, or the macroblock is not PCM. */
  abstract void goOn();

  /** A terminating bin of 1. */
  abstract void terminate();

  final void flag(int context, boolean value) {
    bin(context, value ? 1 : 0);
  }

  /** The k-th order Exp-Golomb suffix of 9.3.2.3. */
  final void expGolomb(int value, int order) {
    int shifted = value + (1 << order);
    int digits = 31 - Integer.numberOfLeadingZeros(shifted);
    bypass(digits - order + 1, (2 << (digits - order)) - 2);
    bypass(digits, shifted - (1 << digits));
  }
}
