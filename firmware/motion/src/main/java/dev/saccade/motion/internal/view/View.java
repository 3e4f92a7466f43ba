package dev.saccade.motion.internal.view;

/** What the stabiliser did to one frame. */
public final class View {
  public final Mesh mesh;

  /** The sum of the view's turns about the picture's axes, as a {@link Lens} counts angles. */
  public final long[] heading = new long[3];

  /** Headings compare only within one unbroken run of steadied frames; 0 outside any. */
  public int run;

  long time = Long.MIN_VALUE;

  View(int width, int height) {
    mesh = new Mesh(width, height);
  }
}
