package dev.saccade.encoder.internal.entropy;

/** Adds up what bins would cost at a model's odds, in 256ths of a bit. */
final class BinCounter extends BinSink {
  BitCosts costs;
  int total;

  BinCounter(BitCosts costs) {
    this.costs = costs;
  }

  @Override
  void bin(int context, int bin) {
    total += costs.bin(context, bin);
  }

  @Override
  void bypass(int count, int bins) {
    total += count * BitCosts.BIT;
  }

  @Override
  void goOn() {
    // Next to free.
  }

  @Override
  void terminate() {
    total += 7 * BitCosts.BIT;
  }
}
