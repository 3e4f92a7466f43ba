package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

/**
 * The scalar steps of the transforms (8.5.12, 8.5.13), in place among a quadrant's coefficients.
 * The inverse's row pass has no vector twin: it runs on the few rows that hold a coefficient, which
 * is cheaper than a transposition.
 */
public final class Butterflies {
  private Butterflies() {}

  /** Transforms one 4x4 block of source minus prediction into the coefficients at {@code to}. */
  public static void forwardBlock4(
      byte[] source, int at, byte[] tile, int tileAt, short[] c, int to) {
    for (int y = 0; y < 4; y++) {
      for (int x = 0; x < 4; x++) {
        int i = y * STRIDE + x;
        c[to + y * 8 + x] = (short) ((source[at + i] & 255) - (tile[tileAt + i] & 255));
      }
      forward4(c, to + y * 8, 1);
    }
    for (int x = 0; x < 4; x++) {
      forward4(c, to + x, 8);
    }
  }

  private static void forward4(short[] c, int at, int step) {
    int outerSum = c[at] + c[at + 3 * step];
    int outerDifference = c[at] - c[at + 3 * step];
    int innerSum = c[at + step] + c[at + 2 * step];
    int innerDifference = c[at + step] - c[at + 2 * step];
    c[at] = (short) (outerSum + innerSum);
    c[at + step] = (short) (2 * outerDifference + innerDifference);
    c[at + 2 * step] = (short) (outerSum - innerSum);
    c[at + 3 * step] = (short) (outerDifference - 2 * innerDifference);
  }

  static void forwardColumn8(short[] c, int at) {
    int s0 = c[at] + c[at + 56];
    int s1 = c[at + 8] + c[at + 48];
    int s2 = c[at + 16] + c[at + 40];
    int s3 = c[at + 24] + c[at + 32];
    int d0 = c[at] - c[at + 56];
    int d1 = c[at + 8] - c[at + 48];
    int d2 = c[at + 16] - c[at + 40];
    int d3 = c[at + 24] - c[at + 32];
    int o0 = d1 + d2 + d0 + (d0 >> 1);
    int o1 = d0 - d3 - d2 - (d2 >> 1);
    int o2 = d0 + d3 - d1 - (d1 >> 1);
    int o3 = d1 - d2 + d3 + (d3 >> 1);
    c[at] = (short) (s0 + s3 + s1 + s2);
    c[at + 8] = (short) (o0 + (o3 >> 2));
    c[at + 16] = (short) (s0 - s3 + ((s1 - s2) >> 1));
    c[at + 24] = (short) (o1 + (o2 >> 2));
    c[at + 32] = (short) (s0 + s3 - s1 - s2);
    c[at + 40] = (short) (o2 - (o1 >> 2));
    c[at + 48] = (short) (((s0 - s3) >> 1) - (s1 - s2));
    c[at + 56] = (short) ((o0 >> 2) - o3);
  }

  public static void inverseRow4(short[] c, int at) {
    inverse4(c, at, 1);
  }

  public static void inverseRow8(short[] c, int at) {
    inverse8(c, at, 1);
  }

  /** Ends the inverse transform of the 4x4 block at {@code from}, and adds it to the tile. */
  static void addBlock4(short[] c, int from, byte[] tile, int at) {
    for (int x = 0; x < 4; x++) {
      inverse4(c, from + x, 8);
    }
    addScaled(c, from, tile, at, 4);
  }

  static void addScaled(short[] c, int from, byte[] tile, int at, int size) {
    for (int y = 0; y < size; y++, from += 8, at += STRIDE) {
      for (int x = 0; x < size; x++) {
        tile[at + x] = Bytes.clip((tile[at + x] & 255) + ((short) (c[from + x] + 32) >> 6));
      }
    }
  }

  private static void inverse4(short[] c, int at, int step) {
    int e0 = c[at] + c[at + 2 * step];
    int e1 = c[at] - c[at + 2 * step];
    int e2 = (c[at + step] >> 1) - c[at + 3 * step];
    int e3 = c[at + step] + (c[at + 3 * step] >> 1);
    c[at] = (short) (e0 + e3);
    c[at + step] = (short) (e1 + e2);
    c[at + 2 * step] = (short) (e1 - e2);
    c[at + 3 * step] = (short) (e0 - e3);
  }

  static void inverse8(short[] c, int at, int step) {
    int d1 = c[at + step];
    int d2 = c[at + 2 * step];
    int d3 = c[at + 3 * step];
    int d5 = c[at + 5 * step];
    int d6 = c[at + 6 * step];
    int d7 = c[at + 7 * step];
    int e0 = c[at] + c[at + 4 * step];
    int e2 = c[at] - c[at + 4 * step];
    int e4 = (d2 >> 1) - d6;
    int e6 = d2 + (d6 >> 1);
    // Cut to 16 bits before a shift, as the vector twin must.
    int e1 = (short) (d5 - d3 - d7 - (d7 >> 1));
    int e3 = (short) (d1 + d7 - d3 - (d3 >> 1));
    int e5 = (short) (d7 - d1 + d5 + (d5 >> 1));
    int e7 = (short) (d3 + d5 + d1 + (d1 >> 1));
    int f1 = e1 + (e7 >> 2);
    int f3 = e3 + (e5 >> 2);
    int f5 = (e3 >> 2) - e5;
    int f7 = e7 - (e1 >> 2);
    c[at] = (short) (e0 + e6 + f7);
    c[at + step] = (short) (e2 + e4 + f5);
    c[at + 2 * step] = (short) (e2 - e4 + f3);
    c[at + 3 * step] = (short) (e0 - e6 + f1);
    c[at + 4 * step] = (short) (e0 - e6 - f1);
    c[at + 5 * step] = (short) (e2 - e4 - f3);
    c[at + 6 * step] = (short) (e2 + e4 - f5);
    c[at + 7 * step] = (short) (e0 + e6 - f7);
  }
}
