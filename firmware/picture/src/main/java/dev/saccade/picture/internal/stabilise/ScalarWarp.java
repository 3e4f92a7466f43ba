package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Taps.ACROSS;
import static dev.saccade.picture.internal.stabilise.Taps.DOWN;
import static dev.saccade.picture.internal.stabilise.Taps.HALF;
import static dev.saccade.picture.internal.stabilise.Taps.PLACE_BITS;
import static dev.saccade.picture.internal.stabilise.Taps.RUN;
import static dev.saccade.picture.internal.stabilise.Taps.WEIGHT_BITS;

/** The kernels in plain Java. */
final class ScalarWarp implements WarpKernels {
  @Override
  public void across(
      byte[] source, int from, int stride, int place, int step, int taps, short[] strip, int rows) {
    for (int row = 0; row < rows; row++, from += stride, place += step) {
      int entry = taps + Taps.entry(place);
      for (int lane = 0; lane < RUN; lane++, entry++) {
        int at = from + (place >> PLACE_BITS) + (ACROSS[entry + 4 * RUN] & 255);
        int sum =
            (source[at] & 255) * ACROSS[entry]
                + (source[at + 1] & 255) * ACROSS[entry + RUN]
                + (source[at + 2] & 255) * ACROSS[entry + 2 * RUN]
                + (source[at + 3] & 255) * ACROSS[entry + 3 * RUN];
        strip[row * RUN + lane] = (short) ((sum + HALF) >> WEIGHT_BITS);
      }
    }
  }

  @Override
  public void down(
      short[] strip, int place, int step, int taps, byte[] target, int to, int stride, int rows) {
    for (int row = 0; row < rows; row++, to += stride, place += step) {
      int entry = taps + Taps.entry(place);
      int at = (place >> PLACE_BITS) * RUN;
      for (int lane = 0; lane < RUN; lane++, entry++, at++) {
        int sum =
            strip[at] * DOWN[entry]
                + strip[at + RUN] * DOWN[entry + RUN]
                + strip[at + 2 * RUN] * DOWN[entry + 2 * RUN]
                + strip[at + 3 * RUN] * DOWN[entry + 3 * RUN]
                + strip[at + 4 * RUN] * DOWN[entry + 4 * RUN];
        target[to + lane] = (byte) Math.max(0, Math.min((sum + HALF) >> WEIGHT_BITS, 255));
      }
    }
  }

  @Override
  public void halve(byte[] source, int from, int stride, byte[] target, int to, int count) {
    for (int end = to + count; to < end; to++, from += 2) {
      int upper = (source[from] & 255) + (source[from + 1] & 255);
      int lower = (source[from + stride] & 255) + (source[from + stride + 1] & 255);
      target[to] = (byte) ((upper + lower + 2) >> 2);
    }
  }
}
