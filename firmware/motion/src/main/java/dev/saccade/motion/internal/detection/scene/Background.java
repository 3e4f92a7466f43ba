package dev.saccade.motion.internal.detection.scene;

import dev.saccade.motion.internal.maths.Sample;
import java.util.Arrays;

/** What each pixel usually shows, and how far it strays. */
final class Background {
  /** The level that a change of exposure leaves alone: between full range's black and video's. */
  static final float BLACK = 8;

  /** No drop of rain is seen in one place this many times. */
  static final int LASTING = 3;

  /** When the background moves, a pixel that is this close to the view takes the view's level. */
  private static final float CLOSE = 10;

  /** A smaller change of light is left to be learnt. */
  private static final float MIN_GAIN_STEP = 0.002f;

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

  /** The level that each pixel had when it last changed. */
  final float[] lastLevels;

  /** The difference times its duration, since the pixel last looked as usual. */
  final float[] excursions;

  /** The time since it was taken. */
  float age;

  private final float[] scratch;
  private final int[] sources;
  private final Sample sample;

  Background(Raster raster) {

    int pixels = raster.pixels();
    view = new float[pixels];
    lastView = new float[pixels];
    levels = new float[pixels];
    deviations = new float[pixels];
    differs = new byte[pixels];
    steadyFor = new float[pixels];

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
          differs[at] > 0 || Math.abs(view[at] - levels[at]) > CLOSE ? levels[at] : UNKNOWN;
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

  /** Follows a change of exposure, or of the light as a whole. */
  void relight(float gain) {
    if (Math.abs(gain - 1) < MIN_GAIN_STEP) {
      return;
    }
    float offset = BLACK * (1 - gain);
    for (int at = 0; at < levels.length; at++) {
      levels[at] = levels[at] * gain + offset;
      lastLevels[at] = lastLevels[at] * gain + offset;
      lastView[at] = lastView[at] * gain + offset;
    }
  }
}
