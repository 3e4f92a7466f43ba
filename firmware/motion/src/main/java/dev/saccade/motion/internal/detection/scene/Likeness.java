package dev.saccade.motion.internal.detection.scene;

/** Compares the view with the background in and around a cell, to tell light from things. */
final class Likeness {
  /** Texture that correlates this well with the background's has only been lit differently. */
  private static final double SAME_TEXTURE = 0.75;

  /** A difference whose curvature is under this share of its size has no edge, like light. */
  private static final double SMOOTH = 0.2;

  /** Plain ground that falls to this share of its level is hidden: daylight shadows are paler. */
  private static final double DEEPEST_SHADOW = 0.5;

  /** A difference is even when its mean holds this share of its energy. */
  private static final double EVEN = 0.6;

  /** The ratio of squared curvatures at which one side has edges that the other lacks. */
  private static final double PLAINER = 2;

  private final Background background;
  private final int width;
  private boolean relit;
  private boolean even;
  private boolean plainer;

  Likeness(Background background, int width) {
    this.background = background;
    this.width = width;
  }

  void measure(Cell cell) {
    float[] view = background.view;
    float[] levels = background.levels;
    Rect seen = background.seen;
    int fromX = Math.max(cell.left - 1, (int) seen.left + 1);
    int toX = Math.min(cell.right + 1, (int) seen.right - 1);
    int toY = Math.min(cell.bottom + 1, (int) seen.bottom - 1);
    float nowSquares = 0;
    float usualSquares = 0;
    float products = 0;
    float differences = 0;
    float differenceSquares = 0;
    float usualSum = 0;
    int count = 0;
    for (int y = Math.max(cell.top - 1, (int) seen.top + 1); y < toY; y++) {
      for (int at = y * width + fromX, end = y * width + toX; at < end; at++) {
        float now = curvature(view, at);
        float usual = curvature(levels, at);
        float difference = view[at] - levels[at];
        nowSquares += now * now;
        usualSquares += usual * usual;
        products += now * usual;
        differences += difference;
        differenceSquares += difference * difference;
        usualSum += levels[at];
        count++;
      }
    }
    boolean edgeless =
        nowSquares + usualSquares - 2 * products < SMOOTH * SMOOTH * differenceSquares;
    relit =
        products > SAME_TEXTURE * Math.sqrt(nowSquares * usualSquares)
            || (edgeless && usualSum + differences > DEEPEST_SHADOW * usualSum);
    plainer = PLAINER * nowSquares < usualSquares;
    even = differences * differences > EVEN * differenceSquares * count;
  }

  /** True if the ground's own texture still shows, or nothing with an edge does. */
  boolean isRelit() {
    return relit;
  }

  /** True if the difference has one sign, and about one size, throughout. */
  boolean isEven() {
    return even;
  }

  /** True if the background has edges that the view lacks. */
  boolean isPlainer() {
    return plainer;
  }

  private float curvature(float[] plane, int at) {
    return 4 * plane[at] - plane[at - 1] - plane[at + 1] - plane[at - width] - plane[at + width];
  }
}
