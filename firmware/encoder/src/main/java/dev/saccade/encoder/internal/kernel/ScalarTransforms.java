package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

/** Transforms, a coefficient at a time. */
final class ScalarTransforms implements Transforms {
  /** The left half of the 8x8 basis, times 8. Even rows mirror it; odd rows mirror and negate. */
  static final int[][] BASIS = {
    {8, 8, 8, 8}, {12, 10, 6, 3}, {8, 4, -4, -8}, {10, -3, -12, -6},
    {8, -8, -8, 8}, {6, -12, 3, 10}, {4, -8, 8, -4}, {3, -6, 10, -12}
  };

  @Override
  public void forward4x4(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients) {
    for (int y = 0; y < 8; y += 4) {
      for (int x = 0; x < 8; x += 4) {
        int offset = y * STRIDE + x;
        Butterflies.forwardBlock4(
            source, at + offset, tile, tileAt + offset, coefficients, y * 8 + x);
      }
    }
  }

  /** The row pass is a matrix product, which a vector does without a transposition. */
  @Override
  public void forward8x8(byte[] source, int at, byte[] tile, int tileAt, short[] coefficients) {
    for (int y = 0; y < 8; y++, at += STRIDE, tileAt += STRIDE) {
      for (int k = 0; k < 8; k++) {
        int sum = 4;
        for (int x = 0; x < 4; x++) {
          int left = (source[at + x] & 255) - (tile[tileAt + x] & 255);
          int right = (source[at + 7 - x] & 255) - (tile[tileAt + 7 - x] & 255);
          sum += BASIS[k][x] * ((k & 1) == 0 ? left + right : left - right);
        }
        coefficients[y * 8 + k] = (short) (sum >> 3);
      }
    }
    for (int x = 0; x < 8; x++) {
      Butterflies.forwardColumn8(coefficients, x);
    }
  }

  @Override
  public long outsideDeadZone(short[] coefficients, short[] deadZone) {
    long outside = 0;
    for (int i = 0; i < 64; i++) {
      if (Math.abs(coefficients[i]) > deadZone[i]) {
        outside |= 1L << (8 * (i & 7) + (i >> 3));
      }
    }
    return outside;
  }

  @Override
  public void addColumns4x4(short[] rows, byte[] tile, int at) {
    for (int y = 0; y < 8; y += 4) {
      for (int x = 0; x < 8; x += 4) {
        Butterflies.addBlock4(rows, y * 8 + x, tile, at + y * STRIDE + x);
      }
    }
  }

  @Override
  public void addColumns8x8(short[] rows, byte[] tile, int at) {
    for (int x = 0; x < 8; x++) {
      Butterflies.inverse8(rows, x, 8);
    }
    Butterflies.addScaled(rows, 0, tile, at, 8);
  }
}
