package dev.saccade.hal.board.gyro;

/**
 * Dates a FIFO's samples on the host's clock. A chip's own clock may be 4% off and moves with its
 * temperature, and a count only says that the newest sample came within the period before it. So a
 * Kalman filter follows two things: the newest sample's time, and the period.
 */
final class SampleClock {
  private static final double RATE_TOLERANCE = 0.04;

  /** How far the period may wander with each sample, as a share of it. */
  private static final double WANDER = 5e-7;

  /** A count this many standard deviations from the forecast means that samples went missing. */
  private static final double SURPRISE = 8;

  private final double nominalPeriod;
  private boolean locked;
  private long newest;
  private double period;
  private double timeVariance;
  private double covariance;
  private double periodVariance;

  SampleClock(long nominalPeriod) {
    this.nominalPeriod = (double) nominalPeriod;
    forgetPeriod();
  }

  /** For after the FIFO was emptied: the period is still good, the phase is not. */
  void unlock() {
    locked = false;
  }

  /**
   * Takes a count of new samples that was read at some time from {@code before} to {@code after}.
   *
   * @return false if the count does not follow on from those before it
   */
  boolean advance(int count, long before, long after) {
    double window = (double) (after - before);
    long seen = before + Math.round((window - period) / 2);
    // The sum of two uniform spreads.
    double noise = (window * window + period * period) / 12;
    if (!locked) {
      lock(seen, noise);
      return true;
    }
    double wander = count * square(WANDER * period);
    newest += Math.round(count * period);
    timeVariance += count * (2 * covariance + count * periodVariance);
    covariance += count * periodVariance;
    periodVariance += wander;

    double miss = (double) (seen - newest);
    double missVariance = timeVariance + noise;
    if (square(miss) > square(SURPRISE) * missVariance) {
      forgetPeriod();
      lock(seen, noise);
      return false;
    }
    newest += Math.round(miss * timeVariance / missVariance);
    period += miss * covariance / missVariance;
    periodVariance -= square(covariance) / missVariance;
    covariance *= noise / missVariance;
    timeVariance *= noise / missVariance;
    return true;
  }

  /** The time of the sample that stands {@code age} places before the newest. */
  long timeOf(int age) {
    return newest - Math.round(age * period);
  }

  double period() {
    return period;
  }

  private void lock(long time, double variance) {
    locked = true;
    newest = time;
    timeVariance = variance;
    covariance = 0;
  }

  private void forgetPeriod() {
    period = nominalPeriod;
    periodVariance = square(RATE_TOLERANCE * nominalPeriod);
  }

  private static double square(double value) {
    return value * value;
  }
}
