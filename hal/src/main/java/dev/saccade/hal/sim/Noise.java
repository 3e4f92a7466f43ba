package dev.saccade.hal.sim;

/** Random numbers by index, so that what is skipped changes nothing that follows. */
final class Noise {
  private Noise() {}

  /** SplitMix64's output for the given seed and step. */
  static long bits(long seed, long index) {
    long z = seed * 0xD1342543DE82EF95L + (index + 1) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Close to normal, with a deviation of 1 and never past 3.5: the sum of four uniform draws. */
  static double normal(long seed, long index) {
    long bits = bits(seed, index);
    long sum = (bits & 0xffff) + (bits >>> 16 & 0xffff) + (bits >>> 32 & 0xffff) + (bits >>> 48);
    return (sum / 65535.0 - 2) * Math.sqrt(3);
  }
}
