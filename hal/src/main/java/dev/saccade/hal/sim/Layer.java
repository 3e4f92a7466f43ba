package dev.saccade.hal.sim;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.function.Consumer;

/** A drawing as limited-range BT.601 I420, with the opacity of each luma sample. */
final class Layer {
  static {
    // Drawing needs no display, but would fail on a DISPLAY that does not answer.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  /** Drawings are made this many rows at a time, to spare a small board's memory. */
  private static final int STRIP_ROWS = 256;

  private static final int GRAIN_SIDE = 256;

  final int width;
  final int height;
  final byte[] i420;
  private final byte[] opacity;

  /** Both sides must be even. The drawing's unit is {@code unit} pixels. */
  Layer(int width, int height, double unit, boolean opaque, Consumer<Graphics2D> drawing) {
    this.width = width;
    this.height = height;
    i420 = new byte[width * height / 2 * 3];
    opacity = new byte[opaque ? 0 : width * height];
    int type = opaque ? BufferedImage.TYPE_INT_RGB : BufferedImage.TYPE_INT_ARGB;
    BufferedImage strip = new BufferedImage(width, Math.min(STRIP_ROWS, height), type);
    int[] pixels = ((DataBufferInt) strip.getRaster().getDataBuffer()).getData();
    for (int top = 0; top < height; top += STRIP_ROWS) {
      int rows = Math.min(STRIP_ROWS, height - top);
      Arrays.fill(pixels, 0);
      Graphics2D pen = strip.createGraphics();
      pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      pen.translate(0, -top);
      pen.scale(unit, unit);
      drawing.accept(pen);
      pen.dispose();
      for (int row = 0; row < rows; row++) {
        convertRow(pixels, row * width, top + row);
      }
    }
  }

  private void convertRow(int[] pixels, int from, int row) {
    int luma = width * height;
    for (int x = 0; x < width; x++) {
      int pixel = pixels[from + x];
      int r = pixel >> 16 & 0xff;
      int g = pixel >> 8 & 0xff;
      int b = pixel & 0xff;
      i420[row * width + x] = (byte) (16 + ((66 * r + 129 * g + 25 * b + 128) >> 8));
      if (opacity.length > 0) {
        opacity[row * width + x] = (byte) (pixel >>> 24);
      }
      if (((x | row) & 1) == 0) {
        int at = luma + row / 2 * (width / 2) + x / 2;
        i420[at] = (byte) (128 + ((-38 * r - 74 * g + 112 * b + 128) >> 8));
        i420[at + luma / 4] = (byte) (128 + ((112 * r - 94 * g - 18 * b + 128) >> 8));
      }
    }
  }

  /** Roughens the luma, so that flat paint has something to track; the brightest parts least. */
  void addGrain(long seed) {
    float[] fine = new float[GRAIN_SIDE * GRAIN_SIDE];
    for (int i = 0; i < fine.length; i++) {
      fine[i] = (float) Noise.normal(seed, i);
    }
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        float grain = 3 * smooth(fine, x, y, 3) + 2.5f * smooth(fine, x + 977, y + 311, 11);
        int level = i420[y * width + x] & 0xff;
        int rough = level + Math.round(grain * Math.min(1, (215 - level) / 70f + 0.2f));
        i420[y * width + x] = (byte) Math.clamp(rough, 16, 235);
      }
    }
  }

  private static float smooth(float[] grid, int x, int y, int cell) {
    int left = x / cell & (GRAIN_SIDE - 1);
    int right = (left + 1) & (GRAIN_SIDE - 1);
    int top = (y / cell & (GRAIN_SIDE - 1)) * GRAIN_SIDE;
    int bottom = (top + GRAIN_SIDE) & (grid.length - 1);
    float across = (float) (x % cell) / cell;
    float upper = grid[top + left] + (grid[top + right] - grid[top + left]) * across;
    float lower = grid[bottom + left] + (grid[bottom + right] - grid[bottom + left]) * across;
    return upper + (lower - upper) * (y % cell) / cell;
  }

  /** Blends this layer into {@code ground}. */
  void drawAt(int left, int top, Layer ground) {
    byte[] canvas = ground.i420;
    int luma = ground.width * ground.height;
    for (int y = Math.max(0, -top); y < Math.min(height, ground.height - top); y++) {
      for (int x = Math.max(0, -left); x < Math.min(width, ground.width - left); x++) {
        int alpha = opacity[y * width + x] & 0xff;
        if (alpha == 0) {
          continue;
        }
        blend(y * width + x, alpha, canvas, (top + y) * ground.width + left + x);
        if ((((left + x) | (top + y)) & 1) == 0) {
          int from = width * height + y / 2 * (width / 2) + x / 2;
          int to = luma + (top + y) / 2 * (ground.width / 2) + (left + x) / 2;
          blend(from, alpha, canvas, to);
          blend(from + width * height / 4, alpha, canvas, to + luma / 4);
        }
      }
    }
  }

  private void blend(int from, int alpha, byte[] canvas, int to) {
    int under = canvas[to] & 0xff;
    canvas[to] = (byte) (under + ((i420[from] & 0xff) - under) * alpha / 255);
  }

  /** Saves the rows from {@code top} up to {@code bottom}, which must both be even. */
  Band save(int top, int bottom) {
    return new Band(top, bottom - top);
  }

  /** A copy of some rows, to undo what is drawn over them. */
  final class Band {
    private final int[] starts;
    private final byte[][] planes;

    private Band(int top, int rows) {
      int luma = width * height;
      int chromaStart = luma + top / 2 * (width / 2);
      starts = new int[] {top * width, chromaStart, chromaStart + luma / 4};
      planes = new byte[starts.length][];
      for (int plane = 0; plane < starts.length; plane++) {
        int length = rows * width / (plane == 0 ? 1 : 4);
        planes[plane] = Arrays.copyOfRange(i420, starts[plane], starts[plane] + length);
      }
    }

    void restore() {
      for (int plane = 0; plane < starts.length; plane++) {
        System.arraycopy(planes[plane], 0, i420, starts[plane], planes[plane].length);
      }
    }
  }
}
