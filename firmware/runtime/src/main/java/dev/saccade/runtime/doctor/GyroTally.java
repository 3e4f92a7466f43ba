package dev.saccade.runtime.doctor;

import dev.saccade.hal.Gyro;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Judges a gyro by a second or two of its samples. */
final class GyroTally implements Gyro.Sink {
  private static final String PART = "gyro";

  /** Samples older than this miss the frame that they belong to. */
  private static final long LATE_MILLIS = 20;

  /** The share of frames whose samples are no older than the age that is reported. */
  private static final double MOST = 0.9;

  private final List<Long> ages = new ArrayList<>();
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

  /** Notes how old the newest sample is at this time. */
  void measureAge(long now) {
    if (samples > 0) {
      ages.add(now - lastTime);
    }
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
    ages.sort(null);
    long age =
        ages.isEmpty() ? 0 : Math.ceilDiv(ages.get((int) (MOST * (ages.size() - 1))), 1_000_000);
    seen += age > 0 ? ", up to " + age + " ms old" : "";
    // A working gyro is never free of noise.
    if (!varied) {
      return Finding.fault(
          PART, seen + ", all the same: switch the board off and on, or replace the gyro");
    }
    if (age > LATE_MILLIS) {
      return Finding.note(
          PART,
          seen
              + ", which is late: put dtparam=i2c_arm_baudrate=400000 in /boot/firmware/config.txt and reboot");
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
