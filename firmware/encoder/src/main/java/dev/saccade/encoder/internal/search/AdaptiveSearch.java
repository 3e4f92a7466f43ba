package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Mv;

/**
 * Adaptive pattern search. The pattern follows its best point, and grows with its distance from the
 * window's centre, the predicted vector: the further a block has moved, the less is known.
 */
final class AdaptiveSearch {
  private static final int STILL_STEPS = 16;
  private static final int MOST_MOVES = 16;

  /** Offsets as x, y: a diamond near the centre, then a hexagon, then a wide octagon. */
  private static final int[][] PATTERNS = {
    {1, 0, -1, 0, 0, 1, 0, -1},
    {2, 0, -2, 0, 1, 2, -1, 2, 1, -2, -1, -2},
    {4, 0, -4, 0, 0, 4, 0, -4, 3, 3, -3, 3, 3, -3, -3, -3}
  };

  private final BlockMatcher matcher;

  AdaptiveSearch(BlockMatcher matcher) {
    this.matcher = matcher;
  }

  void search() {
    if (matcher.tryNear(Mv.ZERO) - matcher.bias(Mv.ZERO) < matcher.steps(STILL_STEPS)) {
      return;
    }
    matcher.tryNear(matcher.predicted());
    int centreX = matcher.wholeNearX(matcher.predicted());
    int centreY = matcher.wholeNearY(matcher.predicted());
    int moves = 0;
    int size;
    do {
      int distance = Math.abs(matcher.wholeX - centreX) + Math.abs(matcher.wholeY - centreY);
      size = distance < 2 ? 0 : distance < 8 ? 1 : 2;
    } while (moved(PATTERNS[size]) && ++moves < MOST_MOVES);
    if (size > 0) {
      descend(matcher, MOST_MOVES);
    }
  }

  /** Follows the smallest pattern until its centre wins. */
  static void descend(BlockMatcher matcher, int mostMoves) {
    int moves = 0;
    while (moves < mostMoves && moved(matcher, PATTERNS[0])) {
      moves++;
    }
  }

  private boolean moved(int[] pattern) {
    return moved(matcher, pattern);
  }

  private static boolean moved(BlockMatcher matcher, int[] pattern) {
    int x = matcher.wholeX;
    int y = matcher.wholeY;
    for (int i = 0; i < pattern.length; i += 2) {
      matcher.tryWhole(x + pattern[i], y + pattern[i + 1]);
    }
    return matcher.wholeX != x || matcher.wholeY != y;
  }
}
