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

  /** True if some of it has just changed. */
  public boolean stirring;

  public boolean restless;
  public boolean occupied;

  /** True under an object, where nothing is learnt. */
  public boolean shielded;

  /**
   * True if some pixel differed or was fresh when it was last compared, and how long ago that was.
   */
  boolean unsettled;

  float waited;

  /** The part that is in view. */
  int left;

  int top;
  int right;
  int bottom;

  /** Over that part: the sum of the differences, and of their squares. */
  float difference;

  float energy;

  private final int firstX;
  private final int firstY;
  private final int width;
  private float usual;

  Cell(Raster raster, int index) {
    firstX = raster.left(index);
    firstY = raster.top(index);
    width = raster.width();
  }

  /** The quick look, which spares most cells a closer one. */
  void survey(Background background, float elapsed) {
    Rect seen = background.seen;
    left = Math.max(firstX, (int) seen.left);
    top = Math.max(firstY, (int) seen.top);
    right = Math.max(Math.min(firstX + Raster.CELL, (int) seen.right), left);
    bottom = Math.max(Math.min(firstY + Raster.CELL, (int) seen.bottom), top);
    waited += elapsed;
    float[] view = background.view;
    float[] levels = background.levels;
    float levelSum = 0;
    float sum = 0;
    float squares = 0;
    for (int y = top; y < bottom; y++) {
      for (int at = y * width + left, end = y * width + right; at < end; at++) {
        float off = view[at] - levels[at];
        levelSum += levels[at];
        sum += off;
        squares += off * off;
      }
    }
    usual = levelSum;
    difference = sum;
    energy = squares;
  }

  int area() {
    return (right - left) * (bottom - top);
  }

  /** The background's mean level. */
  float usualMean() {
    return usual / Math.max(area(), 1);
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
    unsettled = false;
    float deviation = 0;
    boolean changed = false;
    float steadyFor = Float.MAX_VALUE;
    for (int y = top; y < bottom; y++) {
      for (int x = left; x < right; x++) {
        int at = y * width + x;
        deviation += background.deviations[at];
        boolean isFresh = background.steadyFor[at] < FRESH_SECONDS;
        changed |= isFresh;
        int looks = background.differs[at];
        unsettled |= isFresh || looks > 0;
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
      likeness.measure(this);
      // What stood here when the background was taken has left its edges there, and none in view.
      if (likeness.isRelit() || (likeness.isPlainer() && steadyFor > VACATED_SECONDS)) {
        clear();
        return;
      }
    }
    stirring = changed;
    occupied = restless ? isFull() : pixels >= CALM_PIXELS;
  }

  /** True if enough of it differs to count even where things flutter. */
  public boolean isFull() {
    return pixels >= RESTLESS_PIXELS;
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
