package dev.saccade.encoder.internal.search;

/** The baseline: every place within 16 pixels of the predicted vector, by plain SAD. */
final class FullSearch {
  private static final int RANGE = 16;

  private FullSearch() {}

  static void search(BlockMatcher matcher) {
    int centreX = matcher.wholeNearX(matcher.predicted());
    int centreY = matcher.wholeNearY(matcher.predicted());
    // The centre goes first, so that it wins a tie.
    int bestX = centreX;
    int bestY = centreY;
    int best = matcher.wholeSad(centreX, centreY);
    for (int y = centreY - RANGE; y <= centreY + RANGE; y++) {
      for (int x = centreX - RANGE; x <= centreX + RANGE; x++) {
        int sad =
            matcher.inReach(x, y) && (x != centreX || y != centreY) ? matcher.wholeSad(x, y) : best;
        if (sad < best) {
          best = sad;
          bestX = x;
          bestY = y;
        }
      }
    }
    matcher.tryWhole(bestX, bestY);
  }
}
