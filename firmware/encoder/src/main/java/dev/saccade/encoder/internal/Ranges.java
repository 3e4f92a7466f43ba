package dev.saccade.encoder.internal;

/** Checks a caller's numbers. */
public final class Ranges {
  private Ranges() {}

  /** Returns the value, or throws with a message that is fit to show to a user. */
  public static int require(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          what + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }
}
