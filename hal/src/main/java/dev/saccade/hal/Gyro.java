package dev.saccade.hal;

import java.io.Closeable;
import java.io.IOException;

/** A source of rotation rates. One thread drains; any thread may close. */
public interface Gyro extends Closeable {
  /** Rates are whole microradians a second, so that what follows can stay in fixed point. */
  int UNITS_PER_RADIAN = 1_000_000;

  /** Flag: samples were lost just before this one. Nothing may be integrated across the gap. */
  int GAP_BEFORE = 1;

  /** Flag: an axis stands at the end of the sensor's range, so the true rate may be higher. */
  int SATURATED = 2;

  /** Takes samples. */
  @FunctionalInterface
  interface Sink {
    /**
     * Takes one sample, in the sensor's own axes and with its bias still in.
     *
     * @param timestamp nanoseconds on the frames' clock, rising strictly
     * @param flags {@link #GAP_BEFORE} and {@link #SATURATED}, or 0
     */
    void sample(long timestamp, int x, int y, int z, int flags);
  }

  /**
   * Hands over the samples that came since the last call, oldest first. It neither waits nor
   * allocates. Call it after each frame is read. Unless it is paced, a replayed or simulated gyro
   * runs 500 ms ahead of its frames, so that a file gives the same result every time.
   *
   * @return how many there were
   * @throws IOException when the gyro failed; opening it again may help
   */
  int drain(Sink sink) throws IOException;
}
