package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Mv;

/** Half- and quarter-pixel refinement around the matcher's best vector. */
final class SubpixelRefiner {
  /** How far from its start a vector may wander, in quarter pixels: what was prepared. */
  private static final int REACH = 4;

  /** From {@link #offset}. */
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private final BlockMatcher matcher;
  private int start;

  SubpixelRefiner(BlockMatcher matcher) {
    this.matcher = matcher;
  }

  /** A vector that already has a fraction came from a predictor, and needs no half-pixel step. */
  void halfPixels() {
    start = matcher.vector;
    matcher.prepare(start);
    if (Mv.isWhole(start) && !triesEstimate()) {
      step(2, false);
    }
  }

  /** Where the four whole pixels around are known, their costs say which one place to try. */
  private boolean triesEstimate() {
    if (start != Mv.of(4 * matcher.wholeX, 4 * matcher.wholeY)) {
      return false;
    }
    int across = offset(1, 0);
    int down = offset(0, 1);
    if (across == UNKNOWN || down == UNKNOWN) {
      return false;
    }
    if ((across | down) != 0) {
      matcher.tryPrepared(Mv.x(start) + across, Mv.y(start) + down, false);
    }
    return true;
  }

  /**
   * In quarter pixels along one axis, drawn a little toward the whole pixel: the lowest point of a
   * V through three costs.
   */
  private int offset(int dx, int dy) {
    int before = matcher.knownCost(matcher.wholeX - dx, matcher.wholeY - dy);
    int after = matcher.knownCost(matcher.wholeX + dx, matcher.wholeY + dy);
    int higher = Math.max(before, after);
    if (higher == BlockMatcher.REJECTED) {
      return UNKNOWN;
    }
    int lean = 3 * Math.abs(before - after);
    int rise = higher - matcher.wholeCost;
    // One step from a lean as large as the rise, and two from three times that, with no branch.
    return Integer.signum(before - after)
        * (((rise - 1 - lean) >>> 31) + ((3 * rise - 1 - lean) >>> 31));
  }

  /**
   * Follows {@link #halfPixels}. With {@code satd} the matcher's cost must be in SATD already. The
   * first round looks to all sides, and the others go on the way that it found.
   */
  void quarterPixels(int rounds, boolean satd) {
    int previous = matcher.vector;
    if (rounds > 0) {
      step(1, satd);
    }
    for (int round = 1;
        round < rounds && matcher.vector != previous && Mv.distance(matcher.vector, start) < REACH;
        round++) {
      int way = Mv.minus(matcher.vector, previous);
      previous = matcher.vector;
      tryAside(previous, Mv.x(way), 0, satd);
      tryAside(matcher.vector, 0, Mv.y(way), satd);
    }
  }

  /** Measures the best vector again by SATD. */
  void switchToSatd() {
    matcher.cost =
        matcher.difference(Mv.x(matcher.vector), Mv.y(matcher.vector), true)
            + matcher.bias(matcher.vector);
  }

  /** Across and then down. The side toward the predicted vector goes first, as it costs less. */
  private void step(int size, boolean satd) {
    int toward = Mv.minus(matcher.predicted(), matcher.vector);
    tryEitherSide(Mv.x(toward) > 0 ? size : -size, 0, satd);
    tryEitherSide(0, Mv.y(toward) > 0 ? size : -size, satd);
  }

  private void tryEitherSide(int dx, int dy, boolean satd) {
    int centre = matcher.vector;
    for (int sign = 1; sign >= -1 && matcher.vector == centre; sign -= 2) {
      tryAside(centre, sign * dx, sign * dy, satd);
    }
  }

  private void tryAside(int centre, int dx, int dy, boolean satd) {
    if ((dx | dy) != 0) {
      matcher.tryPrepared(Mv.x(centre) + dx, Mv.y(centre) + dy, satd);
    }
  }
}
