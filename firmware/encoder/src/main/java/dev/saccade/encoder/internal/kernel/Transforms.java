package dev.saccade.encoder.internal.kernel;

/**
 * Transforms and the quantiser's dead zone, on one 8x8 quadrant of a {@link Tile}. Its 64
 * coefficients lie in raster order, as one 8x8 block or as four 4x4 blocks in place.
 */
public interface Transforms {
  /** Transforms source minus prediction as four 4x4 blocks. */
  void forward4x4(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients);

  /** Transforms source minus prediction as one 8x8 block. */
  void forward8x8(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients);

  /**
   * The first step of quantisation: bit 8 x + y is set where the magnitude in column x and row y is
   * above its dead zone, which is never negative. Few are, so the rest of the quantiser visits only
   * those.
   */
  long outsideDeadZone(short[] coefficients, short[] deadZone);

  /** Ends the inverse 4x4 transform after {@link Butterflies#inverseRow4}, and adds it. */
  void addColumns4x4(short[] rows, byte[] tile, int at);

  /** Ends the inverse 8x8 transform after {@link Butterflies#inverseRow8}, and adds it. */
  void addColumns8x8(short[] rows, byte[] tile, int at);
}
