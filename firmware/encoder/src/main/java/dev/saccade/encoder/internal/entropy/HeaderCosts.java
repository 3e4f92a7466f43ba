package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;

/** Prices a macroblock's mode by running the real syntax into a counter. One thread owns each. */
public final class HeaderCosts {
  private final BinCounter counter;
  private final CabacWriter syntax;

  public HeaderCosts(Slice slice, Neighbours at, BitCosts costs) {
    counter = new BinCounter(costs);
    syntax = new CabacWriter(slice, new BitWriter(), at, counter);
  }

  public void use(BitCosts costs) {
    counter.costs = costs;
  }

  /** All of the current macroblock but its QP and its levels, in 256ths of a bit. */
  public int of(Macroblock mode) {
    counter.total = 0;
    syntax.writeSkipFlag(false);
    syntax.writeType(mode);
    syntax.writeMode(mode);
    return counter.total;
  }

  public int ofSkip() {
    counter.total = 0;
    syntax.writeSkipFlag(true);
    return counter.total;
  }
}
