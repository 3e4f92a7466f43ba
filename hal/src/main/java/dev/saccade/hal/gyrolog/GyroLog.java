package dev.saccade.hal.gyrolog;

import dev.saccade.hal.Gyro;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** A gyro's samples in memory, with the gaps and the saturation that its numbers show. */
public final class GyroLog {
  /** A step of this many usual steps is a gap. Phones jitter by half as much. */
  private static final double GAP_STEPS = 4.5;

  /** Where common chips clip, in degrees a second. ST's lie about 15% above the round figures. */
  private static final int[] FULL_SCALES = {125, 143, 250, 287, 500, 573, 1000, 1147, 2000, 2294};

  private static final int MIN_CLIPPED_SAMPLES = 3;

  /** What the log's times count from. */
  enum Clock {
    /** Perhaps the same moment as the frames'. */
    ANY,
    POWER_ON,
    /** A midnight, of which the date may be missing. */
    MIDNIGHT
  }

  private final long[] times;
  private final int[] rates;
  private final long gapNanos;
  private final int clipRate;
  private final long readoutNanos;
  private final Clock clock;

  /** Takes over the arrays; {@code rates} holds x, y and z for each time. */
  GyroLog(long[] times, int[] rates, double stepNanos, long readoutNanos, Clock clock) {
    this.clock = clock;
    this.times = times;
    this.rates = rates;
    this.gapNanos = Math.round(stepNanos * GAP_STEPS);
    this.clipRate = clipRate(rates);
    this.readoutNanos = readoutNanos;
  }

  /** A peak that several samples share, and that lies at a chip's full scale, was clipped. */
  private static int clipRate(int[] rates) {
    int peak = Arrays.stream(rates).map(Math::abs).max().orElse(0);
    int nearPeak = peak - peak / 10_000;
    double degrees = Math.toDegrees((double) peak / Gyro.UNITS_PER_RADIAN);
    boolean clipped =
        Arrays.stream(FULL_SCALES).anyMatch(scale -> Math.abs(degrees / scale - 1) < 0.01)
            && Arrays.stream(rates).filter(rate -> Math.abs(rate) >= nearPeak).count()
                >= MIN_CLIPPED_SAMPLES;
    return clipped ? nearPeak : Integer.MAX_VALUE;
  }

  /** At least 2. */
  public int size() {
    return times.length;
  }

  /** A sample's time in nanoseconds, on the log's own clock. */
  public long time(int index) {
    return times[index];
  }

  /** Whether its times count from a midnight or a power-on, and so not from a video's start. */
  public boolean hasOwnClock() {
    return clock != Clock.ANY;
  }

  /** For times of day, the whole days that bring the log nearest to {@code time}; else 0. */
  public long daysTo(long time) {
    long day = TimeUnit.DAYS.toNanos(1);
    return clock == Clock.MIDNIGHT ? Math.floorDiv(time - times[0] + day / 2, day) * day : 0;
  }

  /** The first sample at or after {@code time}; {@link #size} if there is none. */
  public int indexAt(long time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 1;
  }

  /** The camera's read-out time, where the log names one; else 0. */
  public long readoutNanos() {
    return readoutNanos;
  }

  /** Hands one sample to {@code sink}, {@code shift} later and with {@code flags} added. */
  public void emit(int index, long shift, int flags, Gyro.Sink sink) {
    int x = rates[3 * index];
    int y = rates[3 * index + 1];
    int z = rates[3 * index + 2];
    boolean gap = index > 0 && times[index] - times[index - 1] > gapNanos;
    boolean clipped = Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z))) >= clipRate;
    int found = (gap ? Gyro.GAP_BEFORE : 0) | (clipped ? Gyro.SATURATED : 0);
    sink.sample(times[index] + shift, x, y, z, flags | found);
  }
}
