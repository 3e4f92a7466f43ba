package dev.saccade.hal.video;

/** So many frames in so many seconds. */
public record FrameRate(int frames, int seconds) {
  public static final double MIN_PER_SECOND = 0.001;
  public static final int MAX_PER_SECOND = 1000;

  private static final int THOUSANDTHS = 1000;

  public FrameRate {
    if (frames <= 0 || seconds <= 0) {
      throw new IllegalArgumentException("the frame rate must be above zero");
    }
  }

  /** To the nearest thousandth, and within the limits. */
  public static FrameRate near(double perSecond) {
    double rate = Math.clamp(perSecond, MIN_PER_SECOND, MAX_PER_SECOND);
    return new FrameRate((int) Math.round(rate * THOUSANDTHS), THOUSANDTHS);
  }

  public double perSecond() {
    return (double) frames / seconds;
  }
}
