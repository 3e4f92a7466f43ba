package dev.saccade.motion.internal.calibration;

/** What calibration misses while it has no verdict, the most basic need first. */
public enum Lack {
  DETAIL(
      "too few frames are sharp and detailed enough to measure: film a detailed scene for ten seconds, in good light, and turn the camera more slowly"),
  SAMPLES(
      "the gyro log covers too little of the video: put both on one clock, and log for the whole time without gaps"),
  MOTION(
      "there is too little motion to tell: record ten seconds of a detailed, distant scene while turning the camera to and fro, both sideways and up and down"),
  AXES(
      "the camera turns about one axis only, which leaves the gyro's mounting open: turn it to and fro both sideways and up and down");

  private final String advice;

  Lack(String advice) {
    this.advice = advice;
  }

  /** The cause and its fix, for a user. */
  public String advice() {
    return advice;
  }
}
