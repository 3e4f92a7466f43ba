package dev.saccade.runtime.doctor;

import dev.saccade.hal.Gyro;
import java.util.Arrays;

/** Judges a gyro by a second or two of its samples. */
final class GyroTally implements Gyro.Sink {
  private static final String PART = "gyro";

  private final int[] first = new int[3];
  private int samples;
  private int gaps;
  private int saturated;
  private boolean varied;
  private long firstTime;
  private long lastTime;

  @Override
  public void sample(long timestamp, int x, int y, int z, int flags) {
    int[] rates = {x, y, z};
    if (samples++ == 0) {
      firstTime = timestamp;
      System.arraycopy(rates, 0, first, 0, rates.length);
    } else if ((flags & Gyro.GAP_BEFORE) != 0) {
      gaps++;
    }
    saturated += (flags & Gyro.SATURATED) == 0 ? 0 : 1;
    varied |= !Arrays.equals(rates, first);
    lastTime = timestamp;
  }

  Finding verdict(String name) {
    if (samples < 2) {
      return Finding.fault(PART, name + " sends no samples: check its wires and power");
    }
    String seen =
        name
            + " gives "
            + Math.round((samples - 1) * 1e9 / (lastTime - firstTime))
            + " samples a second";
    // A working gyro is never free of noise.
    if (!varied) {
      return Finding.fault(
          PART, seen + ", all the same: switch the board off and on, or replace the gyro");
    }
    if (gaps > 0) {
      return Finding.note(
          PART, seen + ", with gaps: shorten its wires, and stop other programs that use it");
    }
    if (saturated > 0) {
      return Finding.note(PART, seen + ", some past its range: raise board.gyro_range_dps");
    }
    return Finding.ok(PART, seen);
  }
}
