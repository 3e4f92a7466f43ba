package dev.saccade.motion.internal.detection.scene;

/**
 * Marks the pixels that differ from the background, and teaches it the rest. A pixel learns to be
 * restless only when it comes back, so that a slow object cannot teach it to overlook that object.
 */
final class Comparison {
  /** The difference that counts in black, and how it grows with the level. */
  private static final float MIN_CONTRAST = 5;

  private static final float CONTRAST_PER_LEVEL = 0.03f;

  /** The difference that counts, in mean deviations. */
  private static final float DEVIATIONS = 3.5f;

  /** An edge may seem displaced by this many pixels, and by this many times the warp's doubt. */
  private static final float SLACK_PX = 0.3f;

  private static final float DOUBTS = 3;

  private static final float LEVEL_SECONDS = 2;
  private static final float DEVIATION_SECONDS = 8;

  /** A difference fades at this pace, and is adopted whole once it has been steady for a time. */
  private static final float FADE_SECONDS = 20;

  private static final float ADOPT_SECONDS = 3;

  /** A pixel has come back when it passes its level, or is this close to it. */
  private static final float AT_REST = 1.5f;

  /** A return can double a pixel's deviation and add this, so one passer-by teaches little. */
  private static final float FIRST_LESSON = 2;

  /** A cell in which no pixel can differ is left alone for about this long. */
  private static final float REST_SECONDS = 0.3f;

  private final Background background;
  private final int width;
  private float caution;
  private float slack;
  private float sinceLastLook;
  private float elapsed;
  private float levelRate;
  private float perSecond;

  Comparison(Background background, int width) {
    this.background = background;
    this.width = width;
  }

  /** Starts a look. */
  void begin(double sinceLastLook, double doubt, double caution) {
    this.sinceLastLook = (float) sinceLastLook;
    this.caution = (float) caution;
    slack = SLACK_PX + DOUBTS * (float) doubt;
  }

  /** Compares a cell that has been surveyed; false if it could be left alone. */
  boolean compare(Cell cell) {
    float contrast = caution * (MIN_CONTRAST + CONTRAST_PER_LEVEL * cell.usualMean());
    if (!cell.unsettled && cell.energy < contrast * contrast && cell.waited < REST_SECONDS) {
      return false;
    }
    elapsed = cell.waited;
    cell.waited = 0;
    // A young background is the plain mean of what it has seen.
    float age = background.age;
    levelRate = elapsed / ((age < LEVEL_SECONDS ? age : LEVEL_SECONDS) + elapsed);
    perSecond = 1 / ((age < DEVIATION_SECONDS ? age : DEVIATION_SECONDS) + elapsed);
    for (int y = cell.top; y < cell.bottom; y++) {
      for (int x = cell.left, at = y * width + x; x < cell.right; x++, at++) {
        boolean differs = mark(at, x);
        if (cell.shielded) {
          background.excursions[at] = 0;
        } else {
          learn(at, differs);
        }
      }
    }
    return true;
  }

  private boolean mark(int at, int x) {
    float now = background.view[at];
    float level = background.levels[at];
    float difference = Math.abs(now - level);
    float change = Math.abs(now - background.lastLevels[at]);
    float contrast = MIN_CONTRAST + CONTRAST_PER_LEVEL * level;
    float usual = DEVIATIONS * background.deviations[at];
    float limit = caution * (contrast > usual ? contrast : usual);
    if (difference > limit || change > limit) {
      limit += slack * slope(at, x);
    }
    if (change > limit) {
      background.lastLevels[at] = now;
      background.steadyFor[at] = 0;
    } else {
      background.steadyFor[at] += elapsed;
    }
    byte[] differs = background.differs;
    differs[at] = (byte) (difference > limit ? Math.min(differs[at] + 1, Background.LASTING) : 0);
    return difference > limit;
  }

  private float slope(int at, int x) {
    float[] levels = background.levels;
    float across = levels[x < width - 1 ? at + 1 : at] - levels[x > 0 ? at - 1 : at];
    float down =
        levels[at + width < levels.length ? at + width : at]
            - levels[at >= width ? at - width : at];
    return Math.max(Math.abs(across), Math.abs(down)) / 2;
  }

  private void learn(int at, boolean differs) {
    float difference = background.view[at] - background.levels[at];
    float excursion = background.excursions[at];
    float deviation = background.deviations[at] * (1 - elapsed * perSecond);
    if (Math.abs(difference) < AT_REST || excursion * difference < 0) {
      float lesson = Math.abs(excursion) * perSecond;
      deviation += lesson < FIRST_LESSON + deviation ? lesson : FIRST_LESSON + deviation;
      excursion = 0;
    }
    // Without a floor, a perfectly still picture would decay into numbers that are slow to
    // multiply.
    background.deviations[at] = deviation + 1e-6f;
    if (differs && background.steadyFor[at] > ADOPT_SECONDS) {
      background.levels[at] += difference;
      background.excursions[at] = 0;
    } else {
      background.levels[at] += difference * (differs ? elapsed / FADE_SECONDS : levelRate);
      background.excursions[at] = excursion + difference * (differs ? sinceLastLook : elapsed);
    }
  }
}
