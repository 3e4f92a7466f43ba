package dev.saccade.motion.internal.detection.scene;

/** What the newest look found in one cell. */
public final class Cell {
  /** A pixel is fresh for this long after it has changed. */
  private static final float FRESH_SECONDS = 0.15f;

  private static final float VACATED_SECONDS = 0.25f;

  /** A cell is restless when its mean deviation passes this, plus a multiple of the noise. */
  private static final float RESTLESS_DEVIATION = 2;

  private static final float RESTLESS_NOISES = 2;

  /** The pixels that must differ for the cell to be occupied, if it is calm and if it is not. */
  private static final int CALM_PIXELS = 2;

  private static final int RESTLESS_PIXELS = 11;

  /** The bounds of the pixels that differ. */
  public final Rect bounds = new Rect();

  /** How many pixels differ, streaks and specks apart, and how many of those are fresh. */
  public int pixels;

  public int fresh;

  /** True if the cell is restless, and some of it has just changed. */
  public boolean stirring;

  public boolean restless;
  public boolean occupied;

  private final int left;
  private final int top;
  private final int width;

  Cell(Raster raster, int index) {
    left = raster.left(index);
    top = raster.top(index);
    width = raster.width();
  }

  void clear() {
    pixels = 0;
    fresh = 0;
    stirring = false;
    occupied = false;
  }

  void read(Background background, Likeness likeness, float noise) {
    clear();
    bounds.clear();
    Rect seen = background.seen;
    int right = Math.min(left + Raster.CELL, (int) seen.right);
    int bottom = Math.min(top + Raster.CELL, (int) seen.bottom);
    float deviation = 0;
    boolean changed = false;
    float steadyFor = Float.MAX_VALUE;
    for (int y = Math.max(top, (int) seen.top); y < bottom; y++) {
      for (int x = Math.max(left, (int) seen.left); x < right; x++) {
        int at = y * width + x;
        deviation += background.deviations[at];
        boolean isFresh = background.steadyFor[at] < FRESH_SECONDS;
        changed |= isFresh;
        int looks = background.differs[at];
        if (looks == Background.LASTING || (looks > 0 && isSolid(background.differs, at, x))) {
          pixels++;
          steadyFor = Math.min(steadyFor, background.steadyFor[at]);
          fresh += isFresh ? 1 : 0;
          bounds.include(x, y, x + 1, y + 1);
        }
      }
    }
    restless =
        deviation / (Raster.CELL * Raster.CELL) > RESTLESS_DEVIATION + RESTLESS_NOISES * noise;
    if (pixels > 0) {
      likeness.measure(left, top);
      // What stood here when the background was taken has left its edges there, and none in view.
      if (likeness.isRelit() || (likeness.isPlainer() && steadyFor > VACATED_SECONDS)) {
        clear();
        return;
      }
    }
    stirring = restless && changed;
    occupied = pixels >= (restless ? RESTLESS_PIXELS : CALM_PIXELS);
  }

  /**
   * True if the pixel is a corner of a square of four that differ, which a streak of rain lacks.
   */
  private boolean isSolid(byte[] differs, int at, int x) {
    return (x > 0 && differs[at - 1] > 0 && pairContinues(differs, at - 1))
        || (x < width - 1 && differs[at + 1] > 0 && pairContinues(differs, at));
  }

  private boolean pairContinues(byte[] differs, int at) {
    return (at >= width && differs[at - width] > 0 && differs[at - width + 1] > 0)
        || (at + width < differs.length && differs[at + width] > 0 && differs[at + width + 1] > 0);
  }
}
