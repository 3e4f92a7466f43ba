package dev.saccade.motion.internal.detection.scene;

import dev.saccade.motion.internal.maths.Sample;
import java.util.Arrays;

/**
 * What each pixel usually shows, and how far it strays. A pixel learns to be restless only when it
 * comes back, so that a slow object cannot teach the background to overlook it.
 */
final class Background {
  /** The level that a change of exposure leaves alone: between full range's black and video's. */
  static final float BLACK = 8;

  /** No drop of rain is seen in one place this many times. */
  static final int LASTING = 3;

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

  /**
   * One return can double a pixel's deviation and add this, so that one passer-by teaches little.
   */
  private static final float FIRST_LESSON = 2;

  private static final float UNKNOWN = -1;
  private static final int NOISE_STRIDE = 61;

  /** The newest thumbnail, laid over the background, and the part that it fills. */
  final float[] view;

  final float[] lastView;
final Rect seen = new Rect();
  final float[] levels;
  final float[] deviations;

  /** In how many looks in a row each pixel has differed, up to {@link #LASTING}. */
  final byte[] differs;

  /** How long ago each pixel last changed by enough to count. */
  final float[] steadyFor;

  /** The cells that lie under an object, where nothing is learnt. */
  final boolean[] shielded;

  private final Raster raster;
  private final float[] lastLevels;

  /** The difference times its duration, since the pixel last looked as usual. */
  private final float[] excursions;

  private final float[] scratch;
  private final int[] sources;
  private final Sample sample;
  private float age;

  private float caution;
  private float slack;
  private float elapsed;

  Background(Raster raster) {
    this.raster = raster;
    int pixels = raster.pixels();
    view = new float[pixels];
lastView = new float[pixels];
    levels = new float[pixels];
    deviations = new float[pixels];
    differs = new byte[pixels];
    steadyFor = new float[pixels];
    shielded = new boolean[raster.cells()];
    lastLevels = new float[pixels];
    excursions = new float[pixels];
    scratch = new float[pixels];
    sources = new int[pixels];
    sample = new Sample(pixels / NOISE_STRIDE + 1);
  }

  void show(float[] thumbnail, Warp warp) {
    warp.pull(thumbnail, view);
    warp.bound(seen);
  }

  /** Takes the view for the background. */
  void restart() {
    System.arraycopy(view, 0, levels, 0, view.length);
    System.arraycopy(view, 0, lastLevels, 0, view.length);
    Arrays.fill(deviations, 0);
    Arrays.fill(excursions, 0);
    Arrays.fill(differs, (byte) 0);
    age = 0;
  }

  /** Moves all that is known to where the camera now looks, and clears the warp. */
  void follow(float[] thumbnail, Warp warp) {
    warp.invert(sources);
    for (int at = 0; at < view.length; at++) {
      levels[at] =
          differs[at] > 0 || Math.abs(view[at] - levels[at]) > 2 * MIN_CONTRAST
              ? levels[at]
              : UNKNOWN;
    }
    carry(levels, UNKNOWN);
    carry(deviations, noise());
    carry(excursions, 0);
    carry(steadyFor, 0);
    warp.clear();
    show(thumbnail, warp);
    // Where nothing hides it, the thumbnail is sharper than a displaced copy would be.
    for (int at = 0; at < view.length; at++) {
      levels[at] = levels[at] == UNKNOWN ? view[at] : levels[at];
      lastLevels[at] = view[at];
    }
  }

  private void carry(float[] plane, float fresh) {
    System.arraycopy(plane, 0, scratch, 0, plane.length);
    for (int at = 0; at < plane.length; at++) {
      plane[at] = sources[at] < 0 ? fresh : scratch[sources[at]];
    }
  }

  /** The mean deviation of a typical pixel. */
  float noise() {
    sample.clear();
    for (int at = 0; at < deviations.length; at += NOISE_STRIDE) {
      sample.add(deviations[at]);
    }
    return (float) sample.median();
  }

  /** Marks the pixels that differ, and learns from the rest. */
  void compare(double elapsed, double doubt, double caution) {
    this.elapsed = (float) elapsed;

    this.caution = (float) caution;
    slack = SLACK_PX + DOUBTS * (float) doubt;
    age += this.elapsed;

    for (int y = (int) seen.top; y < seen.bottom; y++) {
      compareRow(y);
    }
  }

  /** Follows a change of exposure, or of the light as a whole. */
  void relight(float gain) {
    float offset = BLACK * (1 - gain);
    for (int at = 0; at < levels.length; at++) {
      levels[at] = levels[at] * gain + offset;
      lastLevels[at] = lastLevels[at] * gain + offset;
lastView[at] = lastView[at] * gain + offset;
    }
  }

  private void compareRow(int y) {
    int width = raster.width();
    int row = y * width;
    int above = y > 0 ? width : 0;
    int below = y < raster.height() - 1 ? width : 0;
    int firstCell = y / Raster.CELL * raster.columns();
    // A young background is the plain mean of what it has seen.
    float levelRate = elapsed / (Math.min(age, LEVEL_SECONDS) + elapsed);
    float perSecond = 1 / (Math.min(age, DEVIATION_SECONDS) + elapsed);
    float kept = 1 - elapsed * perSecond;
    float fadeRate = elapsed / FADE_SECONDS;
    for (int x = (int) seen.left, end = (int) seen.right; x < end; x++) {
      int at = row + x;
      float level = levels[at];
      float now = view[at];
      float difference = Math.abs(now - level);
      float limit =
          caution
              * Math.max(MIN_CONTRAST + CONTRAST_PER_LEVEL * level, DEVIATIONS * deviations[at]);
      float change = Math.abs(now - lastLevels[at]);
      if (difference > limit || change > limit) {
        float slopeX = Math.abs(levels[x < width - 1 ? at + 1 : at] - levels[x > 0 ? at - 1 : at]);
        float slopeY = Math.abs(levels[at + below] - levels[at - above]);
        limit += slack * Math.max(slopeX, slopeY) / 2;
      }
      if (change > limit) {
        lastLevels[at] = now;
        steadyFor[at] = 0;
      } else {
        steadyFor[at] += elapsed;
      }
      differs[at] = (byte) (difference > limit ? Math.min(differs[at] + 1, LASTING) : 0);
      if (shielded[firstCell + x / Raster.CELL]) {
        excursions[at] = 0;
        continue;
      }
      float excursion = excursions[at];
      float deviation = deviations[at] * kept;
      if (excursion * (now - level) < 0 || difference < AT_REST) {
        deviation += Math.min(Math.abs(excursion) * perSecond, FIRST_LESSON + deviation);
        excursion = 0;
      }
      deviations[at] = deviation;
      if (difference > limit && steadyFor[at] > ADOPT_SECONDS) {
        levels[at] = now;
        excursions[at] = 0;
      } else {
        levels[at] = level + (difference > limit ? fadeRate : levelRate) * (now - level);
        excursions[at] = excursion + (now - level) * elapsed;
      }
    }
  }
}
