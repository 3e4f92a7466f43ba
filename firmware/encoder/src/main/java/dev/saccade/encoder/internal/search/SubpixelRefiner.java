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
    if ((start & 0x30003) == 0) {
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

  /** Tries the four sides, then the corner between the better of each pair if one of them won. */
  private void step(int size, boolean satd, int known) {
    int centre = matcher.vector;
    int x = Mv.x(centre);
    int y = Mv.y(centre);
    int left = tryUnless(known, x - size, y, satd);
    int right = tryUnless(known, x + size, y, satd);
    int up = tryUnless(known, x, y - size, satd);
    int down = tryUnless(known, x, y + size, satd);
    if (matcher.vector != centre) {
      tryUnless(known, left < right ? x - size : x + size, up < down ? y - size : y + size, satd);
    }
  }

  private int tryUnless(int known, int x, int y, boolean satd) {
    return Mv.of(x, y) == known ? BlockMatcher.REJECTED : matcher.tryPrepared(x, y, satd);
  }
}
