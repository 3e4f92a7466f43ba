package dev.saccade.motion.internal.view;

/**
 * Where a point of the picture goes when its ray is turned: K R K^-1, with the lens's distortion.
 * Points are measured from the centre, in the unit of the focal length.
 */
public final class Lens {
  /** Angles and matrix entries have this many fractional bits. */
  public static final int UNIT_BITS = 20;

  public static final long ONE = 1L << UNIT_BITS;

  private final long[] matrix = new long[9];
  private long focal = 1;

  /** k / f, with 32 fractional bits. */
  private long bend;

  private long movedX;
  private long movedY;

  /** The distortion is in 65,536ths. */
  public void set(long focal, int distortion) {
    this.focal = focal;
    bend = ((long) distortion << 16) / focal;
  }

  /**
   * Sets the rotation. R = I + (sin a / a) A + ((1 - cos a) / a^2) A^2, with three terms of each
   * series.
   */
  public void turnBy(long x, long y, long z) {
    long square = times(x, x) + times(y, y) + times(z, z);
    long fourth = times(square, square);
    long sine = ONE - square / 6 + fourth / 120;
    long cosine = ONE / 2 - square / 24 + fourth / 720;
    long xy = times(cosine, times(x, y));
    long xz = times(cosine, times(x, z));
    long yz = times(cosine, times(y, z));
    matrix[0] = ONE - times(cosine, square - times(x, x));
    matrix[1] = xy - times(sine, z);
    matrix[2] = xz + times(sine, y);
    matrix[3] = xy + times(sine, z);
    matrix[4] = ONE - times(cosine, square - times(y, y));
    matrix[5] = yz - times(sine, x);
    matrix[6] = xz - times(sine, y);
    matrix[7] = yz + times(sine, x);
    matrix[8] = ONE - times(cosine, square - times(z, z));
  }

  /**
   * The pixel (x, y) sees along (x, y, f + k r^2 / f). Going back from a turned ray (X, Y, Z) to a
   * pixel s (X, Y) takes one Newton step from s = 1, which is exact for k = 0.
   */
  public void project(long x, long y) {
    long z = focal + ((bend * (x * x + y * y)) >> 32);
    long turnedX = (matrix[0] * x + matrix[1] * y + matrix[2] * z) >> UNIT_BITS;
    long turnedY = (matrix[3] * x + matrix[4] * y + matrix[5] * z) >> UNIT_BITS;
    long turnedZ = (matrix[6] * x + matrix[7] * y + matrix[8] * z) >> UNIT_BITS;
    long sag = (bend * (turnedX * turnedX + turnedY * turnedY)) >> 32;
    long scale = ((focal - sag) << UNIT_BITS) / Math.max(turnedZ - 2 * sag, focal / 8);
    movedX = times(scale, turnedX) - x;
    movedY = times(scale, turnedY) - y;
  }

  /** How far the last point moved. */
  public long movedX() {
    return movedX;
  }

  public long movedY() {
    return movedY;
  }

  /** The product, where one factor is an angle or has an angle's fractional bits. */
  public static long times(long a, long b) {
    return (a * b) >> UNIT_BITS;
  }
}
