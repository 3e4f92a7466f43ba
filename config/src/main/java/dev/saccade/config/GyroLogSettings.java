package dev.saccade.config;

import java.util.Optional;

/** The {@code [gyro_log]} table: what settles a doubt about a gyro log. */
public record GyroLogSettings(
    @Key(or = "auto", doc = "The unit of the log's times.") TimeUnit timeUnit,
    @Key(or = "auto", doc = "The unit of its rates: radians or degrees a second.")
        RateUnit rateUnit,
    @Key(min = 0, max = 1000, doc = "For rates in any other unit: the rad/s in one of them.")
        Optional<Double> rateScale,
    @Key(
            min = -1_000_000,
            max = 1_000_000,
            doc =
                "For a log on a clock of its own: the seconds from the first frame to its first sample.")
        Optional<Double> startS) {

  /** A unit of time; {@code AUTO} takes it from the header or the values. */
  public enum TimeUnit {
    AUTO,
    S,
    MS,
    US,
    NS;

    public double nanos() {
      return switch (this) {
        case AUTO -> throw new IllegalStateException("the unit is not yet known");
        case S -> 1e9;
        case MS -> 1e6;
        case US -> 1e3;
        case NS -> 1;
      };
    }
  }

  /** A unit of rate; {@code AUTO} takes it from the header or the values. */
  public enum RateUnit {
    AUTO,
    RAD,
    DEG;

    public double radians() {
      return switch (this) {
        case AUTO -> throw new IllegalStateException("the unit is not yet known");
        case RAD -> 1;
        case DEG -> Math.PI / 180;
      };
    }
  }
}
