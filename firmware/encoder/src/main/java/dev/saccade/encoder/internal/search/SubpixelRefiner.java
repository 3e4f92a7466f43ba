package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Mv;

/** Half- and quarter-pixel refinement around the matcher's best vector. */
final class SubpixelRefiner {
  /** How far from its start a vector may wander, in quarter pixels: what was prepared. */
  private static final int REACH = 4;

  private final BlockMatcher matcher;
  private int start;

  SubpixelRefiner(BlockMatcher matcher) {
    this.matcher = matcher;
  }

  /** A vector that already has a fraction came from a predictor, and needs no half-pixel step. */
  void halfPixels() {
    start = matcher.vector;
    matcher.prepare(start);
    if (Mv.isWhole(start)) {
      step(2, false, start);
    }
  }

  /** Follows {@link #halfPixels}. With {@code satd} the matcher's cost must be in SATD already. */
  void quarterPixels(int rounds, boolean satd) {
    int previous = matcher.vector;
    for (int round = 0; round < rounds; round++) {
      int centre = matcher.vector;
      if (Mv.distance(centre, start) >= REACH) {
        return;
      }
      step(1, satd, previous);
      if (matcher.vector == centre) {
        return;
      }
      previous = centre;
    }
  }

  /** Measures the best vector again by SATD. */
  void switchToSatd() {
    matcher.cost =
        matcher.difference(Mv.x(matcher.vector), Mv.y(matcher.vector), true)
            + matcher.bias(matcher.vector);
  }

  /** Across and then down. The side toward the predicted vector goes first, as it costs less. */
  private void step(int size, boolean satd, int known) {
    int toward = Mv.minus(matcher.predicted(), matcher.vector);
    tryEitherSide(Mv.x(toward) > 0 ? size : -size, 0, satd, known);
    tryEitherSide(0, Mv.y(toward) > 0 ? size : -size, satd, known);
  }

  private void tryEitherSide(int dx, int dy, boolean satd, int known) {
    int centre = matcher.vector;
    for (int sign = 1; sign >= -1 && matcher.vector == centre; sign -= 2) {
      int x = Mv.x(centre) + sign * dx;
      int y = Mv.y(centre) + sign * dy;
      if (Mv.of(x, y) != known) {
        matcher.tryPrepared(x, y, satd);
      }
    }
  }
}
