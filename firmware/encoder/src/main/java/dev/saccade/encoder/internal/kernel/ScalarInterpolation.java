package dev.saccade.encoder.internal.kernel;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

/** Sample movers and filters, a sample at a time. */
final class ScalarInterpolation implements Interpolation {
  @Override
  public void copy(byte[] in, int from, int stride, byte[] tile, int to, int height) {
    for (int y = 0; y < height; y++) {
      System.arraycopy(in, from + y * stride, tile, to + y * STRIDE, 16);
    }
  }

  @Override
  public void spread(byte[] in, int from, int stride, byte[] tiles, int to, int count) {
    for (int i = 0; i < count; i++) {
      copy(in, from + 16 * i, stride, tiles, to + i * Tile.SIZE, 4);
    }
  }

  @Override
  public void spreadChroma(byte[] in, int from, int stride, byte[] tiles, int to, int count) {
    for (int i = 0; i < count; i++) {
      for (int y = 0; y < 4; y++) {
        System.arraycopy(in, from + 8 * i + y * stride, tiles, to + i * Tile.SIZE + y * STRIDE, 8);
      }
    }
  }

  @Override
  public void mean(
      byte[] a, int aAt, byte[] b, int bAt, int stride, byte[] tile, int to, int height) {
    for (int y = 0; y < height; y++, aAt += stride, bAt += stride, to += STRIDE) {
      for (int x = 0; x < 16; x++) {
        tile[to + x] = (byte) (((a[aAt + x] & 255) + (b[bAt + x] & 255) + 1) >> 1);
      }
    }
  }

  @Override
  public void chroma(
      byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height) {
    for (int y = 0; y < height; y++, from += stride, to += STRIDE) {
      for (int x = 0; x < 16; x++) {
        int at = from + x;
        int upper = (8 - dx) * (in[at] & 255) + dx * (in[at + 2] & 255);
        int lower = (8 - dx) * (in[at + stride] & 255) + dx * (in[at + stride + 2] & 255);
        tile[to + (x & 1) * 8 + (x >> 1)] = (byte) (((8 - dy) * upper + dy * lower + 32) >> 6);
      }
    }
  }

  @Override
  public void store(byte[] tile, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride) {
    for (int y = 0; y < 16; y++) {
      System.arraycopy(tile, y * STRIDE, luma, lumaAt + y * stride, 16);
    }
    for (int from = Tile.CHROMA; from < Tile.SIZE; from += STRIDE, chromaAt += stride) {
      for (int x = 0; x < 8; x++) {
        chroma[chromaAt + 2 * x] = tile[from + x];
        chroma[chromaAt + 2 * x + 1] = tile[from + 8 + x];
      }
    }
  }

  @Override
  public void halfPixels(byte[] planes, int at, int stride, int planeSize, short[] scratch) {
    for (int y = 0; y < PATCH_HEIGHT + 5; y++) {
      for (int x = 0; x < PATCH_WIDTH; x++) {
        scratch[y * PATCH_WIDTH + x] = (short) sixTaps(planes, at + (y - 2) * stride + x, 1);
      }
    }
    int w = PATCH_WIDTH;
    for (int y = 0; y < PATCH_HEIGHT; y++) {
      for (int x = 0; x < w; x++) {
        int sample = at + y * stride + x;
        int i = (y + 2) * w + x;
        int both =
            scratch[i - 2 * w]
                + scratch[i + 3 * w]
                - 5 * (scratch[i - w] + scratch[i + 2 * w])
                + 20 * (scratch[i] + scratch[i + w]);
        planes[sample + planeSize] = Bytes.clip((scratch[i] + 16) >> 5);
        planes[sample + 2 * planeSize] = Bytes.clip((sixTaps(planes, sample, stride) + 16) >> 5);
        planes[sample + 3 * planeSize] = Bytes.clip((both + 512) >> 10);
      }
    }
  }

  private static int sixTaps(byte[] in, int at, int step) {
    return (in[at - 2 * step] & 255)
        + (in[at + 3 * step] & 255)
        - 5 * ((in[at - step] & 255) + (in[at + 2 * step] & 255))
        + 20 * ((in[at] & 255) + (in[at + step] & 255));
  }

  @Override
  public void ramp(int first, int across, int down, byte[] tile, int to, int height) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < 8; x++) {
        tile[to + y * STRIDE + x] = Bytes.clip((first + x * across + y * down) >> 5);
      }
    }
  }

  @Override
  public void downscale(byte[] tile, int at, byte[] out, int to, int stride) {
    for (int y = 0; y < 8; y++, at += 2 * STRIDE, to += stride) {
      for (int x = 0; x < 8; x++) {
        int i = at + 2 * x;
        int upper = (tile[i] & 255) + (tile[i + 1] & 255);
        int lower = (tile[i + STRIDE] & 255) + (tile[i + STRIDE + 1] & 255);
        out[to + x] = (byte) ((upper + lower + 2) >> 2);
      }
    }
  }
}
