package dev.saccade.motion.internal.tamper;

/**
 * Something that was done to the camera.
 *
 * @param degrees how far it was turned; 0 for the other kinds
 */
public record Tamper(Kind kind, double degrees) {
  /** What was done. */
  public enum Kind {
    KNOCKED,
    TURNED,
    COVERED,
    UNCOVERED
  }
}
