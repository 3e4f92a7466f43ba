package dev.saccade.motion.internal.detection;

import dev.saccade.config.DetectionSettings;

/**
 * The settings, in the form that a look needs.
 *
 * @param caution multiplies the contrast and the distance that count
 * @param minShare the smallest object, as a share of the picture
 */
record Rules(DetectionSettings settings, Site site, double caution, double minShare) {
  /** What one step down in sensitivity does to contrast and distance; it does it twice to area. */
  private static final double STEP = 1.13;

  static Rules of(int width, int height, DetectionSettings settings) {
    double caution = Math.pow(STEP, DetectionSettings.USUAL_SENSITIVITY - settings.sensitivity());
    return new Rules(
        settings,
        new Site(width, height, settings),
        caution,
        settings.minSizePercent() / 100 * caution * caution);
  }
}
