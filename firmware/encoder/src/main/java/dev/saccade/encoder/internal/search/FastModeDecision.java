package dev.saccade.encoder.internal.search;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;

/** Fast mode decision: the modes around a macroblock say which partitions are worth a search. */
public final class FastModeDecision {
  /** What the co-located and neighbouring macroblocks used. */
  public enum Context {
    /** One vector each. */
    WHOLE,
    /** Nothing smaller than halves: those go first, and 8x8 only if one of them wins. */
    LARGE,
    /** 8x8 partitions or intra: the whole inter search runs. */
    MIXED
  }

  private FastModeDecision() {}

  public static Context context(Neighbours at, Macroblock colocated) {
    int types =
        1 << colocated.type
            | 1 << at.left().type
            | 1 << at.above().type
            | 1 << at.aboveRight().type;
    int whole = 1 << Macroblock.SKIP | 1 << Macroblock.INTER_16X16;
    int halves = 1 << Macroblock.INTER_16X8 | 1 << Macroblock.INTER_8X16;
    if ((types & ~whole) == 0) {
      return Context.WHOLE;
    }
    return (types & ~(whole | halves)) == 0 ? Context.LARGE : Context.MIXED;
  }
}
