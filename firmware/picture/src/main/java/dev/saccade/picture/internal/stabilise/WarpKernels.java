package dev.saccade.picture.internal.stabilise;

/**
 * The stabiliser's loops over pixels. A strip is one run of {@link Taps} wide, and is filtered
 * first across and then down. Places are those of {@link Taps}, and name a sample's first tap.
 */
interface WarpKernels {
  /** {@link #across} may read this many bytes from each row's place. */
  int REACH = 18;

  /**
   * Filters {@code rows} rows from {@code from} on into the strip, without clipping.
   *
   * @param step what the place gains from row to row
   * @param taps the slope's entries in {@link Taps#ACROSS}
   */
  void across(
      byte[] source, int from, int stride, int place, int step, int taps, short[] strip, int rows);

  /** Filters the strip into {@code rows} rows of the target, by {@link Taps#DOWN}. */
  void down(
      short[] strip, int place, int step, int taps, byte[] target, int to, int stride, int rows);

  /** Writes the means of {@code count} squares of four samples; the count is a multiple of 8. */
  void halve(byte[] source, int from, int stride, byte[] target, int to, int count);

  /** Calls each kernel some dozens of times, which gets it compiled and shows its speed. */
  default void drill() {
    int rows = 8;
    int stride = 128;
    byte[] samples = new byte[rows * stride];
    short[] strip = new short[2 * rows * Taps.RUN];
    for (int call = 0; call < 48; call++) {
      across(samples, 0, stride, 0, 0, Taps.across(0), strip, rows);
      down(strip, 0, 1 << Taps.PLACE_BITS, Taps.down(0), samples, 0, stride, rows);
      halve(samples, 0, stride, samples, 2 * stride, stride / 2);
    }
  }
}
