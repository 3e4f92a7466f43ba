package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.predict.InterPredictor;

/**
 * The fast direct mode of US 6,654,420: a B macroblock is coded as temporal direct, with no search,
 * when the co-located vector is small, or when either half of it matches as well as the whole did.
 */
public final class FastDirect {
  /** In quarter pixels. */
  private static final int SMALL_VECTOR = 1;

  /** "Close" is within an eighth of the co-located SAD, plus this. */
  private static final int CLOSE_SAD = 32;

  /** A still co-located block vouches for nothing if something else passes through in between. */
  private static final int STILL_FACTOR = 2;

  private final Slice slice;
  private final InterPredictor inter;
  private final BlockMatcher matcher;
  private final byte[] half = new byte[Tile.SIZE];

  public FastDirect(Slice slice, InterPredictor inter, BlockMatcher matcher) {
    this.slice = slice;
    this.inter = inter;
    this.matcher = matcher;
  }

  public boolean accepts(Macroblock colocated, Macroblock direct, int directSad) {
    if (colocated.isIntra()) {
      return false;
    }
    int reference = colocated.searchSad;
    if (Mv.distance(colocated.searchVector, Mv.ZERO) <= SMALL_VECTOR) {
      return directSad <= STILL_FACTOR * reference + CLOSE_SAD;
    }
    int close = reference + reference / 8 + CLOSE_SAD;
    return sad(direct, 1) <= close || sad(direct, 0) <= close;
  }

  private int sad(Macroblock direct, int list) {
    inter.predictLuma(
        slice.reference(list, direct.reference(list, 0)).picture,
        direct.vector(list, 0),
        0,
        16,
        half);
    return matcher.sadOf(half);
  }
}
