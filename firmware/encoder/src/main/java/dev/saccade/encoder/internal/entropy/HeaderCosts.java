package dev.saccade.encoder.internal.entropy;

import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Slice;

/** Prices a macroblock's mode by the bins that the real syntax gives it. One thread owns each. */
public final class HeaderCosts {
  private final Bins bins = new Bins(Bins.MOST_IN_MODE);
  private final CabacWriter syntax;
  private BitCosts costs;

  public HeaderCosts(Slice slice, Neighbours at, BitCosts costs) {
    this.costs = costs;
    syntax = new CabacWriter(slice, new BitWriter(), at, bins);
  }

  public void use(BitCosts newCosts) {
    costs = newCosts;
  }

  /** All of the current macroblock but its QP and its levels, in 256ths of a bit. */
  public int of(Macroblock mode) {
    bins.count = 0;
    syntax.writeSkipFlag(false);
    syntax.writeType(mode);
    syntax.writeMode(mode);
    return costs.of(bins);
  }

  public int ofSkipFlag(boolean skipped) {
    return costs.bin(syntax.skipContext(), skipped ? 1 : 0);
  }
}
